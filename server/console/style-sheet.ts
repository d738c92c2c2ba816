const BASE = `
:root {
  color-scheme: light dark;
  --page: light-dark(#ffffff, #16181d);
  --side: light-dark(#f6f7f9, #1b1e24);
  --line: light-dark(#e2e5ea, #2c313a);
  --edge: light-dark(#c3c9d3, #454c59);
  --text: light-dark(#1d2330, #dfe3ea);
  --soft: light-dark(#626b7b, #969fae);
  --accent: light-dark(#2460c8, #82b1ff);
  --tint: light-dark(#e6eefc, #22304a);
  --good: light-dark(#17703f, #7bd19c);
  --bad: light-dark(#b3261e, #ff9a92);
  --bad-tint: light-dark(#fdf0ef, #33201f);
  --number: light-dark(#9a4a06, #f0b678);
  --mono: 12.5px/1.6 ui-monospace, 'Cascadia Mono', Menlo, Consolas, 'DejaVu Sans Mono', monospace;
}
:root[data-theme='light'] { color-scheme: light; }
:root[data-theme='dark'] { color-scheme: dark; }
* { box-sizing: border-box; scrollbar-width: thin; }
[hidden] { display: none !important; }
body { margin: 0; height: 100dvh; display: flex; flex-direction: column; background: var(--page); color: var(--text); font: 14px/1.45 system-ui, sans-serif; }
h1, h2, h3, p, pre { margin: 0; overflow-wrap: anywhere; }
h1 { font-size: 20px; font-weight: 600; }
h2, .call-form > details > summary { margin: 22px 0 6px; font-size: 12px; font-weight: 600; color: var(--soft); }
h3 { margin-top: 10px; font-size: 14px; }
a { color: var(--accent); }
summary { cursor: pointer; }
kbd { padding: 0 6px; border: 1px solid var(--line); border-radius: 4px; font: var(--mono); font-size: 11px; color: var(--soft); white-space: nowrap; }
:focus-visible { outline: 2px solid var(--accent); outline-offset: -1px; }
input, textarea, select, button { min-width: 0; padding: 4px 8px; border: 1px solid var(--edge); border-radius: 6px; background: var(--page); color: inherit; font: inherit; }
textarea { field-sizing: content; max-height: 16em; resize: none; font: var(--mono); }
::placeholder, select.resting { color: var(--soft); font-style: italic; opacity: 0.85; }
input[type='file'] { padding: 2px; border-color: transparent; font-size: 12px; color: var(--soft); }
::file-selector-button { padding: 3px 8px; border: 1px solid var(--edge); border-radius: 6px; background: var(--side); color: var(--text); font: inherit; }
button { cursor: pointer; white-space: nowrap; }
.primary { min-width: 84px; padding: 6px 16px; border-color: var(--accent); background: var(--accent); color: var(--page); font-weight: 600; outline-offset: 2px; }
.quiet { padding: 2px 8px; border-color: transparent; background: none; color: var(--accent); font: 12.5px/1.6 system-ui, sans-serif; }
.quiet:hover { background: var(--tint); }
.type, .doc, .count { color: var(--soft); font-size: 12px; font-weight: 400; }
.about { max-height: 10em; margin: 4px 0; overflow: auto; white-space: pre-line; }
.problem { margin-bottom: 12px; padding: 10px 12px; border-radius: 6px; background: var(--bad-tint); white-space: pre-wrap; }
.problem strong { color: var(--bad); }
`;

const LAYOUT = `
.top { display: flex; align-items: center; gap: 14px; padding: 8px 16px; border-bottom: 1px solid var(--line); }
.top a { color: inherit; font-weight: 600; text-decoration: none; }
.endpoint { flex: 1; font: var(--mono); color: var(--soft); }
.endpoint, [role='option'] > *, .service { overflow: hidden; text-overflow: ellipsis; white-space: nowrap; }
.notice { padding: 8px 16px; background: var(--tint); }
.columns { flex: 1; min-height: 0; display: grid; grid-template-columns: clamp(220px, 20vw, 340px) minmax(0, 1fr); }
nav { min-height: 0; display: flex; flex-direction: column; border-right: 1px solid var(--line); background: var(--side); }
.search { position: relative; margin: 12px 12px 4px; }
.search input { width: 100%; }
.search kbd { position: absolute; top: 5px; right: 6px; }
.search input:is(:focus, :not(:placeholder-shown)) + kbd { display: none; }
[role='listbox'] { flex: 1; padding: 0 8px; overflow-y: auto; }
.service { padding: 12px 8px 3px; color: var(--soft); font-size: 12px; font-weight: 600; }
[role='option'] { display: grid; padding: 4px 8px; border-radius: 6px; cursor: pointer; }
[role='option']:hover { background: var(--line); }
[role='option'].current { background: var(--tint); color: var(--accent); }
nav:focus-within [aria-selected='true'] { outline: 2px solid var(--accent); outline-offset: -2px; }
.count { padding: 6px 16px; border-top: 1px solid var(--line); }
main { min-height: 0; overflow: auto; }
.welcome { max-width: 720px; padding: 32px; }
dl { display: grid; grid-template-columns: max-content 1fr; gap: 6px 0; }
dd { margin-left: 16px; }
.operation { height: 100%; display: grid; grid-template-columns: repeat(2, minmax(0, 1fr)); }
.request { padding: 18px 20px 0; overflow: auto; scroll-padding-bottom: 64px; }
.request > header { margin-bottom: 14px; padding-bottom: 12px; border-bottom: 1px solid var(--line); }
.actions { position: sticky; bottom: 0; display: flex; align-items: center; gap: 10px; margin-top: 8px; padding: 12px 0; background: var(--page); }
`;

