import { SaxesParser } from 'saxes';
import { confirmName, expectedName, learnName, type KnownName } from './known-names.js';

/** The members of saxes 6 that we build on. All but those picked are private, so its version is pinned. */
interface Saxes extends Pick<SaxesParser, 'on' | 'write' | 'close' | 'fail' | 'line' | 'column'> {
  state: number;
  readonly chunk: string;
  /** Where the next character is in `chunk`. */
  i: number;
  /** What has been read of the current name. */
  name: string;
  /** Text that is held until the next tag. */
  text: string;
  tag: KnownName;
  /** The open elements. */
  readonly tags: readonly KnownName[];
  attribList: { name: string }[];
  sawRoot: boolean;
  readonly closedRoot: boolean;
  /** Adds to `name`, and gives the code of the character after it. */
  captureNameChars(): number;
  sOpenTag(): void;
  openTag(): void;
  sCloseTag(): void;
  closeTag(): void;
  processAttribsPlain(): void;
  /** Gets what stands before the next `;`, and gives its text. */
  parseEntity(reference: string): string;
}

/** Values of `state`. */
export const IN_TEXT = 13;
export const IN_REFERENCE = 14;
export const IN_CDATA = 20;
const AFTER_SLASH = 35;
const BEFORE_ATTRIBUTE = 36;

const END_OF_CHUNK = -1;
const SPACE = 0x20;
const SLASH = 0x2f;
const GREATER = 0x3e;

/** Where `name` comes next in the chunk, followed by `>` or by `orBy`, passes over both and gives the latter. Else 0. */
function skipName(parser: Saxes, name: string, orBy: number): number {
  const { chunk, i: start } = parser;
  if (parser.name !== '' || start + name.length >= chunk.length) return 0;
  for (let at = 0; at < name.length; at++) {
    const code = name.charCodeAt(at);
    // A surrogate pair is left to saxes, which counts it as one column.
    if (code >= 0xd800 || code !== chunk.charCodeAt(start + at)) return 0;
  }
  const next = chunk.charCodeAt(start + name.length);
  if (next !== GREATER && next !== orBy) return 0;
  parser.i += name.length + 1;
  parser.column += name.length + 1;
  return next;
}

/**
 * saxes, less most of its garbage: a dictionary of attributes for each element, and a new string for each of its tags.
 * Attributes come by the `attribute` event alone. A subclass must add no field or private method: with one more
 * property, V8 moves them all to a slow dictionary.
 */
export class LeanParser extends (SaxesParser as unknown as new () => Saxes) {
  override sOpenTag(): void {
    const expected = expectedName();
    let next = expected === undefined ? 0 : skipName(this, expected.name, SPACE);
    if (expected !== undefined && next !== 0) {
      this.tag = confirmName(expected);
    } else {
      next = this.captureNameChars();
      if (next === END_OF_CHUNK) return;
      this.tag = learnName(this.name);
      this.name = '';
    }
    if (this.closedRoot) this.fail('documents may contain only one root.');
    this.sawRoot = true;
    if (next === GREATER) this.openTag();
    else if (next === SLASH) this.state = AFTER_SLASH;
    // saxes has refused every control character but white space.
    else if (next <= SPACE) this.state = BEFORE_ATTRIBUTE;
    else this.fail('disallowed character in tag name.');
  }

  override sCloseTag(): void {
    const { tags } = this;
    const open = tags.length === 0 ? undefined : tags[tags.length - 1];
    if (open === undefined || skipName(this, open.name, GREATER) === 0) return super.sCloseTag();
    this.name = open.name;
    this.closeTag();
  }

  override processAttribsPlain(): void {
    const attributes = this.attribList;
    if (attributes.length === 0) return;
    this.attribList = [];
    if (attributes.length === 1) return;
    const names = new Set<string>();
    for (const { name } of attributes) {
      if (names.has(name)) this.fail(`duplicate attribute: ${name}.`);
      names.add(name);
    }
  }
}
