import type { Tag } from '../../xml/tag.js';
import type { Field, TypeCodec } from '../codec.js';
import { Frame } from '../reading/frame.js';

/** How a built-in struct is read: for each child's local name, its field and where its value goes. */
export type Members<State> = ReadonlyMap<string, { field: Field; put: (state: State, value: unknown) => void }>;

class RecordFrame<State> extends Frame {
  readonly #members: Members<State>;
  readonly #state: State;
  readonly #build: (state: State) => unknown;
  #name = '';
  #put: ((state: State, value: unknown) => void) | undefined;

  constructor(members: Members<State>, state: State, build: (state: State) => unknown) {
    super();
    this.#members = members;
    this.#state = state;
    this.#build = build;
  }

  child(tag: Tag): Field | undefined {
    const member = this.#members.get((this.#name = tag.name));
    this.#put = member?.put;
    return member?.field;
  }

  accept(value: unknown): void {
    this.#put?.(this.#state, value);
  }

  finish(): unknown {
    return this.#build(this.#state);
  }

  override steps(): string[] {
    return [this.#name];
  }
}

/** The `open` of a built-in struct. `members` is asked for on first use, since structs refer to each other. */
export function recordReader<State>(
  members: () => Members<State>,
  start: () => State,
  build: (state: State) => unknown,
): TypeCodec['open'] {
  let known: Members<State> | undefined;
  return () => new RecordFrame((known ??= members()), start(), build);
}
