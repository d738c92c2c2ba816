import { ConnectorError } from '../errors/connector-error.js';
import { childParticles, isLeaf, leavesOf, maxOccurs, mayBeEmpty, minOccurs, simplify } from './content-model.js';
import type { AttributeDescriptor, ElementParticle, Particle, SchemaDescriptor, TypeKey } from './descriptor.js';
import { declaredType, localName } from './names.js';

// The rules here are part of descriptor format 1: generated types and the codec both follow them.

/** A child element as a property, or as the one key of an entry in `$items`. */
export interface ElementProperty {
  readonly name: string;
  readonly particle: ElementParticle;
  /** The value is an array. */
  array: boolean;
  /** It stands in a choice, so an array is absent, not `[]`, when another branch is taken. */
  inChoice: boolean;
}

export interface AttributeProperty {
  readonly name: string;
  readonly descriptor: AttributeDescriptor;
}

/** A place in a type's content, in schema order. One property may fill a slot in several branches of a choice. */
export type Slot =
  | { readonly kind: 'element'; readonly property: ElementProperty; readonly min: number; readonly max: number }
  | { readonly kind: 'any'; readonly min: number; readonly max: number }
  | { readonly kind: 'sequence' | 'choice'; readonly slots: readonly Slot[]; readonly optional: boolean }
  | { readonly kind: 'items'; readonly particle: Particle };

/** What `$items` may hold: `{ name: value }` for an element, `{ $any: XmlElement }` for a wildcard, a string for text. */
export interface ItemsShape {
  readonly elements: readonly ElementProperty[];
  readonly any: boolean;
  readonly text: boolean;
  /** A request may leave `$items` out. */
  readonly optional: boolean;
}

/** A complex type as an object, inherited parts included. */
export interface Shape {
  readonly slots: readonly Slot[];
  readonly elements: readonly ElementProperty[];
  readonly attributes: readonly AttributeProperty[];
  /** Simple content: the property `value`, or the whole value where `isBareValue` holds. */
  readonly value: TypeKey | undefined;
  /** `$items` is always present when read. */
  readonly items: ItemsShape | undefined;
  /** `$any` is an `XmlElement[]`, absent when no element matched. */
  readonly any: boolean;
  /** `$attributes` maps `{namespace}local`, or `local`, to text; it is absent when no attribute matched. */
  readonly anyAttribute: boolean;
}

interface Inherited {
  content: readonly Particle[];
  attributes: readonly AttributeDescriptor[];
  value: TypeKey | undefined;
  mixed: boolean;
  anyAttribute: boolean;
}

function inherit(schema: SchemaDescriptor, key: TypeKey): Inherited {
  const type = declaredType(schema, key);
  if (type?.kind !== 'complex') {
    throw new ConnectorError('INVALID_DESCRIPTOR', `The descriptor has no complex type ${key}.`);
  }
  const base = type.extends === undefined ? undefined : inherit(schema, type.extends);
  const attributes = [...(base?.attributes ?? []), ...(type.attributes ?? [])];
  return {
    content: [...(base?.content ?? []), ...(type.content ?? [])],
    attributes: [...new Map(attributes.map((each) => [each.attribute, each])).values()],
    value: type.value ?? base?.value,
    mixed: type.mixed ?? base?.mixed ?? false,
    anyAttribute: type.anyAttribute ?? base?.anyAttribute ?? false,
  };
}

function isRepeatingGroup(particle: Particle): boolean {
  return !isLeaf(particle) && maxOccurs(particle) > 1;
}

/** The names that a particle uses, or `undefined` where one could stand in two places of the same document. */
function distinctNames(particle: Particle): Set<string> | undefined {
  if (isLeaf(particle) || isRepeatingGroup(particle)) {
    return new Set(leavesOf(particle).flatMap((leaf) => ('element' in leaf ? [leaf.element] : [])));
  }
  const names = new Set<string>();
  for (const child of childParticles(particle)) {
    const inner = distinctNames(child);
    if (!inner) return undefined;
    for (const name of inner) {
      if (names.has(name) && 'sequence' in particle) return undefined;
      names.add(name);
    }
  }
  return names;
}

