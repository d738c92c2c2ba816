import type { Field } from '../../protocol.js';
import { h, select } from '../dom.js';
import type { Editor, FieldOptions, InlineEditor, Place } from './editor.js';
import { inlineEditor } from './inline-editors.js';

type State = 'absent' | 'nil' | 'value';

/** Typing gives the field a value, and deleting the text takes it away. Its menu can still say "value": an empty one. */
function followTyping(editor: InlineEditor, menu: HTMLSelectElement, resting: State): void {
  const show = (): void => editor.rest(menu.value === 'value' ? undefined : menu.value);
  editor.element.addEventListener('input', () => {
    menu.value = editor.isBlank() ? resting : 'value';
    show();
  });
  menu.addEventListener('change', show);
  show();
}

/** Builds the rows within a field only once it has a value, and keeps them while it has none. */
function nestedEditor({ form }: Field, place: Place, menu: HTMLSelectElement): Editor {
  const element = h('div', { class: 'nested' });
  let inner: Editor | undefined;
  const show = (depth: number): void => {
    element.hidden = menu.value !== 'value';
    if (!element.hidden && !inner) element.append((inner = place.form(form, { ...place, depth })).element);
  };
  menu.addEventListener('change', () => show(1));
  show(place.depth + 1);
  return { element, read: (path, reading) => inner?.read(path, reading) ?? { kind: 'absent' } };
}

/** A row with the field's name and type, its value, and a menu where it may also be absent or nil. */
export function fieldEditor(
  field: Field,
  place: Place,
  { opened = false, heading, action }: FieldOptions = {},
): Editor {
  const { name, label, doc, form } = field;
  const states: State[] = [
    ...(field.optional ? ['absent' as const] : []),
    ...(field.nillable ? ['nil' as const] : []),
    'value',
  ];
  const [resting = 'value'] = states;
  const title = name || label;
  const menu = select(`State of ${title}`, states, 'state');
  const inline = inlineEditor(form, title, states.length > 1);
  if (opened && !inline) menu.value = 'value';
  if (inline && states.length > 1) followTyping(inline, menu, resting);
  // A menu of values has one resting state among its own options.
  const hasMenu = states.length > (inline?.element instanceof HTMLSelectElement ? 2 : 1);
  const editor = inline ?? nestedEditor(field, place, menu);

  const caption = h(
    'div',
    { class: 'caption' },
    heading ?? h('span', { class: 'name' }, name || 'request'),
    h('span', { class: 'type' }, label),
  );
  const row = h(
    'div',
    { class: 'row' },
    caption,
    h('div', { class: 'control' }, inline?.element, hasMenu && menu, action),
  );
  const note = doc !== undefined && h('p', { class: 'doc', title: doc }, doc);
  const element = h(
    'div',
    { class: inline ? 'field' : 'field compound', role: 'group', 'aria-label': title },
    row,
    note,
    !inline && editor.element,
  );
  return {
    element,
    read(path, reading) {
      reading.rows.set(path, element);
      const state = menu.value as State;
      return state === 'value' ? editor.read(path, reading) : { kind: state };
    },
  };
}
