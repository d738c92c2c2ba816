import { sameName, textOf } from '../../connector/groups/group-value.js';
import type { GroupElement } from '../../connector/groups/index.js';
import { escapeHtml } from '../language/runtime/page.js';
import { markupOf, plainText, type ParamValue } from '../language/runtime/param-value.js';
import { mistake } from '../language/runtime/task-failure.js';
import { attributeNames } from './groups/group-output.js';
import type { WebjectValues } from './parameters.js';
import { runnable } from './webject.js';

/** Each parameter that is markup, with its default without a border, and with one where that differs. */
const TEXTS = {
  ATTRIBUTE_SEPARATOR: ['', '\n'],
  CAPTION: [''],
  FOOTER: [''],
  HEADER_SEPARATOR: [''],
  OBJECT_SEPARATOR: ['', '\n'],
  POST_ATTRIBUTE_NAME_TEXT: ['</b>'],
  POST_ATTRIBUTE_TEXT: ['', '</td>'],
  POST_CAPTION_TEXT: ['', '</caption>\n'],
  POST_FOOTER_TEXT: ['\n'],
  POST_HEADER_TEXT: ['', '</th>'],
  POST_OBJECT_TEXT: ['', '</tr>\n'],
  POST_TABLE_TEXT: ['', '</table>\n'],
  POST_TITLE_TEXT: ['', '\n'],
  POST_VALUE_TEXT: [''],
  PRE_ATTRIBUTE_NAME_TEXT: ['<b>'],
  PRE_ATTRIBUTE_TEXT: ['', '<td>'],
  PRE_CAPTION_TEXT: ['', '<caption>'],
  PRE_FOOTER_TEXT: [''],
  PRE_HEADER_TEXT: ['', '<th>'],
  PRE_OBJECT_TEXT: ['', '<tr>'],
  PRE_TABLE_TEXT: [''],
  PRE_TITLE_TEXT: [''],
  PRE_VALUE_TEXT: [''],
  TITLE: [''],
  UNDEFINED: [''],
  VALUE_SEPARATOR: ['', '<br>'],
} as const;

type TextName = keyof typeof TEXTS;
type Texts = Readonly<Record<TextName, string>>;

const TEXT_NAMES = Object.keys(TEXTS) as TextName[];

const PARAMETERS = {
  ...(Object.fromEntries(TEXT_NAMES.map((name) => [name, 'html?'])) as Record<TextName, 'html?'>),
  ATTRIBUTE: 'pieces[]',
  BORDER: 'name?',
  CELLPADDING: 'name?',
  CELLSPACING: 'name?',
  DISPLAY_ATTRIBUTE_NAME: 'boolean?',
  DISPLAY_ATTRIBUTE_VALUE: 'boolean?',
  GROUP_IN: 'group?',
  MAX: 'integer?',
  START: 'integer?',
} as const;

type Params = WebjectValues<typeof PARAMETERS>;

/** An attribute's name, or a pseudo-attribute: markup with the places for attributes in it. */
type Column = string | ParamValue;

export const displayObject = runnable(PARAMETERS, (params, { groups, page }) => {
  const group = params.GROUP_IN ?? groups.last;
  if (!group) throw mistake('There is no group to display. Create one first, or name one in GROUP_IN.');
  const { START: start = 0, MAX: max = Infinity } = params;
  if (start < 0 || max < 0) throw mistake('START and MAX cannot be negative.');
  const texts = textsOf(params);
  const names = attributeNames(group.elements);
  const columns = params.ATTRIBUTE.length === 0 ? names : params.ATTRIBUTE.map((each) => columnOf(each, names));
  const rows = group.elements.slice(start, start + max).map((element) => {
    const cells = columns.map((column) => around(texts, 'ATTRIBUTE', cell(element, column, params, texts)));
    return around(texts, 'OBJECT', cells.join(texts.ATTRIBUTE_SEPARATOR));
  });
  const [title, caption, footer] = (['TITLE', 'CAPTION', 'FOOTER'] as const).map(
    (part) => texts[part] && around(texts, part, texts[part]),
  );
  const table = caption + headerRow(columns, params, texts) + rows.join(texts.OBJECT_SEPARATOR);
  page.markup(title + around(texts, 'TABLE', table) + footer);
});

function textsOf(params: Params): Texts {
  const hasBorder = params.BORDER !== undefined;
  const entries = TEXT_NAMES.map((name) => [name, params[name] ?? TEXTS[name].at(hasBorder ? -1 : 0)]);
  const texts = Object.fromEntries(entries) as Texts;
  if (!hasBorder) return texts;
  const sizes = (['BORDER', 'CELLSPACING', 'CELLPADDING'] as const).map((name) => {
    const size = params[name];
    if (size === undefined) return '';
    // It stands without quotes, where no escaping would help.
    if (!/^\d+(px|%)?$/.test(size)) throw mistake(`${name} must be a number of pixels, not "${size.slice(0, 60)}".`);
    return ` ${name.toLowerCase()}=${size}`;
  });
  return { ...texts, PRE_TABLE_TEXT: params.PRE_TABLE_TEXT ?? `<table${sizes.join('')}>\n` };
}

type Part<Name = TextName> = Name extends `PRE_${infer Inner}_TEXT` ? Inner : never;

function around(texts: Texts, part: Part, html: string): string {
  return texts[`PRE_${part}_TEXT`] + html + texts[`POST_${part}_TEXT`];
}

/** Text with no place for an attribute is a name, unless the author wrote markup or spaces that no name here has. */
function columnOf(value: ParamValue, names: readonly string[]): Column {
  if (value.some((piece) => typeof piece === 'object' && piece.kind === 'name')) return value;
  const name = plainText(value).trim();
  const isMarkup = value.some((piece) =>
    typeof piece === 'string' ? /[<>&]|\S\s+\S/.test(piece) : piece.kind === 'entity',
  );
  return isMarkup && !names.some((each) => sameName(each, name)) ? value : name;
}

function headerRow(columns: readonly Column[], params: Params, texts: Texts): string {
  const hasBorder = params.BORDER !== undefined;
  const isAsked = (params.PRE_HEADER_TEXT ?? params.POST_HEADER_TEXT ?? params.HEADER_SEPARATOR) !== undefined;
  if (!(hasBorder || isAsked) || !columns.some((column) => typeof column === 'string')) return '';
  const cells = columns.map((column) => around(texts, 'HEADER', typeof column === 'string' ? escapeHtml(column) : ''));
  const row = cells.join(texts.HEADER_SEPARATOR);
  return hasBorder ? `<tr>${row}</tr>\n` : row + texts.OBJECT_SEPARATOR;
}

function cell(element: GroupElement, column: Column, params: Params, texts: Texts): string {
  const valuesOf = (name: string): string => {
    const values = element.getAll(name).map((value) => (value === null ? texts.UNDEFINED : escapeHtml(textOf(value))));
    if (values.length === 0) return texts.UNDEFINED;
    return values.map((html) => around(texts, 'VALUE', html)).join(texts.VALUE_SEPARATOR);
  };
  if (typeof column !== 'string') return markupOf(column, valuesOf);
  const showsName = params.DISPLAY_ATTRIBUTE_NAME === true && params.ATTRIBUTE.length > 0;
  const name = showsName ? around(texts, 'ATTRIBUTE_NAME', escapeHtml(column)) : '';
  return params.DISPLAY_ATTRIBUTE_VALUE === false ? name : name + valuesOf(column);
}
