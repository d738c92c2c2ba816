import type { Choice, ClassName, Entered, EnteredField, Field, Member, Variant } from '../../protocol.js';
import { h, select } from '../dom.js';
import { ABSENT, fieldsOf, pathTo, type Editor, type Place } from './editor.js';

/** A menu of alternatives. Each is built when it is first picked, and keeps its values while another is. */
function switchEditor(
  name: string,
  texts: readonly string[],
  place: Place,
  build: (index: number, place: Place) => Editor | undefined,
): Editor {
  const menu = select(name, texts);
  const body = h('div');
  const built = new Map<number, Editor | undefined>();
  const show = (depth: number): void => {
    const index = menu.selectedIndex;
    if (!built.has(index)) built.set(index, build(index, { ...place, depth }));
    body.replaceChildren(built.get(index)?.element ?? '');
  };
  menu.addEventListener('change', () => show(1));
  show(place.depth);
  const row = h(
    'div',
    { class: 'row' },
    h('div', { class: 'caption' }, h('span', { class: 'type' }, name)),
    h('div', { class: 'control' }, menu),
  );
  return {
    element: h('div', { class: 'switch' }, row, body),
    read: (path, reading) => built.get(menu.selectedIndex)?.read(path, reading) ?? ABSENT,
  };
}

function namesOf(members: readonly Member[]): string {
  return members.map((each) => ('name' in each ? each.name : `(${each.branches.map(namesOf).join(' | ')})`)).join(', ');
}

function choiceEditor({ branches, optional }: Choice, place: Place): Editor {
  const texts = [...(optional ? ['none'] : []), ...branches.map(namesOf)];
  return switchEditor(branches.length > 1 ? 'one of' : 'together', texts, place, (index, inner) => {
    const branch = branches[optional ? index - 1 : index];
    return branch && objectEditor(branch, inner, true);
  });
}

/** `$items` and `$any` may stand in several places of a type. Their lists are one. */
function joinLists(fields: readonly EnteredField[]): EnteredField[] {
  const joined = new Map<string, Entered>();
  for (const [name, value] of fields.filter(([, { kind }]) => kind !== 'absent')) {
    const earlier = joined.get(name);
    const isMore = earlier?.kind === 'list' && value.kind === 'list';
    joined.set(name, isMore ? { kind: 'list', items: [...earlier.items, ...value.items] } : value);
  }
  return [...joined];
}

/** With `openSole`, an only member starts with a value: there is no other reason to be here. */
export function objectEditor(members: readonly Member[], place: Place, openSole = place.depth === 0): Editor {
  const opened = openSole && members.length === 1;
  const editors = members.map((member) =>
    'name' in member
      ? { name: member.name, ...place.field(member, place, { opened }) }
      : { name: undefined, ...choiceEditor(member, place) },
  );
  const rows = editors.length > 0 ? editors.map(({ element }) => element) : [h('p', { class: 'doc' }, 'No fields.')];
  return {
    element: h('div', {}, ...rows),
    read(path, reading) {
      const fields = editors.flatMap((editor): readonly EnteredField[] =>
        editor.name === undefined
          ? fieldsOf(editor.read(path, reading))
          : [[editor.name, editor.read(pathTo(path, editor.name), reading)]],
      );
      return { kind: 'object', fields: joinLists(fields) };
    },
  };
}

/** An abstract type starts with none picked: any would be a guess, and might hold the same type again. */
export function variantEditor(variants: readonly Variant[], place: Place): Editor {
  const offered = variants[0]?.implied || variants.length === 1 ? variants : [undefined, ...variants];
  const texts = offered.map((variant) => variant?.tag ?? 'choose…');
  return switchEditor('$type', texts, place, (index, inner) => {
    const variant = offered[index];
    if (!variant) return { element: h('div'), read: () => ({ kind: 'object', fields: [] }) };
    const { tag, link, implied } = variant;
    const editor = place.form(link, inner);
    const stated: EnteredField[] = implied ? [] : [['$type', { kind: 'text', type: 'xsd:string', text: tag }]];
    return {
      element: editor.element,
      read: (path, reading) => ({ kind: 'object', fields: [...stated, ...fieldsOf(editor.read(path, reading))] }),
    };
  });
}

export function entryEditor(fields: readonly Field[], place: Place): Editor {
  return switchEditor(
    'item',
    fields.map(({ name }) => name || 'text'),
    place,
    (index, inner) => {
      const field = fields[index] as Field;
      return field.name === '' ? place.field({ ...field, name: 'text' }, inner) : objectEditor([field], inner, true);
    },
  );
}

export function tupleEditor(fields: readonly Field[], className: ClassName | undefined, place: Place): Editor {
  const editors = fields.map((field) => place.field(field, place));
  return {
    element: h('div', {}, ...editors.map(({ element }) => element)),
    read: (path, reading) => ({
      kind: 'list',
      className,
      items: editors.map((editor, index) => editor.read(`${path}[${index}]`, reading)),
    }),
  };
}
