import { isIdentifier } from '../identifiers.js';

export const LINE_WIDTH = 120;

/** Characters that end a line, cannot be seen, or change the direction of text. */
const UNSAFE = /[\p{Cc}\p{Cf}\p{Cs}\p{Zl}\p{Zp}]/gu;

export function stringLiteral(text: string): string {
  const escaped = text
    .replace(/['\\]/g, '\\$&')
    .replace(UNSAFE, (found) => `\\u{${found.codePointAt(0)?.toString(16)}}`);
  return `'${escaped}'`;
}

/** The name of a property in a type. */
export function propertyName(name: string): string {
  return isIdentifier(name.replace(/^\$/, '')) ? name : stringLiteral(name);
}

/** In an object literal a plain `__proto__` would set the prototype. */
function objectKey(name: string): string {
  return name === '__proto__' ? "['__proto__']" : propertyName(name);
}

export function indented(text: string): string {
  return `  ${text.replaceAll('\n', '\n  ')}`;
}

/** Items on one line where they fit in `room` columns, else one to a line. */
export function bracketed(open: '[' | '{', items: readonly string[], room: number): string {
  const close = open === '[' ? ']' : '}';
  if (items.length === 0) return open + close;
  const line = open === '[' ? `[${items.join(', ')}]` : `{ ${items.join(', ')} }`;
  if (line.length <= room && !line.includes('\n')) return line;
  return `${open}\n${items.map((item) => `${indented(item)},\n`).join('')}${close}`;
}

/** Source text that `valueLiteral` writes as it is. */
export class Expression {
  readonly text: string;

  constructor(text: string) {
    this.text = text;
  }
}

/** Keys of a descriptor whose own keys are users' names, among which `doc` is a name like any other. */
const TABLES = new Set(['namespaces', 'types', 'operations', 'query']);

/**
 * A descriptor as source text, without its documentation. `depth` counts indents, and `lead` the columns before the
 * value on its line.
 */
export function valueLiteral(value: unknown, depth: number, lead: number, isTable = false): string {
  if (typeof value === 'string') return stringLiteral(value);
  if (typeof value !== 'object' || value === null) return String(value);
  if (value instanceof Expression) return value.text;
  const room = LINE_WIDTH - 2 * depth - lead - 1;
  if (Array.isArray(value)) {
    // One particle or part to a line, so that a change to one shows alone in a diff.
    const isList = value.length > 1 && typeof value[0] === 'object';
    return bracketed(
      '[',
      value.map((item) => valueLiteral(item, depth + 1, 0)),
      isList ? 0 : room,
    );
  }
  const entries = Object.entries(value)
    .filter(([name]) => isTable || name !== 'doc')
    .map(([name, item]) => {
      if (item instanceof Expression && item.text === name) return name;
      const key = `${objectKey(name)}: `;
      return key + valueLiteral(item, depth + 1, key.length, !isTable && TABLES.has(name));
    });
  return bracketed('{', entries, isTable ? 0 : room);
}
