import type { TypeKey } from '../../description/descriptor.js';
import { localName, namespaceOf } from '../../description/names.js';
import { shapeOf, type ElementProperty, type Shape } from '../../description/shape.js';
import { fieldOf, type Field, type TypeCodec } from '../codec.js';
import { elementField } from '../elements.js';
import type { TypeCodecs } from '../type-codecs.js';
import { attributeReader, type AttributeReader } from './attributes.js';

/** A child element of a complex type, ready for reading. */
export interface Member {
  readonly index: number;
  readonly namespace: string;
  readonly local: string;
  readonly name: string;
  readonly field: Field;
  readonly kind: 'single' | 'array' | 'item';
  /** Objects inherit a property of this name, such as `constructor`. */
  readonly inherited: boolean;
}

/** What reading a complex type needs. */
export interface Layout {
  readonly shape: Shape;
  /** Makes an empty, plain object. */
  readonly Value: new () => Record<string, unknown>;
  /** In schema order, which is how they usually arrive. */
  readonly members: readonly Member[];
  readonly byLocalName: ReadonlyMap<string, readonly Member[]>;
  /** The arrays that are `[]` when no element fills them. */
  readonly arrays: readonly Member[];
  /** What a request must hold. */
  readonly required: readonly { name: string; min: number; max: number }[];
  readonly attributes: AttributeReader | undefined;
  readonly value: TypeCodec | undefined;
  readonly wildcard: Field | undefined;
}

/** `{}` has room for four properties and keeps the rest apart. V8 learns how many a constructor's objects need. */
function plainConstructor(): Layout['Value'] {
  return Object.assign(function () {}, { prototype: Object.prototype }) as unknown as Layout['Value'];
}

export function compileLayout(codecs: TypeCodecs, key: TypeKey): Layout {
  const shape = shapeOf(codecs.schema, key);
  const properties: ElementProperty[] = [...shape.elements, ...(shape.items?.elements ?? [])];
  const members = properties.map(({ name, particle, array }, index): Member => ({
    index,
    namespace: namespaceOf(codecs.schema, particle.element),
    local: localName(particle.element),
    name,
    field: elementField(codecs, particle),
    kind: index >= shape.elements.length ? 'item' : array ? 'array' : 'single',
    inherited: name in Object.prototype,
  }));
  const byLocalName = new Map<string, Member[]>();
  for (const member of members) byLocalName.set(member.local, [...(byLocalName.get(member.local) ?? []), member]);
  return {
    shape,
    Value: plainConstructor(),
    members,
    byLocalName,
    arrays: members.filter(({ kind, index }) => kind === 'array' && !properties[index]?.inChoice),
    required: shape.slots.flatMap((slot) =>
      slot.kind === 'element' && (slot.min > 0 || slot.max > 1) ? [{ ...slot, name: slot.property.name }] : [],
    ),
    attributes: attributeReader(codecs, shape),
    value: shape.value === undefined ? undefined : codecs.get(shape.value),
    wildcard: shape.any || shape.items?.any ? fieldOf(codecs.get('xml:Element'), 'keep') : undefined,
  };
}
