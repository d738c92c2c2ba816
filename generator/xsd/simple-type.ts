import { BUILTIN_TYPES } from '../../connector/description/builtin-types.js';
import type { ListType, SimpleType, TypeKey, UnionType } from '../../connector/description/descriptor.js';
import { XMIME } from '../../connector/xml/namespaces.js';
import { problem } from '../documents/problems.js';
import { attribute, type SourceElement } from '../documents/source-element.js';
import { XMIME_DRAFT } from './builtin-names.js';
import { FACET_NAMES, fitsType, readFacets, statedValue } from './facets.js';
import type { SchemaContext } from './schema-context.js';
import { annotationOf, contentOf } from './schema-syntax.js';
import { referencedType, statedType } from './type-reference.js';

type Simple = SimpleType | ListType | UnionType;

export function isSimple(context: SchemaContext, key: TypeKey): boolean {
  if (BUILTIN_TYPES.has(key)) return /^(xsd:(?!anyType)|mime:(swaRef|binary))/.test(key);
  return context.declarationOf(key)?.name !== 'complexType';
}

/** Checks a type that stands where only text can: in an attribute, a list, a union or a restriction. */
export function requireSimple(context: SchemaContext, from: SourceElement, key: TypeKey | undefined): TypeKey {
  if (key === undefined) throw problem(from, `<${from.name}> names no type.`);
  if (key === 'xsd:anyType') return 'xsd:anySimpleType';
  if (!isSimple(context, key)) throw problem(from, `<${from.name}> needs a simple type, and ${key} is not one.`);
  return key;
}

/** The built-in type at the root of a restriction; any other type is its own root. */
export function rootOf(context: SchemaContext, key: TypeKey): TypeKey {
  const type = isSimple(context, key) ? context.read(key) : undefined;
  return type?.kind === 'simple' ? type.base : key;
}

export function expectsContentTypes({ attributes }: SourceElement): boolean {
  return [XMIME, XMIME_DRAFT].some((namespace) => attributes.has(`{${namespace}}expectedContentTypes`));
}

/** The `default` or `fixed` value of an element or attribute. */
export function valueConstraint(
  context: SchemaContext,
  declaration: SourceElement,
  type: TypeKey,
): { default?: string; fixed?: string } {
  const name = declaration.attributes.has('fixed') ? 'fixed' : 'default';
  const text = declaration.attributes.get(name);
  if (text === undefined) return {};
  const root = rootOf(context, type);
  if (name === 'default' && !fitsType(text, root)) {
    context.warnings.add(declaration, `The default ${JSON.stringify(text)} is not a value of ${root}, and is ignored.`);
    return {};
  }
  return { [name]: statedValue(declaration, text, root) };
}

/** A simple type narrowed by the facets among `elements`. */
export function restrict(context: SchemaContext, base: TypeKey, elements: readonly SourceElement[]): Simple {
  const { doc, ...type } = (context.read(base) as Simple | undefined) ?? { kind: 'simple', base };
  if (type.kind === 'simple') return { ...type, ...readFacets(elements, type.base, type) };
  const { enumeration, length, minLength, maxLength } = readFacets(elements, 'xsd:token', {});
  if (type.kind === 'union') return enumeration ? { kind: 'simple', base: 'xsd:string', enumeration } : type;
  return {
    ...type,
    ...(length !== undefined && { length }),
    ...(minLength !== undefined && { minLength }),
    ...(maxLength !== undefined && { maxLength }),
  };
}

function readUnion(context: SchemaContext, union: SourceElement): UnionType {
  const named = attribute(union, 'memberTypes')?.match(/\S+/g) ?? [];
  const members = [
    ...named.map((reference) => referencedType(context, union, reference)),
    ...contentOf(union, ['simpleType']).map((inline) => context.keyOf(inline)),
  ];
  if (members.length === 0) throw problem(union, '<union> names no type.');
  return { kind: 'union', members: members.map((member) => requireSimple(context, union, member)) };
}

function readDerivation(context: SchemaContext, derivation: SourceElement): Simple {
  if (derivation.name === 'union') return readUnion(context, derivation);
  const isList = derivation.name === 'list' || attribute(derivation, 'derivedBy') === 'list';
  const stated = statedType(context, derivation, derivation.name === 'list' ? 'itemType' : 'base');
  const base = requireSimple(context, derivation, stated);
  if (!isList) return restrict(context, base, contentOf(derivation, ['simpleType', ...FACET_NAMES]));
  if (context.read(base)?.kind === 'list') throw problem(derivation, 'The items of a list cannot be lists.');
  return { kind: 'list', item: base };
}

export function readSimpleType(context: SchemaContext, declaration: SourceElement): Simple {
  // In the 1999 draft a simpleType names its base itself.
  const [derivation] = declaration.attributes.has('base')
    ? [declaration]
    : contentOf(declaration, ['restriction', 'list', 'union']);
  if (!derivation) throw problem(declaration, '<simpleType> needs a restriction, list or union.');
  const type = readDerivation(context, derivation);
  const isAttachment = type.kind === 'simple' && type.base === 'xsd:base64Binary' && expectsContentTypes(declaration);
  return { ...(isAttachment ? { kind: 'simple', base: 'mime:binary' } : type), ...annotationOf(declaration) };
}
