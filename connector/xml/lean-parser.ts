import { SaxesParser } from 'saxes';

interface OpenTag {
  readonly name: string;
  isSelfClosing: boolean;
}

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
  tag: OpenTag;
  readonly tags: readonly OpenTag[];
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

/** Whether `name` and `>` stand in `chunk` at `start`. Surrogate pairs are left to saxes, which counts their columns. */
function standsAt(chunk: string, start: number, name: string): boolean {
  if (start + name.length >= chunk.length) return false;
  for (let at = 0; at < name.length; at++) {
    const code = name.charCodeAt(at);
    if (code >= 0xd800 || code !== chunk.charCodeAt(start + at)) return false;
  }
  return chunk.charCodeAt(start + name.length) === 0x3e;
}

/**
 * saxes, less the dictionary of attributes that it makes for each tag, which is most of its garbage. Attributes come
 * by the `attribute` event alone. A subclass must add no field: with one more, V8 moves them all to a slow dictionary.
 */
export class LeanParser extends (SaxesParser as unknown as new () => Saxes) {
  override sOpenTag(): void {
    const next = this.captureNameChars();
    if (next === END_OF_CHUNK) return;
    if (this.closedRoot) this.fail('documents may contain only one root.');
    this.sawRoot = true;
    this.tag = { name: this.name, isSelfClosing: false };
    this.name = '';
    if (next === 0x3e) this.openTag();
    else if (next === 0x2f) this.state = AFTER_SLASH;
    // saxes has refused every control character but white space.
    else if (next <= 0x20) this.state = BEFORE_ATTRIBUTE;
    else this.fail('disallowed character in tag name.');
  }

  /** An end tag nearly always repeats the open name, which was checked once already. */
  override sCloseTag(): void {
    const { chunk, i, tags } = this;
    const name = this.name === '' && tags.length > 0 ? (tags[tags.length - 1] as OpenTag).name : undefined;
    if (name === undefined || !standsAt(chunk, i, name)) return super.sCloseTag();
    this.i += name.length + 1;
    this.column += name.length + 1;
    this.name = name;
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
