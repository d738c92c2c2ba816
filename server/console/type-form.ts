import { builtinKind } from '../../connector/description/builtin-types.js';
import { leavesOf, maxOccurs, mayBeEmpty, minOccurs } from '../../connector/description/content-model.js';
import type {
  ComplexType,
  ElementParticle,
  Particle,
  SchemaDescriptor,
  TypeKey,
} from '../../connector/description/descriptor.js';
import { subtypesOf, typeTag } from '../../connector/description/hierarchy.js';
import { declaredType } from '../../connector/description/names.js';
import { shapeOf, type Shape, type Slot } from '../../connector/description/shape.js';
import { isBareValue } from '../../connector/description/signature.js';
import { ConnectorError } from '../../connector/errors/connector-error.js';
import { builtinForm, listField, stringField, xmlField } from './builtin-forms.js';
import type { Field, Form, Member, TypeLink } from './protocol.js';
import { typeLabel } from './type-label.js';

/** An element, an attribute or a part. */
type Typed = Pick<ElementParticle, 'type' | 'doc' | 'fixed' | 'default'> & { readonly nillable?: boolean };

function formOf(schema: SchemaDescriptor, key: TypeKey, inElement: boolean): Form {
  const kind = builtinKind(schema, key, inElement);
  if (kind) return builtinForm(kind, key);
  const type = declaredType(schema, key);
  if (type?.kind === 'union') return stringField('').form;
  if (type?.kind === 'list') return listField('', fieldOf(schema, '', { type: type.item }, false)).form;
  if (type?.kind === 'simple') {
    const base = formOf(schema, type.base, inElement);
    return base.kind === 'text' && type.enumeration ? { ...base, options: type.enumeration } : base;
  }
  const value = isBareValue(schema, key) ? shapeOf(schema, key).value : undefined;
  return value === undefined ? { kind: 'link', key } : formOf(schema, value, true);
}

export function fieldOf(schema: SchemaDescriptor, name: string, typed: Typed, inElement = true): Field {
  const { type, doc, fixed, nillable } = typed;
  const form = formOf(schema, type, inElement);
  return {
    name,
    label: typeLabel(schema, type) + (typed.default === undefined ? '' : `, default ${typed.default}`),
    form: form.kind === 'text' && fixed !== undefined ? { ...form, options: [fixed] } : form,
    doc: doc ?? declaredType(schema, type)?.doc,
    nillable,
  };
}

function repeated(item: Field, min: number, max: number, omitEmpty: boolean): Field {
  const { name, doc, label } = item;
  const bound = max === Infinity ? undefined : max;
  const form: Form = { kind: 'list', item: { ...item, name: '', doc: undefined }, min, max: bound, omitEmpty };
  return { name, doc, label: `${label.replace(/,.*/s, '')}[]`, form };
}

function itemsField(schema: SchemaDescriptor, { items }: Shape, particle: Particle): Field {
  const leaves = new Set(leavesOf(particle).map((leaf) => ('element' in leaf ? leaf.element : '$any')));
  const fields = [
    ...(items?.elements ?? [])
      .filter((each) => leaves.has(each.particle.element))
      .map((each) => fieldOf(schema, each.name, each.particle)),
    ...(leaves.has('$any') ? [xmlField('$any')] : []),
    ...(items?.text ? [stringField('')] : []),
  ];
  const entry: Field = { name: '$items', label: 'item', form: { kind: 'entry', fields } };
  return repeated(entry, mayBeEmpty(particle) ? 0 : 1, Infinity, items?.optional ?? true);
}

function membersOf(schema: SchemaDescriptor, shape: Shape, slot: Slot): Member[] {
  switch (slot.kind) {
    case 'element': {
      const { property, min, max } = slot;
      const field = fieldOf(schema, property.name, property.particle);
      return [property.array ? repeated(field, min, max, min === 0) : { ...field, optional: min === 0 }];
    }
    case 'any':
      return [repeated(xmlField('$any'), 0, slot.max, true)];
    case 'items':
      return [itemsField(schema, shape, slot.particle)];
    default: {
      const { kind, optional } = slot;
      const inner = slot.slots.map((each) => membersOf(schema, shape, each));
      if (kind === 'choice') return [{ branches: inner, optional }];
      return optional ? [{ branches: [inner.flat()], optional }] : inner.flat();
    }
  }
}

function objectForm(schema: SchemaDescriptor, key: TypeKey): Form {
  const shape = shapeOf(schema, key);
  const wildcard: Field = {
    name: '$attributes',
    label: 'attributes',
    form: { kind: 'record', value: stringField('') },
  };
  const members = [
    ...(shape.value === undefined ? [] : [fieldOf(schema, 'value', { type: shape.value })]),
    ...shape.attributes.map(({ name, descriptor }) => ({
      ...fieldOf(schema, name, descriptor, false),
      optional: !descriptor.required,
    })),
    ...shape.slots.flatMap((slot) => membersOf(schema, shape, slot)),
    ...(shape.anyAttribute ? [wildcard] : []),
  ];
  return { kind: 'object', members };
}

function familyForm(schema: SchemaDescriptor, key: TypeKey): Form {
  const subtypes = subtypesOf(schema, key);
  const concrete = [key, ...subtypes].filter((each) => !(declaredType(schema, each) as ComplexType).abstract);
  if (subtypes.length === 0 || concrete.length === 0) return objectForm(schema, key);
  const variants = concrete.map((each) => ({
    tag: typeTag(schema, each),
    link: { kind: 'link', key: each, exact: true } as const,
    implied: each === key,
  }));
  variants.sort((one, other) => Number(other.implied) - Number(one.implied) || one.tag.localeCompare(other.tag));
  return { kind: 'variants', variants };
}

/** One level of a complex or array type. The types in it are links again. */
export function linkedForm(schema: SchemaDescriptor, { key, exact }: Omit<TypeLink, 'kind'>): Form {
  const type = declaredType(schema, key);
  if (type?.kind === 'complex') return exact ? objectForm(schema, key) : familyForm(schema, key);
  if (type?.kind === 'arrayOf') {
    return repeated(fieldOf(schema, '', type.item), minOccurs(type.item), maxOccurs(type.item), false).form;
  }
  if (type?.kind !== 'array') throw new ConnectorError('NOT_FOUND', 'The service has no such type. Reload the page.');
  let field = fieldOf(schema, '', { type: type.item, nillable: type.nillable ?? false });
  for (let dimension = 0; dimension < (type.dimensions ?? 1); dimension++) field = listField('', field);
  return field.form;
}