const FORM = `
.field, .switch { container-type: inline-size; }
.row { display: grid; grid-template-columns: minmax(0, 2fr) minmax(0, 3fr); align-items: center; gap: 2px 12px; min-height: 36px; padding: 3px 0; }
.compound > .row { grid-template-columns: minmax(0, 1fr) auto; min-height: 30px; }
.caption { display: flex; flex-wrap: wrap; align-items: baseline; gap: 0 7px; overflow-wrap: anywhere; }
.caption .name { font-weight: 500; }
.control, .pair { display: flex; align-items: start; gap: 4px; min-width: 0; }
.control > :not(.state, button), .pair > :not(.narrow), .caption > textarea { flex: 1; width: 0; }
select.state { flex: none; padding: 5px 0; border-color: transparent; color: var(--soft); font-size: 12px; }
select.state:hover { border-color: var(--edge); }
.field > .doc { display: -webkit-box; -webkit-box-orient: vertical; -webkit-line-clamp: 2; margin: -2px 0 6px; overflow: hidden; }
.nested { margin-left: 3px; padding-left: 12px; border-left: 1px solid var(--line); }
.nested:focus-within { border-color: var(--edge); }
.index { color: var(--soft); font: var(--mono); }
.remove { color: var(--soft); font-size: 15px; }
.add { margin: 0 0 2px -8px; }
.invalid > .row .name { color: var(--bad); }
.invalid > .row .control :is(textarea, select, input) { border-color: var(--bad); outline-color: var(--bad); }
@container (width < 300px) { .row { grid-template-columns: minmax(0, 1fr); } }
`;

const RESULT = `
.result { min-height: 0; display: flex; flex-direction: column; border-left: 1px solid var(--line); }
.bar { display: flex; flex-wrap: wrap; align-items: center; gap: 0 8px; padding: 0 10px; border-bottom: 1px solid var(--line); }
[role='tablist'] { display: flex; }
[role='tab'] { padding: 10px 8px 8px; border: 0; border-bottom: 2px solid transparent; border-radius: 0; color: var(--soft); }
[role='tab']:focus-visible { border-radius: 6px 6px 0 0; outline-offset: -4px; }
[role='tab'][aria-selected='true'] { border-color: var(--accent); color: var(--text); }
.status { flex: 1 1 90px; text-align: right; font-size: 12px; line-height: 1.2; color: var(--soft); }
.succeeded { color: var(--good); }
.failed { color: var(--bad); }
.panel { flex: 1; padding: 16px 18px; overflow: auto; }
.panel[aria-busy] { opacity: 0.5; transition: opacity 0.1s 0.15s; }
pre, .value { font: var(--mono); }
pre, .string { white-space: pre-wrap; overflow-wrap: anywhere; }
.code { white-space: pre; }
.panel .notice { margin-bottom: 12px; border-radius: 6px; font-size: 12.5px; }
.markup, .key, .value summary { color: var(--soft); }
.content, .value summary .key, .leaf > .key { color: var(--text); }
.keyword, .word { color: var(--accent); }
.literal, .string { color: var(--good); }
.number { color: var(--number); }
.string:empty::before, :not(td) > .string::before, :not(td) > .string::after, .string:empty::after { content: '"'; color: var(--soft); }
.key { flex: none; margin-right: 1.5ch; }
.leaf { display: flex; padding-left: 1.75ch; }
.leaf > :last-child { min-width: 0; }
.value details > div { margin-left: 0.5ch; padding-left: 1.25ch; border-left: 1px solid var(--line); }
.table { margin: 4px 0; overflow-x: auto; }
table { min-width: 100%; border-collapse: collapse; }
th, td { padding: 4px 10px; border-bottom: 1px solid var(--line); text-align: left; vertical-align: top; white-space: nowrap; }
thead { background: var(--side); }
tbody th { width: 0; color: var(--soft); font-weight: 400; }
td > .string { display: block; width: max-content; max-width: 48ch; color: inherit; }
`;

const NARROW = `
@media (width < 1050px) {
  .operation { display: block; height: auto; }
  .request { overflow: visible; }
  .result { min-height: 50dvh; border-left: 0; border-top: 1px solid var(--line); }
}
@media (width < 680px) {
  .columns { grid-template: auto minmax(0, 1fr) / minmax(0, 1fr); }
  nav { max-height: 45dvh; padding-bottom: 8px; border-right: 0; border-bottom: 1px solid var(--line); }
  nav:not(:focus-within):has(+ main .operation) > :not(.search) { display: none; }
  .request, .welcome { padding-inline: 14px; }
}
`;

/** It is a module so that the package holds nothing but what the compiler writes. */
export const STYLE_SHEET = BASE + LAYOUT + FORM + RESULT + NARROW;
