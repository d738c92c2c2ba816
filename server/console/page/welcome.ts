import type { Catalog } from '../protocol.js';
import { counted, h } from './dom.js';

const KEYS = [
  ['/ or Ctrl+K', 'Search; the arrows and Enter open an operation'],
  ['Enter', 'Call, from a text field'],
  ['Ctrl+Enter', 'Call, from anywhere'],
  ['Shift+Enter', 'A new line in a text field'],
  ['Esc', 'Cancel the call'],
  ['Alt+1 to 4', 'Result, request, reply, TypeScript'],
  ['Alt+0', 'Back to the form'],
] as const;

/** What is shown while no operation is open: the services with their docs, and the keys. */
export function welcome({ services }: Catalog): HTMLElement {
  const sections = services.map(({ name, doc, problem, operations }) =>
    h(
      'section',
      {},
      h('h3', {}, name, ' ', h('span', { class: 'type' }, counted(operations.length, 'operation'))),
      doc !== undefined && h('p', { class: 'about' }, doc),
      problem !== undefined && h('p', { class: 'problem' }, problem),
    ),
  );
  const keys = KEYS.flatMap(([key, meaning]) => [h('dt', {}, h('kbd', {}, key)), h('dd', {}, meaning)]);
  return h(
    'div',
    { class: 'welcome' },
    h('h1', {}, 'Pick an operation to try'),
    h('dl', {}, ...keys),
    h('h2', {}, 'Services'),
    ...sections,
  );
}
