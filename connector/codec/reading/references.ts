import { limitExceeded } from '../../errors/limit-exceeded.js';
import { ValueProblem } from '../../errors/value-problem.js';
import type { Tag } from '../../xml/tag.js';
import type { Field } from '../codec.js';
import { quote } from '../problems.js';
import type { Input } from './input.js';
import { idOf, referenceOf } from './special-attributes.js';
import type { Tape } from './tape.js';
import type { ValueReader } from './value-reader.js';

/** The value of an element with an id, as one type reads it. */
interface Shared {
  readonly codec: Field['codec'];
  readonly other: Shared | undefined;
  value: unknown;
  done: boolean;
  /** Until it is done, the count when it began; then the elements that it stands for. */
  size: number;
}

/** An element with an id that is being read, and where to go on afterwards. */
interface Visit {
  readonly shared: Shared;
  readonly end: number;
  readonly resume: number;
}

/** So much text counts as one element. */
const CHARACTERS_TO_AN_ELEMENT = 64;

/** Plays a tape to a reader, with each reference replaced by its target. A target is decoded once and then shared. */
export class ReferenceResolver {
  readonly #tape: Tape;
  readonly #input: Input;
  readonly #shared = new Map<number, Shared>();
  #visits: Visit[] = [];
  /** Elements so far, were every reference written out, and how many of those are repeats. */
  #count = 0;
  #repeats = 0;

  constructor(tape: Tape, input: Input) {
    this.#tape = tape;
    this.#input = input;
  }

  /** `encoded` is false for a literal part, where `id` and `href` mean nothing special. */
  play(from: number, to: number, reader: ValueReader, encoded: boolean): void {
    const { events } = this.#tape;
    const visits: Visit[] = (this.#visits = []);
    for (let at = from; at < to || visits.length > 0;) {
      const event = events[at++];
      if (typeof event === 'string') {
        this.#count += event.length / CHARACTERS_TO_AN_ELEMENT;
        reader.text(event);
      } else if (event) {
        this.#count++;
        if (encoded && event.attributes.length > 0) at = this.#open(event, at - 1, reader);
        else reader.open(event);
      } else {
        reader.close();
        const visit = visits[visits.length - 1];
        if (visit?.end !== at) continue;
        visits.pop();
        visit.shared.value = reader.last;
        visit.shared.done = true;
        visit.shared.size = this.#count - visit.shared.size;
        at = visit.resume;
      }
    }
  }

  /** Returns the position of the next event. */
  #open(tag: Tag, start: number, reader: ValueReader): number {
    const field = reader.fieldFor(tag);
    if (field === undefined) {
      reader.skip();
      return start + 1;
    }
    const target = this.#targetOf(start);
    if (target === start && idOf(tag) === undefined) {
      reader.enter(field, tag);
      return start + 1;
    }
    const resume = this.#tape.endOf(start);
    let shared = this.#shared.get(target);
    while (shared && shared.codec !== field.codec) shared = shared.other;
    if (!shared) return this.#visit(field, tag, target, resume, reader);
    if (!shared.done && shared.value === undefined) throw new ValueProblem('holds a reference to itself');
    const size = shared.done ? shared.size : 1;
    this.#count += size;
    if ((this.#repeats += size) > this.#input.settings['limits.referenceExpansion']) {
      throw limitExceeded(this.#input.settings, 'limits.referenceExpansion', 'References repeat too many elements');
    }
    reader.supply(shared.value);
    return resume;
  }

  #visit(field: Field, tag: Tag, target: number, resume: number, reader: ValueReader): number {
    const { attributes, scope } = this.#tape.tagAt(target);
    const value = reader.enter(field, {
      namespace: tag.namespace,
      prefix: tag.prefix,
      name: tag.name,
      attributes,
      scope,
    });
    const shared = { codec: field.codec, other: this.#shared.get(target), value, done: false, size: this.#count - 1 };
    this.#shared.set(target, shared);
    this.#visits.push({ shared, end: this.#tape.endOf(target), resume });
    return target + 1;
  }

  #targetOf(start: number): number {
    let target = start;
    for (let hops = 0; hops <= this.#input.settings['limits.depth']; hops++) {
      const id = referenceOf(this.#tape.tagAt(target));
      if (id === undefined) return target;
      const next = this.#tape.ids.get(id);
      if (next === undefined) throw new ValueProblem(`refers to the id ${quote(id)}, which the message does not hold`);
      target = next;
    }
    throw new ValueProblem('is a chain of references that leads to no value');
  }
}
