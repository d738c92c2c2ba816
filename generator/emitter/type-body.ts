import type { ComplexType, SchemaDescriptor, TypeDescriptor, TypeKey } from '../../connector/description/descriptor.js';
import { subtypesOf, typeTag } from '../../connector/description/hierarchy.js';
import { declaredType, isAnonymous } from '../../connector/description/names.js';
import { shapeOf } from '../../connector/description/shape.js';
import { isBareValue } from '../../connector/description/signature.js';
import { stringLiteral } from './literals.js';
import { member, objectType, type ObjectType } from './object-type.js';
import { definition, enumerationLiterals, isExported, typeExpression, type Alternatives } from './type-expression.js';
import type { TypeScope } from './type-scope.js';

/** A type that the generated file exports, once as it is read and perhaps once more as it is sent. */
export interface Declaration {
  readonly key: TypeKey;
  readonly role: 'type' | 'fields';
  readonly type: TypeDescriptor;
}

export type TypeBody = ObjectType | { readonly alternatives: Alternatives };

export function hasSubtypes(schema: SchemaDescriptor, key: TypeKey): boolean {
  return subtypesOf(schema, key).length > 0;
}

/** Whether a complex type has any property beside `$type`. */
export function hasFields(schema: SchemaDescriptor, key: TypeKey): boolean {
  const { elements, attributes, value, items, any, anyAttribute } = shapeOf(schema, key);
  return elements.length + attributes.length > 0 || value !== undefined || items !== undefined || any || anyAttribute;
}

export function declarationsOf(schema: SchemaDescriptor): Declaration[] {
  return Object.entries(schema.types).flatMap(([key, type]): Declaration[] => {
    if (!isExported(schema, key, type)) return [];
    const own: Declaration = { key, role: 'type', type };
    return hasSubtypes(schema, key) && hasFields(schema, key) ? [own, { key, role: 'fields', type }] : [own];
  });
}

/** The type and its subtypes, less the abstract ones, told apart by `$type`. */
function hierarchy(scope: TypeScope, key: TypeKey): Alternatives {
  const { schema } = scope;
  const family = [key, ...subtypesOf(schema, key)];
  const concrete = family.filter((each) => !(declaredType(schema, each) as ComplexType).abstract);
  return (concrete.length > 0 ? concrete : family).map((each) => {
    const isImplied = each === key && scope.direction === 'input';
    const tag = stringLiteral(typeTag(schema, each));
    const tagged = isImplied ? `{ $type?: ${tag} | undefined }` : `{ $type: ${tag} }`;
    if (!hasFields(schema, each)) return tagged;
    return `(${tagged} & ${scope.declared(each, hasSubtypes(schema, each) ? 'fields' : 'type')})`;
  });
}

function complexBody(scope: TypeScope, key: TypeKey, type: ComplexType): TypeBody {
  const { schema } = scope;
  if (hasSubtypes(schema, key)) return { alternatives: hierarchy(scope, key) };
  const { value } = shapeOf(schema, key);
  if (value !== undefined && isBareValue(schema, key)) return { alternatives: typeExpression(scope, value) };
  const object = objectType(scope, key);
  if (isAnonymous(key) || (type.extends ?? type.restricts) === undefined) return object;
  const tag = member(scope, '$type', [stringLiteral(typeTag(schema, key))], true);
  return { ...object, members: [tag, ...object.members] };
}

export function bodyOf(scope: TypeScope, { key, role, type }: Declaration): TypeBody {
  if (role === 'fields') return objectType(scope, key);
  if (type.kind === 'complex') return complexBody(scope, key, type);
  const literals = enumerationLiterals(scope.schema, type);
  if (!literals) return { alternatives: definition(scope, type, true, [key]) };
  const numbers = literals.filter((each) => /^-?\d+n$/.test(each)).map((each) => Number(each.slice(0, -1)));
  const alsoSent = scope.direction === 'input' ? numbers.filter(Number.isSafeInteger).map(String) : [];
  return { alternatives: [`(typeof ${scope.declared(key, 'values')})[number]`, ...alsoSent] };
}
