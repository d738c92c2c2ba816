import { ConnectorError } from '../../../connector/errors/connector-error.js';
import { suggestName } from '../../../connector/text/nearest-name.js';
import { CONTEXT_GROUPS } from '../runtime/context-groups.js';
import { slipOf } from '../slip.js';
import type { MarkedText } from './scanner.js';

/** `&amp;` or `&#58;`: a character that never acts as syntax, and stays as written in a page. */
export interface Entity {
  readonly kind: 'entity';
  readonly text: string;
  readonly source: string;
}

/** `$(name)` or `$[name]`: a loop variable, a group, or an attribute of the element being displayed. */
export interface Name {
  readonly kind: 'name';
  readonly name: string;
  readonly source: string;
}

/** `$(group[element]attribute[value])`. Each slot is a template of its own, and all but the first may be empty. */
export interface Selector {
  readonly kind: 'selector';
  readonly group: Template;
  readonly element: Template;
  readonly attribute: Template;
  readonly value: Template;
}

/** A string is the author's own text. */
export type Part = string | Entity | Name | Selector | { readonly kind: 'expression'; readonly index: number };

/** An attribute's value, split once and for all: whatever is put into it later is never looked at again. */
export type Template = readonly Part[];

const NAMED_ENTITIES: Readonly<Record<string, string>> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };
const ENTITY = /&(?:(amp|lt|gt|quot|apos)|#(\d{1,7})|#x([\da-fA-F]{1,6}));/y;
const EXPRESSION = /\0(\d+)\0/y;
const NAME =
  /\$(?:\(([\p{L}\p{N}_@][^\s\0()[\]{}$'"]*)\)|\{([\p{L}\p{N}_@][^\s\0()[\]{}$'"=<>!]*)\}|\[([^\0[\]$]+)\])/uy;
const SELECTOR_START = /\$([({])\s*(?=[^()[\]{}$'"=<>!&|]+\[|\$[({])/y;
const DEEPEST = 10;

/** Reads parts from a position on. Conditions are read with it too. */
export class TemplateReader {
  readonly #text: MarkedText;
  #position = 0;
  #depth = 0;

  constructor(text: MarkedText) {
    this.#text = text;
  }

  get done(): boolean {
    return this.#position >= this.#text.length;
  }

  /** Takes what a sticky pattern matches here. */
  take(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.#position;
    const found = pattern.exec(this.#text);
    if (found) this.#position = pattern.lastIndex;
    return found;
  }

  /** The parts up to the first of the characters in `stops`. */
  until(stops: string): Template {
    const parts: Part[] = [];
    while (!this.done && !stops.includes(this.#text.charAt(this.#position))) {
      const part = this.#special() ?? this.#text.charAt(this.#position++);
      const last = parts.at(-1);
      if (typeof part === 'string' && typeof last === 'string') parts[parts.length - 1] = last + part;
      else parts.push(part);
    }
    return parts;
  }

  #special(): Part | undefined {
    let found;
    if ((found = this.take(EXPRESSION))) return { kind: 'expression', index: Number(found[1]) };
    if ((found = this.take(ENTITY))) return entity(found);
    if ((found = this.take(NAME)))
      return { kind: 'name', name: found[1] ?? found[2] ?? found[3] ?? '', source: found[0] };
    if ((found = this.take(SELECTOR_START))) return this.#selector(found[1] === '(' ? /\s*\)/y : /\s*\}/y, found.index);
    return undefined;
  }

  #selector(end: RegExp, start: number): Selector {
    const refuse = (): never => {
      const excerpt = this.#text.slice(start, start + 60).replace(/\0\d+\0?/g, '<%= %>');
      throw new ConnectorError(
        'INVALID_TASK',
        `The substitution "${excerpt}" is malformed. Its form is $(group[element]attribute[value]).`,
      );
    };
    const bracketed = (): Template => {
      if (!this.take(/\[/y)) return [];
      const slot = this.until(']');
      return this.take(/\]/y) ? slot : refuse();
    };
    if (++this.#depth > DEEPEST) refuse();
    const group = this.until('[)}');
    const element = bracketed();
    const attribute = this.until('[])}');
    const value = bracketed();
    const [elementText, valueText] = [fixedText(element), fixedText(value)];
    const isSound = /^\s*(\d*|\*|N|META)\s*$|=/i.test(elementText ?? '') && /^\s*(\d*|\*|N)\s*$/i.test(valueText ?? '');
    if (!isSound || !this.take(end)) refuse();
    this.#depth--;
    refuseMisspeltContext(fixedText(group)?.trim());
    return { kind: 'selector', group, element, attribute, value };
  }
}

/** `$(@FROM[]x[])` would give no text on every run. */
function refuseMisspeltContext(name: string | undefined): void {
  if (!name?.startsWith('@') || slipOf(name, CONTEXT_GROUPS) === undefined) return;
  throw new ConnectorError('INVALID_TASK', `There is no context group "${name}".${suggestName(name, CONTEXT_GROUPS)}`);
}

function entity([source, name, decimal, hexadecimal = '']: RegExpExecArray): Part {
  const code = decimal === undefined ? parseInt(hexadecimal, 16) : Number(decimal);
  const text = name === undefined ? (code <= 0x10ffff ? String.fromCodePoint(code) : undefined) : NAMED_ENTITIES[name];
  return text === undefined ? source : { kind: 'entity', text, source };
}

export function parseTemplate(text: MarkedText): Template {
  return new TemplateReader(text).until('');
}

/** The text of a template into which nothing is put. */
export function fixedText(template: Template): string | undefined {
  let text = '';
  for (const part of template) {
    if (typeof part === 'string') text += part;
    else if (part.kind === 'entity') text += part.text;
    else return undefined;
  }
  return text;
}
