import { emitElement, type XmlElement } from '../../xml/xml-element.js';
import type { Field } from '../codec.js';
import { Frame } from './frame.js';
import type { Input } from './input.js';
import { ValueReader } from './value-reader.js';

/** Reads its first child as the given field, and skips the others. */
export class SingleValueFrame extends Frame {
  #field: Field | undefined;
  #value: unknown;

  constructor(field: Field) {
    super();
    this.#field = field;
  }

  child(): Field | undefined {
    const field = this.#field;
    this.#field = undefined;
    return field;
  }

  accept(value: unknown): void {
    this.#value = value;
  }

  finish(): unknown {
    return this.#value;
  }
}

/** Decodes the one element whose events `play` gives to a reader. */
export function readValue(field: Field, input: Input, play: (reader: ValueReader) => void): unknown {
  const frame = new SingleValueFrame(field);
  const reader = new ValueReader(frame, input);
  try {
    play(reader);
  } catch (error) {
    throw reader.locate(error);
  }
  return frame.finish();
}

export function readElement(element: XmlElement, field: Field, input: Input): unknown {
  return readValue(field, input, (reader) => emitElement(element, reader));
}
