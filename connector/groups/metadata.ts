import { inspect } from 'node:util';
import { jsonOf, type GroupValue } from './group-value.js';

/** Named values about a group, an element or an attribute. Names are matched without regard to case. */
export class Metadata implements Iterable<readonly [string, GroupValue]> {
  readonly #entries = new Map<string, readonly [string, GroupValue]>();

  get size(): number {
    return this.#entries.size;
  }

  get(name: string): GroupValue | undefined {
    return this.#entries.get(name.toLowerCase())?.[1];
  }

  set(name: string, value: GroupValue): this {
    this.#entries.set(name.toLowerCase(), [name, value]);
    return this;
  }

  delete(name: string): boolean {
    return this.#entries.delete(name.toLowerCase());
  }

  [Symbol.iterator](): Iterator<readonly [string, GroupValue]> {
    return this.#entries.values();
  }

  toJSON(): Record<string, unknown> {
    return Object.fromEntries(Array.from(this, ([name, value]) => [name, jsonOf(value)]));
  }

  [inspect.custom](): unknown {
    return new Map(this);
  }
}

/** Something with metadata. Few elements and attributes have any, so it is made on first use. */
export abstract class Annotated {
  #metadata: Metadata | undefined;

  get metadata(): Metadata {
    return (this.#metadata ??= new Metadata());
  }

  get hasMetadata(): boolean {
    return this.#metadata !== undefined && this.#metadata.size > 0;
  }
}

export function copyMetadata<T extends Annotated>(from: Annotated, to: T): T {
  if (from.hasMetadata) for (const [name, value] of from.metadata) to.metadata.set(name, value);
  return to;
}
