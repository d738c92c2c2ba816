import { ConnectorError } from '../errors/connector-error.js';
import { GroupAttribute } from './group-attribute.js';
import { jsonOf, listOf, sameName, textOf, type GroupValue, type GroupValues } from './group-value.js';
import { Annotated, copyMetadata } from './metadata.js';

/** An object whose properties become attributes, or the attributes themselves. An array gives several values. */
export type GroupElementInit = object | Iterable<GroupAttribute | readonly [string, GroupValues]>;

/** Up to this many attributes, a scan is quicker than a map and needs no memory. */
const SCAN_LIMIT = 24;

function notAnElement(): ConnectorError {
  return new ConnectorError(
    'INVALID_ARGUMENT',
    "An element is an object such as { number: 'P-1' }, or a list of [name, values] pairs.",
  );
}

/** One row of a group. Names are matched without regard to case. Iterating gives the attributes, in order. */
export class GroupElement extends Annotated implements Iterable<GroupAttribute> {
  readonly attributes: readonly GroupAttribute[] = [];
  #index: Map<string, GroupAttribute> | undefined;

  constructor(init?: GroupElementInit) {
    super();
    if (init === undefined) return;
    if (typeof init !== 'object' || init === null) throw notAnElement();
    const entries = Symbol.iterator in init ? init : Object.entries(init);
    for (const entry of entries as Iterable<GroupAttribute | readonly [string, GroupValues]>) {
      if (entry instanceof GroupAttribute) copyMetadata(entry, this.#extend(entry.name, entry.values));
      else if (!Array.isArray(entry)) throw notAnElement();
      else if (entry[1] !== undefined) this.#extend(entry[0], entry[1]);
    }
    // An array that grew by `push` keeps room for 16 more.
    this.attributes = this.attributes.slice();
  }

  attribute(name: string): GroupAttribute | undefined {
    if (this.attributes.length > SCAN_LIMIT) {
      this.#index ??= new Map(this.attributes.map((attribute) => [attribute.name.toLowerCase(), attribute]));
      return this.#index.get(name.toLowerCase());
    }
    for (const attribute of this.attributes) if (sameName(attribute.name, name)) return attribute;
    return undefined;
  }

  has(name: string): boolean {
    return this.attribute(name) !== undefined;
  }

  /** The attribute's first value. */
  get(name: string): GroupValue | undefined {
    return this.attribute(name)?.values[0];
  }

  /** All of the attribute's values; none where it is absent. */
  getAll(name: string): readonly GroupValue[] {
    return this.attribute(name)?.values ?? [];
  }

  /** The attribute's first value as text; `undefined` where it is absent or null. */
  text(name: string): string | undefined {
    const value = this.get(name);
    return value === undefined || value === null ? undefined : textOf(value);
  }

  /** Replaces the attribute's values. */
  set(name: string, values: GroupValues): this {
    this.#extend(name, undefined).values = listOf(values);
    return this;
  }

  /** Adds to the attribute's values. */
  add(name: string, values: GroupValues): this {
    this.#extend(name, values);
    return this;
  }

  delete(name: string): boolean {
    const attribute = this.attribute(name);
    if (attribute === undefined) return false;
    (this.attributes as GroupAttribute[]).splice(this.attributes.indexOf(attribute), 1);
    this.#index?.delete(name.toLowerCase());
    return true;
  }

  /** A copy with attributes of its own. */
  clone(): GroupElement {
    return copyMetadata(this, elementOf(this.attributes.map((attribute) => attribute.clone())));
  }

  [Symbol.iterator](): Iterator<GroupAttribute> {
    return this.attributes.values();
  }

  /** An attribute with one value gives that value, any other an array. */
  toJSON(): Record<string, unknown> {
    return Object.fromEntries(
      this.attributes.map(({ name, values }) => [name, jsonOf(values.length === 1 ? (values[0] ?? null) : values)]),
    );
  }

  #extend(name: string, values: GroupValues): GroupAttribute {
    let attribute = this.attribute(name);
    if (attribute === undefined) {
      attribute = new GroupAttribute(name, values);
      (this.attributes as GroupAttribute[]).push(attribute);
      this.#index?.set(name.toLowerCase(), attribute);
    } else {
      attribute.add(values);
    }
    return attribute;
  }
}

/** An element that takes over the attributes, whose names must differ. It is the quick way to build one. */
export function elementOf(attributes: GroupAttribute[]): GroupElement {
  const element: { attributes: readonly GroupAttribute[] } = new GroupElement();
  element.attributes = attributes;
  return element as GroupElement;
}
