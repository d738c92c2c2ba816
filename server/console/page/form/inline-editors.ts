import type { Entered, Form, TextForm } from '../../protocol.js';
import { h, select } from '../dom.js';
import { ABSENT, type InlineEditor } from './editor.js';

const EXAMPLES: Readonly<Record<string, string>> = {
  'xsd:dateTime': '2024-05-31T12:00:00Z',
  'xsd:date': '2024-05-31',
  'xsd:time': '12:00:00',
  'xsd:duration': 'P1DT2H',
  'xsd:gYear': '2024',
  'xsd:gYearMonth': '2024-05',
  'xsd:gMonth': '--05',
  'xsd:gMonthDay': '--05-31',
  'xsd:gDay': '---31',
  'xsd:decimal': '12.50',
  'xsd:QName': '{namespace}local',
  'xsd:string': 'empty',
  'xsd:base64Binary': 'base64, or a file',
  'xsd:hexBinary': 'hex, or a file',
  'xml:Element': '<element>…</element>',
};

const STATED_TYPES = [
  'string',
  'boolean',
  'int',
  'long',
  'double',
  'decimal',
  'date',
  'dateTime',
  'base64Binary',
  'XML',
];

/** A text area, since an input would drop the line ends of pasted text. */
function textEditor(type: string, label: string): InlineEditor {
  const example = EXAMPLES[type] ?? '';
  const element = h('textarea', { rows: '1', spellcheck: 'false', 'aria-label': label, placeholder: example });
  return {
    element,
    read: () => ({ kind: 'text', type, text: element.value }),
    isBlank: () => element.value === '',
    rest(word) {
      element.placeholder = word ?? example;
      element.title = example;
      if (word !== undefined) element.value = '';
    },
  };
}

function optionEditor({ type, options = [] }: TextForm, label: string, mayRest: boolean): InlineEditor {
  const first = mayRest ? 1 : 0;
  const element = select(label, [...(mayRest ? [''] : []), ...options.map((text) => text || '(empty)')]);
  return {
    element,
    read: () => ({ kind: 'text', type, text: options[element.selectedIndex - first] ?? '' }),
    isBlank: () => element.selectedIndex < first,
    rest(word) {
      element.classList.toggle('resting', word !== undefined);
      element.selectedIndex = word === undefined ? Math.max(first, element.selectedIndex) : 0;
      if (word !== undefined) element.options[0]?.replaceChildren(word);
    },
  };
}

function fileEditor(kind: 'file' | 'bytes', label: string): InlineEditor {
  const element = h('input', { type: 'file', 'aria-label': label });
  return {
    element,
    read(_path, { files }): Entered {
      const file = element.files?.[0];
      return file ? { kind, part: String(files.push(file) - 1), name: file.name, contentType: file.type } : ABSENT;
    },
    isBlank: () => !element.files?.length,
    rest(word) {
      if (word !== undefined) element.value = '';
    },
  };
}

/** Typed or uploaded: whichever came last. */
function bytesEditor(type: string, label: string): InlineEditor {
  const [text, file] = [textEditor(type, label), fileEditor('bytes', `${label} from a file`)];
  text.element.addEventListener('input', () => file.rest(''));
  file.element.addEventListener('input', () => text.rest(''));
  return {
    element: h('div', { class: 'pair' }, text.element, file.element),
    read: (path, reading) => (file.isBlank() ? text : file).read(path, reading),
    isBlank: () => text.isBlank() && file.isBlank(),
    rest: (word) => [text, file].forEach((each) => each.rest(word)),
  };
}

function anyEditor(label: string): InlineEditor {
  const types = select(`Type of ${label}`, STATED_TYPES, 'narrow');
  const text = textEditor('', label);
  return {
    ...text,
    element: h('div', { class: 'pair' }, types, text.element),
    read(path, reading) {
      const type = types.value === 'XML' ? 'xml:Element' : `xsd:${types.value}`;
      return { ...text.read(path, reading), type, stated: true } as Entered;
    },
  };
}

/** Gives nothing for a form that needs rows of its own. */
export function inlineEditor(form: Form, label: string, mayRest: boolean): InlineEditor | undefined {
  if (form.kind === 'text') return form.options ? optionEditor(form, label, mayRest) : textEditor(form.type, label);
  if (form.kind === 'bytes') return bytesEditor(form.type, label);
  if (form.kind === 'file') return fileEditor('file', label);
  return form.kind === 'any' ? anyEditor(label) : undefined;
}
