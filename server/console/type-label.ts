import type { Facets, SchemaDescriptor, TypeKey } from '../../connector/description/descriptor.js';
import { declaredType, isAnonymous, localName } from '../../connector/description/names.js';

const BUILTIN_LABELS: Readonly<Record<string, string>> = {
  'ie:INFOENGINE_COLLECTION': 'GroupCollection',
  'ie:CollectionXml': 'GroupCollection',
  'ie:INFOENGINE_GROUP': 'Group',
  'ie:INFOENGINE_ELEMENT': 'GroupElement',
  'ie:INFOENGINE_ATTRIBUTE': 'GroupAttribute',
  'xml:Element': 'XML',
};

const FACET_SIGNS = [
  ['minInclusive', '≥'],
  ['minExclusive', '>'],
  ['maxInclusive', '≤'],
  ['maxExclusive', '<'],
  ['length', 'length'],
  ['minLength', 'length ≥'],
  ['maxLength', 'length ≤'],
  ['totalDigits', 'digits ≤'],
  ['fractionDigits', 'decimals ≤'],
] as const satisfies readonly (readonly [keyof Facets, string])[];

/** A type in a few words, such as `Part[]` or `int, ≥ 1, ≤ 50`. `open` holds the array types on the way here. */
export function typeLabel(schema: SchemaDescriptor, key: TypeKey, open: readonly TypeKey[] = []): string {
  const type = declaredType(schema, key);
  const name = isAnonymous(key) ? 'object' : localName(key);
  if (!type) return BUILTIN_LABELS[key] ?? name;
  if (type.kind === 'complex' || open.includes(key)) return name;
  const inner = (other: TypeKey): string => typeLabel(schema, other, [...open, key]);
  switch (type.kind) {
    case 'union':
      return [...new Set(type.members.map(inner))].join(' | ');
    case 'list':
      return `${inner(type.item)}[]`;
    case 'array':
      return inner(type.item) + '[]'.repeat(type.dimensions ?? 1);
    case 'arrayOf':
      return `${inner(type.item.type)}[]`;
    case 'simple': {
      if (type.enumeration && !isAnonymous(key)) return name;
      const facets = FACET_SIGNS.flatMap(([facet, sign]) =>
        type[facet] === undefined ? [] : `${sign} ${type[facet]}`,
      );
      return [inner(type.base), ...(open.length === 0 ? facets : [])].join(', ');
    }
  }
}
