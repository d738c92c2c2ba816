import { ValueProblem } from '../../errors/value-problem.js';
import type { Scope } from '../../xml/scope.js';
import type { Tag } from '../../xml/tag.js';
import type { Field, SimpleCodec } from '../codec.js';
import type { Input } from './input.js';

/** An element that is being read. For each child it gets `child`, and then, unless that skipped it, `accept`. */
export abstract class Frame {
  /** How to read the child, or `undefined` to skip it. */
  abstract child(tag: Tag): Field | undefined;
  abstract accept(value: unknown): void;
  abstract finish(): unknown;

  text(_text: string): void {}

  /** The object that `finish` will return, where it exists already: a reference within may then lead back to it. */
  partial(): object | undefined {
    return undefined;
  }

  /** The steps from this element's value to that of the child being read. */
  steps(): (string | number)[] {
    return [];
  }

  /** Whether text should be handed over as it arrives. */
  streamsText(): boolean {
    return false;
  }
}

export function elementInText(tag: Tag): ValueProblem {
  return new ValueProblem(`must be text, but holds the element ${tag.name}`);
}

export function parseChecked(simple: SimpleCodec, text: string, scope: Scope, input: Input): unknown {
  const value = simple.parse(text, scope);
  if (input.strict && simple.check !== undefined) simple.check(value);
  return value;
}

/** Reads a simple value where its type was not known beforehand. */
export class TextFrame extends Frame {
  readonly #simple: SimpleCodec;
  readonly #scope: Scope;
  readonly #input: Input;
  #text = '';

  constructor(simple: SimpleCodec, scope: Scope, input: Input) {
    super();
    this.#simple = simple;
    this.#scope = scope;
    this.#input = input;
  }

  child(tag: Tag): Field | undefined {
    throw elementInText(tag);
  }

  accept(): void {}

  override text(text: string): void {
    this.#text += text;
  }

  finish(): unknown {
    return parseChecked(this.#simple, this.#text, this.#scope, this.#input);
  }
}

/** Leaves the content to another frame. A subclass changes the result, or picks that frame late. */
export class ForwardingFrame extends Frame {
  protected inner: Frame;

  constructor(inner: Frame) {
    super();
    this.inner = inner;
  }

  child(tag: Tag): Field | undefined {
    return this.inner.child(tag);
  }

  accept(value: unknown): void {
    this.inner.accept(value);
  }

  override text(text: string): void {
    this.inner.text(text);
  }

  finish(): unknown {
    return this.inner.finish();
  }

  override steps(): (string | number)[] {
    return this.inner.steps();
  }

  override streamsText(): boolean {
    return this.inner.streamsText();
  }
}

/** Reads with another frame, and converts what that gives. */
export class ConvertingFrame extends ForwardingFrame {
  readonly #convert: (value: unknown) => unknown;

  constructor(inner: Frame, convert: (value: unknown) => unknown) {
    super(inner);
    this.#convert = convert;
  }

  override finish(): unknown {
    return this.#convert(this.inner.finish());
  }
}
