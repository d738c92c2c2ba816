import type { Shown, ShownField } from '../../protocol.js';
import { button, counted, h } from '../dom.js';
import { xmlBlock } from './code-block.js';

/** Rows are drawn this many at a time. */
const PAGE = 100;
const MOST_COLUMNS = 60;
const LONGEST_TEXT = 5000;
/** The values that are drawn unasked, beyond the first level. */
const OPEN_VALUES = 300;

type List = Shown & { kind: 'list' };

/** What is left of `OPEN_VALUES`. */
interface Budget {
  left: number;
}

function sizeText(bytes: number): string {
  if (bytes < 1024) return counted(bytes, 'byte');
  return bytes < 1024 ** 2 ? `${(bytes / 1024).toFixed(1)} KiB` : `${(bytes / 1024 ** 2).toFixed(1)} MiB`;
}

/** Appends items to `body` a page at a time, and gives what asks for more. */
function paged<Item>(
  body: HTMLElement,
  items: readonly Item[],
  draw: (item: Item, index: number) => Node,
): HTMLElement | false {
  let drawn = 0;
  const next = (): void => {
    for (const item of items.slice(drawn, drawn + PAGE)) body.append(draw(item, drawn++));
    more.textContent = `Show more (${(items.length - drawn).toLocaleString('en')} left)`;
    more.hidden = drawn === items.length;
  };
  const more = button('', next, { class: 'quiet' });
  next();
  return items.length > PAGE && more;
}

function textView(kind: string, text: string): HTMLElement {
  const element = h('span', { class: kind }, text.slice(0, LONGEST_TEXT));
  if (text.length > LONGEST_TEXT)
    element.append(button('Show all', () => element.replaceChildren(text), { class: 'quiet' }));
  return element;
}

/** A compound value is drawn only once it is opened. */
function foldedView(value: Shown & { kind: 'list' | 'object' }, budget: Budget): HTMLElement {
  const size = value.kind === 'list' ? value.items.length + value.omitted : value.fields.length;
  if (size === 0) return h('span', { class: 'word' }, value.kind === 'list' ? '[]' : '{}');
  const element = h('details', {}, h('summary', {}, counted(size, value.kind === 'list' ? 'item' : 'field')));
  const open = (within: Budget): void => {
    if (element.childElementCount === 1) element.append(valueView(value, within));
  };
  element.addEventListener('toggle', () => open({ left: OPEN_VALUES }));
  if (budget.left > 0) {
    budget.left -= Math.min(size, PAGE);
    element.open = true;
    open(budget);
  }
  return element;
}

function cellView(value: Shown, budget: Budget): HTMLElement {
  return value.kind === 'list' || value.kind === 'object' ? foldedView(value, budget) : valueView(value, budget);
}

function treeView(fields: readonly ShownField[], budget: Budget): HTMLElement {
  const body = h('div', { class: 'tree' });
  const draw = ([name, value]: ShownField): Node => {
    const [key, view] = [h('span', { class: 'key' }, name), cellView(value, budget)];
    if (!(view instanceof HTMLDetailsElement)) return h('div', { class: 'leaf' }, key, view);
    view.firstElementChild?.prepend(key);
    return view;
  };
  return h('div', {}, body, paged(body, fields, draw));
}

function tableView(rows: readonly (readonly ShownField[])[], columns: readonly string[]): HTMLElement {
  const body = h('tbody');
  const draw = (fields: readonly ShownField[], index: number): Node => {
    const values = new Map(fields);
    const cells = columns
      .map((name) => values.get(name))
      .map((value) => h('td', { class: value && `of-${value.kind}` }, value && cellView(value, { left: 0 })));
    return h('tr', {}, h('th', { scope: 'row' }, String(index)), ...cells);
  };
  const head = h('thead', {}, h('tr', {}, h('td'), ...columns.map((name) => h('th', { scope: 'col' }, name))));
  return h('div', {}, h('div', { class: 'table', tabindex: '0' }, h('table', {}, head, body)), paged(body, rows, draw));
}

/** Objects that are mostly flat start as a table, others as a tree. */
function listView({ items, omitted }: List, budget: Budget): HTMLElement {
  const note = omitted > 0 && h('p', { class: 'doc' }, `${counted(omitted, 'further item')} left out for size.`);
  const tree = (): HTMLElement =>
    treeView(
      items.map((item, index) => [String(index), item]),
      budget,
    );
  const rows = items.flatMap((item) => (item.kind === 'object' ? [item.fields] : []));
  const columns = [...new Set(rows.flatMap((fields) => fields.map(([name]) => name)))];
  if (rows.length < items.length || columns.length === 0 || columns.length > MOST_COLUMNS)
    return h('div', {}, tree(), note);
  const body = h('div');
  const isFlat = rows[0]?.every(([, value]) => value.kind !== 'list' || value.items.length === 0);
  let asTable = rows.length > 1 && isFlat === true;
  const show = (): void => {
    toggle.textContent = asTable ? 'Show as tree' : 'Show as table';
    body.replaceChildren(asTable ? tableView(rows, columns) : tree());
    asTable = !asTable;
  };
  const toggle = button('', show, { class: 'quiet' });
  show();
  return h('div', {}, body, note, toggle);
}

export function valueView(value: Shown, budget: Budget = { left: OPEN_VALUES }): HTMLElement {
  switch (value.kind) {
    case 'list':
      return value.items.length + value.omitted === 0 ? foldedView(value, budget) : listView(value, budget);
    case 'object':
      return value.fields.length === 0 ? foldedView(value, budget) : treeView(value.fields, budget);
    case 'xml':
      return xmlBlock(value.text);
    case 'file': {
      const link = h('a', { href: `download?${new URLSearchParams({ id: value.id })}`, download: true }, value.name);
      return h('span', {}, link, ' ', h('span', { class: 'type' }, `${sizeText(value.size)}, ${value.type}`));
    }
    default:
      return textView(value.kind, value.text);
  }
}
