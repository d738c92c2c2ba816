import { limitExceeded } from '../../errors/limit-exceeded.js';
import { ValueProblem, within } from '../../errors/value-problem.js';
import { Scope } from '../../xml/scope.js';
import type { Tag, XmlHandler } from '../../xml/tag.js';
import type { Field, SimpleCodec } from '../codec.js';
import { elementInText, parseChecked, type Frame } from './frame.js';
import type { Input } from './input.js';
import { isNil } from './special-attributes.js';

/** Turns the events within one element into that element's value, with a frame for each open element. */
export class ValueReader implements XmlHandler {
  readonly #input: Input;
  readonly #outer: Frame[] = [];
  #frame: Frame;
  /** How many open elements are being skipped. */
  #skipped = 0;
  /** A simple value needs no frame: these four stand for it. */
  #simple: SimpleCodec | undefined;
  #text = '';
  #fallback: string | undefined;
  #scope = Scope.root;
  /** The value that was completed last. */
  last: unknown;

  constructor(root: Frame, input: Input) {
    this.#frame = root;
    this.#input = input;
  }

  /** The open frames, outermost first. */
  get frames(): Frame[] {
    return [...this.#outer, this.#frame];
  }

  get streamsText(): boolean {
    return this.#frame.streamsText();
  }

  open(tag: Tag): void {
    const field = this.fieldFor(tag);
    if (field === undefined) this.#skipped++;
    else this.enter(field, tag);
  }

  /** How the open element wants a child read. Follow it with `enter`, `supply` or `skip`. */
  fieldFor(tag: Tag): Field | undefined {
    if (this.#skipped > 0) return undefined;
    if (this.#simple !== undefined) throw elementInText(tag);
    return this.#frame.child(tag);
  }

  skip(): void {
    this.#skipped++;
  }

  /** Gives the child's value with no reading, and so with no `close`. */
  supply(value: unknown): void {
    this.#frame.accept((this.last = value));
  }

  /** Starts reading the child. Returns its value where that exists before the content is read. */
  enter(field: Field, tag: Tag): object | undefined {
    if (tag.attributes.length > 0 && field.nil !== 'keep' && isNil(tag)) {
      if (field.nil === 'unexpected' && this.#input.strict) throw new ValueProblem('cannot be nil');
      this.supply(null);
      this.#skipped++;
    } else if (field.simple !== undefined) {
      this.#simple = field.simple;
      this.#text = '';
      this.#fallback = field.fallback;
      this.#scope = tag.scope;
    } else {
      const frame = field.codec.open(tag, this.#input);
      // References can nest values more deeply than the XML is nested.
      if (this.#outer.push(this.#frame) > this.#input.settings['limits.depth']) {
        throw limitExceeded(this.#input.settings, 'limits.depth', 'A value is nested too deeply');
      }
      return (this.#frame = frame).partial();
    }
    return undefined;
  }

  text(text: string): void {
    if (this.#simple !== undefined) this.#text = this.#text === '' ? text : this.#text + text;
    else if (this.#skipped === 0) this.#frame.text(text);
  }

  close(): void {
    const simple = this.#simple;
    if (simple !== undefined) {
      this.#simple = undefined;
      const text = this.#text === '' ? (this.#fallback ?? '') : this.#text;
      this.supply(parseChecked(simple, text, this.#scope, this.#input));
    } else if (this.#skipped > 0) {
      this.#skipped--;
    } else {
      const frame = this.#frame;
      this.#frame = this.#outer.pop() ?? frame;
      this.supply(frame.finish());
    }
  }

  /** Adds the path of the value being read to an error that reading it caused. */
  locate(error: unknown): unknown {
    return this.frames.flatMap((frame) => frame.steps()).reduceRight(within, error);
  }
}