function buildShape(type: Inherited, allItems: boolean): Shape {
  const taken = new Set(type.value === undefined ? [] : ['value']);
  const claim = (wanted: string, fallback = wanted): string => {
    let name = taken.has(wanted) ? fallback : wanted;
    for (let count = 2; taken.has(name); count++) name = `${fallback}${count}`;
    taken.add(name);
    return name;
  };
  const elements = new Map<string, ElementProperty>();
  const itemElements = new Map<string, ElementProperty>();
  const found = { any: false, items: false, itemsAny: false, itemsOptional: true };

  const property = (table: Map<string, ElementProperty>, particle: ElementParticle): ElementProperty => {
    const known = table.get(particle.element);
    if (known) return known;
    const made = { name: claim(localName(particle.element)), particle, array: false, inChoice: false };
    table.set(particle.element, made);
    return made;
  };
  const itemsSlot = (particle: Particle, conditional: boolean): Slot => {
    found.items = true;
    found.itemsOptional &&= conditional || mayBeEmpty(particle);
    for (const leaf of leavesOf(particle)) {
      if ('element' in leaf) property(itemElements, leaf);
      else found.itemsAny = true;
    }
    return { kind: 'items', particle };
  };
  const slot = (particle: Particle, inChoice: boolean, conditional: boolean): Slot => {
    const min = minOccurs(particle);
    const max = maxOccurs(particle);
    if ('element' in particle) {
      const target = property(elements, particle);
      target.array ||= max > 1;
      target.inChoice ||= inChoice;
      return { kind: 'element', property: target, min, max };
    }
    if ('any' in particle) {
      found.any = true;
      return { kind: 'any', min, max };
    }
    if (max > 1) return itemsSlot(particle, conditional);
    const isChoice = 'choice' in particle;
    const slots = childParticles(particle).map((child) =>
      slot(child, inChoice || isChoice, conditional || isChoice || min === 0),
    );
    return { kind: isChoice ? 'choice' : 'sequence', slots, optional: min === 0 };
  };

  const slots = allItems
    ? [itemsSlot({ sequence: type.content }, false)]
    : type.content.map((particle) => slot(particle, false, false));
  const inBothPlaces = [...itemElements.keys()].some((name) => elements.has(name)) || (found.any && found.itemsAny);
  if (inBothPlaces) return buildShape(type, true);

  const attributes = type.attributes.map((descriptor) => {
    const local = localName(descriptor.attribute);
    return { name: claim(local, `${local}Attribute`), descriptor };
  });
  const items = found.items
    ? { elements: [...itemElements.values()], any: found.itemsAny, text: type.mixed, optional: found.itemsOptional }
    : undefined;
  const { value, anyAttribute } = type;
  return { slots, elements: [...elements.values()], attributes, value, items, any: found.any, anyAttribute };
}

const shapes = new WeakMap<SchemaDescriptor, Map<TypeKey, Shape>>();

/**
 * The properties of a complex type. All content goes to `$items` where it is mixed, or where one name may stand in two
 * places. A name that is taken gets a number (`id2`), or for an attribute a suffix (`idAttribute`).
 */
export function shapeOf(schema: SchemaDescriptor, key: TypeKey): Shape {
  let known = shapes.get(schema);
  if (!known) shapes.set(schema, (known = new Map<TypeKey, Shape>()));
  let shape = known.get(key);
  if (!shape) {
    const type = inherit(schema, key);
    type.content = simplify(type.content);
    const mixed = type.mixed && type.value === undefined;
    known.set(key, (shape = buildShape(type, mixed || !distinctNames({ sequence: type.content }))));
  }
  return shape;
}
