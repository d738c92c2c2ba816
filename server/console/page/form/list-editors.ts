import type { Entered, Field, ListForm } from '../../protocol.js';
import { button, focusFirstControl, h } from '../dom.js';
import { ABSENT, announceChange, pathTo, type Editor, type Place } from './editor.js';
import { whenLoaded } from './linked-editor.js';

/** However many items a schema demands, a form starts with no more. */
const MOST_AT_FIRST = 10;

interface Item {
  readonly editor: Editor;
  readonly heading: HTMLElement;
}

/** Rows to add and remove. With `named`, each has a name to type; else its index. */
function rowsOf(
  { item, min, max = Infinity }: Omit<ListForm, 'kind'>,
  place: Place,
  named: boolean,
): { element: HTMLElement; items: Item[] } {
  const items: Item[] = [];
  const rows = h('div', { class: 'items' });
  const changed = (): void => {
    adder.hidden = items.length >= max;
    if (!named) items.forEach(({ heading }, index) => (heading.textContent = String(index)));
    announceChange(rows);
  };
  const add = (depth: number): HTMLElement => {
    const heading = named
      ? h('textarea', { rows: '1', 'aria-label': 'Name', placeholder: 'name' })
      : h('span', { class: 'name index' });
    const remove = (): void => {
      items.splice(items.indexOf(added), 1);
      added.editor.element.remove();
      changed();
      adder.focus();
    };
    const action = button('×', remove, { class: 'quiet remove', 'aria-label': 'Remove', title: 'Remove' });
    const options = { opened: true, action, heading };
    const added = { heading, editor: place.field(item, { ...place, depth }, options) };
    items.push(added);
    rows.append(added.editor.element);
    changed();
    return added.editor.element;
  };
  const adder = button(
    '+ Add',
    async () => {
      const element = add(0);
      await whenLoaded();
      if (!focusFirstControl(element.querySelector('.nested') ?? element) || named) focusFirstControl(element);
    },
    { class: 'quiet add' },
  );
  while (items.length < Math.min(min, MOST_AT_FIRST)) add(place.depth);
  return { element: h('div', {}, rows, adder), items };
}

export function listEditor(form: ListForm, place: Place): Editor {
  const { element, items } = rowsOf(form, place, false);
  return {
    element,
    read: (path, reading): Entered =>
      items.length === 0 && form.omitEmpty
        ? ABSENT
        : { kind: 'list', items: items.map(({ editor }, index) => editor.read(`${path}[${index}]`, reading)) },
  };
}

export function recordEditor(value: Field, place: Place): Editor {
  const { element, items } = rowsOf({ item: value, min: 0 }, place, true);
  return {
    element,
    read(path, reading): Entered {
      const fields = items.map(({ heading, editor }) => {
        const name = (heading as HTMLTextAreaElement).value;
        return [name, editor.read(pathTo(path, name), reading)] as const;
      });
      return fields.length === 0 ? ABSENT : { kind: 'object', fields };
    },
  };
}
