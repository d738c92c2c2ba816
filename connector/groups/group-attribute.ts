import { jsonOf, listOf, type GroupValue, type GroupValues } from './group-value.js';
import { Annotated, copyMetadata } from './metadata.js';

/** A name with any number of values. Iterating gives the values. */
export class GroupAttribute extends Annotated implements Iterable<GroupValue> {
  readonly name: string;
  readonly values: GroupValue[];

  constructor(name: string, values?: GroupValues) {
    super();
    this.name = name;
    this.values = listOf(values);
  }

  /** The first value. */
  get value(): GroupValue | undefined {
    return this.values[0];
  }

  /** A copy with the same values and metadata, under another name if one is given. */
  clone(name = this.name): GroupAttribute {
    return copyMetadata(this, new GroupAttribute(name, this.values));
  }

  [Symbol.iterator](): Iterator<GroupValue> {
    return this.values.values();
  }

  toJSON(): { name: string; values: unknown[] } {
    return { name: this.name, values: this.values.map(jsonOf) };
  }
}
