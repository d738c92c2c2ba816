import { leavesOf } from '../../connector/description/content-model.js';
import type { TypeDescriptor, TypeKey } from '../../connector/description/descriptor.js';
import type { SchemaContext } from './schema-context.js';
import { isTopLevel } from './schema-syntax.js';

/** The types of the values that a type holds. */
function heldTypes(type: TypeDescriptor): TypeKey[] {
  switch (type.kind) {
    case 'simple':
      return [];
    case 'union':
      return [...type.members];
    case 'list':
    case 'array':
      return [type.item];
    case 'arrayOf':
      return [type.item.type];
    case 'complex':
      return [
        ...(type.content ?? []).flatMap(leavesOf).flatMap((leaf) => ('element' in leaf ? [leaf.type] : [])),
        ...(type.attributes ?? []).map((each) => each.type),
        ...(type.value === undefined ? [] : [type.value]),
      ];
  }
}

/** The types that a descriptor must hold: those added, all that they hold, their bases, and their subtypes. */
export class ReachedTypes {
  readonly #context: SchemaContext;
  readonly #types = new Map<TypeKey, TypeDescriptor>();
  /** Types of values. One that is only a base does not bring its other subtypes along. */
  readonly #ofValues = new Set<TypeKey>();

  constructor(context: SchemaContext) {
    this.#context = context;
  }

  /** Throws what is wrong with any type on the way, and then adds none. */
  add(keys: Iterable<TypeKey>): void {
    const ofValues = new Set(keys);
    const types = new Map<TypeKey, TypeDescriptor>();
    for (const key of ofValues) {
      if (this.#ofValues.has(key)) continue;
      for (let next: TypeKey | undefined = key; next !== undefined && !types.has(next);) {
        const type = this.#context.read(next);
        if (!type) break;
        types.set(next, type);
        heldTypes(type).forEach((held) => ofValues.add(held));
        next = type.kind === 'complex' ? (type.extends ?? type.restricts) : undefined;
      }
      const declaration = types.get(key)?.kind === 'complex' && this.#context.declarationOf(key);
      const subtypes = declaration ? this.#context.derivedFrom(declaration).filter(isTopLevel) : [];
      subtypes.forEach((subtype) => ofValues.add(this.#context.keyOf(subtype)));
    }
    ofValues.forEach((key) => this.#ofValues.add(key));
    types.forEach((type, key) => this.#types.set(key, type));
  }

  /** Sorted, so that the output does not change when a server shuffles its declarations. */
  table(): Record<TypeKey, TypeDescriptor> {
    return Object.fromEntries([...this.#types].sort(([a], [b]) => (a < b ? -1 : 1)));
  }
}
