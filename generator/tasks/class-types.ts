import type { ElementParticle, TypeDescriptor, TypeKey } from '../../connector/description/descriptor.js';
import { localName } from '../../connector/description/names.js';
import type { Bean } from './bean-file.js';
import { facetsOf } from './condition-facets.js';
import type { Declaration, TypedValue } from './declaration.js';
import { hasPrimitiveItems, type TaskType } from './task-type.js';

export interface TypeOptions {
  /** Of the class's own namespace. */
  readonly prefix: string;
  readonly encoded: boolean;
  /** Whether constrained types state their facets. */
  readonly facets: boolean;
}

export function documented(doc: string): { doc?: string } {
  return doc === '' ? {} : { doc };
}

/** Java holds numbers and booleans in primitives. All else may be null. */
export function nillable(type: TaskType): { nillable?: true } {
  return type.dimensions === 0 && hasPrimitiveItems(type) ? {} : { nillable: true };
}

/** A value's description, followed by its conditions, of which the schema can state only some. */
export function describeValue({ doc, conditions }: TypedValue): string {
  const stated = conditions.map(({ text }) => text).join(' and ');
  return [doc, stated && `Constraint: ${stated}`].filter(Boolean).join('\n');
}

/** The name of a constrained value's type: `SearchLimit` for the parameter `limit` of `search`. */
export function typeName(owner: string, name: string): string {
  return `${owner}-${name}`.replace(/(?:^|[-.]+)(.)/gu, (_match, first: string) => first.toUpperCase());
}

/** Collects the schema types that a class's operations reach. */
export class ClassTypes {
  readonly types: Record<TypeKey, TypeDescriptor> = {};
  readonly #beans: ReadonlyMap<string, Bean>;
  readonly #options: TypeOptions;

  constructor(beans: ReadonlyMap<string, Bean>, options: TypeOptions) {
    this.#beans = beans;
    this.#options = options;
  }

  /** `name` is for the simple type that a constrained value needs. */
  keyOf(value: TypedValue, name: string): TypeKey {
    let key = value.type.isBean ? this.#bean(value.type.item) : this.#restriction(value, name);
    for (let depth = 0; depth < value.type.dimensions; depth++)
      key = this.#arrayOf(key, { ...value.type, dimensions: depth });
    return key;
  }

  #freeKey(name: string): TypeKey {
    let free = name;
    const isTaken = (): boolean => this.#beans.has(free) || `${this.#options.prefix}:${free}` in this.types;
    for (let count = 2; isTaken(); count++) free = `${name}${count}`;
    return `${this.#options.prefix}:${free}`;
  }

  #restriction({ type, conditions }: TypedValue, name: string): TypeKey {
    const facets = facetsOf(type.item, conditions);
    if (Object.keys(facets).length === 0) return type.item;
    const key = this.#freeKey(name);
    this.types[key] = { kind: 'simple', base: type.item, ...(this.#options.facets && facets) };
    return key;
  }

  #arrayOf(item: TypeKey, itemType: TaskType): TypeKey {
    const itemOf = (type: TypeDescriptor): TypeKey | undefined =>
      type.kind === 'array' ? type.item : type.kind === 'arrayOf' ? type.item.type : undefined;
    const [known] = Object.entries(this.types).find(([, type]) => itemOf(type) === item) ?? [];
    if (known !== undefined) return known;
    const key = this.#freeKey(`ArrayOf${localName(item)}`);
    this.types[key] = this.#options.encoded
      ? { kind: 'array', item }
      : { kind: 'arrayOf', item: { element: 'item', type: item, min: 0, max: 'unbounded', ...nillable(itemType) } };
    return key;
  }

  #bean(name: string): TypeKey {
    const key = `${this.#options.prefix}:${name}`;
    const bean = this.#beans.get(name);
    if (bean && !(key in this.types)) {
      // Entered before its fields, which may lead back to it.
      const content: ElementParticle[] = [];
      this.types[key] = { kind: 'complex', ...documented(bean.doc), content };
      content.push(...bean.fields.map((field) => this.#field(name, field)));
    }
    return key;
  }

  #field(beanName: string, field: Declaration): ElementParticle {
    const type = this.keyOf(field, typeName(beanName.split('.').at(-1) ?? '', field.name));
    return { element: field.name, type, min: 0, ...nillable(field.type), ...documented(describeValue(field)) };
  }
}
