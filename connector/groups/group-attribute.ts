import { jsonOf, listOf, type GroupValue, type GroupValues } from './group-value.js';
import { Annotated, copyMetadata } from './metadata.js';

const NONE: readonly GroupValue[] = Object.freeze([]);

/** A name with any number of values. Iterating gives the values. */
export class GroupAttribute extends Annotated implements Iterable<GroupValue> {
  readonly name: string;
  values: readonly GroupValue[];
  /** `values`, while no clone shares it. Sharing halves what a copy of a large group allocates. */
  #ownValues: GroupValue[] | undefined;

  constructor(name: string, values?: GroupValues) {
    super();
    this.name = name;
    this.values = values === undefined ? NONE : (this.#ownValues = listOf(values));
  }

  /** The first value. */
  get value(): GroupValue | undefined {
    return this.values[0];
  }

  add(values: GroupValues): this {
    const own = this.#ownValues === this.values ? this.#ownValues : [...this.values];
    for (const value of listOf(values)) own.push(value);
    this.values = this.#ownValues = own;
    return this;
  }

  /** A copy with the same values and metadata, under another name if one is given. */
  clone(name = this.name): GroupAttribute {
    const copy = new GroupAttribute(name);
    copy.values = this.values;
    this.#ownValues = undefined;
    return copyMetadata(this, copy);
  }

  [Symbol.iterator](): Iterator<GroupValue> {
    return this.values.values();
  }

  toJSON(): { name: string; values: unknown[] } {
    return { name: this.name, values: this.values.map(jsonOf) };
  }
}
