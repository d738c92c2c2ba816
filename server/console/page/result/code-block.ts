import { h } from '../dom.js';

/** Longer text is shown as it is, since colours would make the page slow. */
const LONGEST_COLOURED = 200_000;

const XML_PIECE = /<!\[CDATA\[[^]*?]]>|<!--[^]*?-->|<(?:[^<>"']|"[^"<]*"|'[^'<]*')*>|[^<]+|</g;
const TAG_TOKEN = /(?<literal>"[^"]*"|'[^']*')|(?<keyword>^<[/?]?[^\s/>]*|[/?]?>$)/g;
const CODE_TOKEN =
  /(?<literal>'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"|`(?:[^`\\]|\\.)*`)|\b(?<keyword>import|from|const|await|new|null|true|false)\b(?![:(])|\b(?<number>\d[\d.]*n?)\b/g;

/** Each token is in a span whose class is the name of its group. */
function colour(target: HTMLElement, text: string, tokens: RegExp): void {
  let end = 0;
  for (const { 0: token, index, groups = {} } of text.matchAll(tokens)) {
    const name = Object.keys(groups).find((each) => groups[each] !== undefined);
    target.append(text.slice(end, index), h('span', { class: name }, token));
    end = index + token.length;
  }
  target.append(text.slice(end));
}

export function codeBlock(code: string): HTMLElement {
  const block = h('pre', { class: 'code' });
  if (code.length > LONGEST_COLOURED) block.append(code);
  else colour(block, code, CODE_TOKEN);
  return block;
}

function kindOf(piece = ''): 'start' | 'end' | 'empty' | 'text' {
  if (!/^<(?!!\[)[^]/.test(piece)) return 'text';
  return piece[1] === '/' ? 'end' : /^<[?!]|\/>$/.test(piece) ? 'empty' : 'start';
}

/** Indents between tags only, so the text of every value is as it was sent. */
export function xmlBlock(xml: string): HTMLElement {
  if (xml.length > LONGEST_COLOURED) return h('pre', {}, xml);
  const all = xml.match(XML_PIECE) ?? [];
  const isValue = (index: number): boolean => kindOf(all[index - 1]) === 'start' && kindOf(all[index + 1]) === 'end';
  const pieces = all.filter((piece, index) => piece.trim() !== '' || isValue(index));
  const block = h('pre');
  let depth = 0;
  pieces.forEach((piece, index) => {
    const [kind, before] = [kindOf(piece), kindOf(pieces[index - 1])];
    if (kind === 'text') return block.append(h('span', { class: 'content' }, piece));
    if (kind === 'end') depth = Math.max(depth - 1, 0);
    if (before !== 'text' && !(before === 'start' && kind === 'end')) block.append(`\n${'  '.repeat(depth)}`);
    colour(block, piece, TAG_TOKEN);
    if (kind === 'start') depth++;
  });
  block.className = 'markup';
  return block;
}
