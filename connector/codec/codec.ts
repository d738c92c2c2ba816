import type { PrefixedName } from '../description/descriptor.js';
import type { Scope } from '../xml/scope.js';
import type { Tag } from '../xml/tag.js';
import type { Frame } from './reading/frame.js';
import type { Input } from './reading/input.js';
import type { Output } from './writing/output.js';

/** Between a value and its text. All three functions throw a `ValueProblem` for what does not fit. */
export interface SimpleCodec {
  readonly parse: (text: string, scope: Scope) => unknown;
  /** The text, not yet escaped. */
  readonly format: (value: unknown, output: Output) => string;
  /** Checks the facets of a value that has the right type. */
  readonly check: ((value: unknown) => void) | undefined;
  /** The text never needs escaping. */
  readonly plain: boolean;
}

/** Writes one whole element, or some content, for a value that is neither `null` nor `undefined`. */
export type Writer = (value: unknown, output: Output) => string;

/** The reader and writers of one type. What they need of other types is compiled on first use. */
export interface TypeCodec {
  /** Present where the value is text alone, which is read with no frame. */
  readonly simple?: SimpleCodec;
  /** Writes what stands between the tags, for a type that can be simple content. */
  readonly content?: Writer;
  /** The value is an array that one element holds. */
  readonly isArray?: true;
  /** Starts reading an element's content. */
  open(tag: Tag, input: Input): Frame;
  /** `typed` asks for `xsi:type` although the message's style does not. */
  writer(element: PrefixedName, typed: boolean): Writer;
}

/** How one child element is read. */
export interface Field {
  readonly codec: Pick<TypeCodec, 'open' | 'isArray'>;
  readonly simple: SimpleCodec | undefined;
  /** `keep` leaves `xsi:nil` in the XML value. */
  readonly nil: 'allowed' | 'unexpected' | 'keep';
  /** The text that an empty element stands for. */
  readonly fallback: string | undefined;
}

export function fieldOf(
  codec: Pick<TypeCodec, 'open' | 'isArray' | 'simple'>,
  nil: Field['nil'],
  fallback?: string,
): Field {
  return { codec, simple: codec.simple, nil, fallback };
}
