import { maxOccurs, simplify } from '../../connector/description/content-model.js';
import type {
  AttributeDescriptor,
  ComplexType,
  TypeDescriptor,
  TypeKey,
  WrappedArrayType,
} from '../../connector/description/descriptor.js';
import { isTrue, problem, requiredAttribute } from '../documents/problems.js';
import { attribute, type SourceElement } from '../documents/source-element.js';
import { ATTRIBUTE_NAMES, readAttributes } from './attributes.js';
import { readEncodedArray } from './encoded-array.js';
import { FACET_NAMES } from './facets.js';
import { PARTICLE_NAMES, readContent } from './particle.js';
import type { SchemaContext } from './schema-context.js';
import { annotationOf, contentOf, isTopLevel } from './schema-syntax.js';
import { expectsContentTypes, isSimple, restrict } from './simple-type.js';
import { referencedType } from './type-reference.js';

const BODY_NAMES = [...PARTICLE_NAMES, ...ATTRIBUTE_NAMES];
const DERIVATIONS = ['extension', 'restriction'];
const CONTENT_TYPE: AttributeDescriptor = { attribute: 'mime:contentType', type: 'xsd:string' };

/** The `extension` or `restriction` of a complex type. In the 1999 draft the type names its base itself. */
export function derivationOf(declaration: SourceElement): SourceElement | undefined {
  if (declaration.attributes.has('base')) return declaration;
  const children = contentOf(declaration, ['simpleContent', 'complexContent', ...DERIVATIONS, ...BODY_NAMES]);
  const holder = children.find(({ name }) => !BODY_NAMES.includes(name));
  if (!holder) return undefined;
  const [derivation, other] = [
    ...(DERIVATIONS.includes(holder.name) ? [holder] : contentOf(holder, DERIVATIONS)),
    ...children.filter((each) => each !== holder),
  ];
  if (other) throw problem(other, `<${other.name}> must stand inside the extension or restriction.`);
  if (!derivation) throw problem(holder, `<${holder.name}> needs an extension or restriction.`);
  return derivation;
}

/** A type and those that it extends, the base first. */
function chainOf(context: SchemaContext, key: TypeKey | undefined): ComplexType[] {
  const type = key === undefined ? undefined : context.read(key);
  return type?.kind === 'complex' ? [...chainOf(context, type.extends), type] : [];
}

function readBody(
  context: SchemaContext,
  elements: readonly SourceElement[],
  inherited: readonly AttributeDescriptor[] = [],
): ComplexType {
  const content = readContent(context, elements);
  const { uses, anyAttribute } = readAttributes(context, elements);
  const merged = new Map([...inherited.map((each) => [each.attribute, each] as const), ...uses]);
  const attributes = [...merged.values()].filter((each) => each !== undefined);
  return {
    kind: 'complex',
    ...(content.length > 0 && { content }),
    ...(attributes.length > 0 && { attributes }),
    ...(anyAttribute && { anyAttribute }),
  };
}

/** The type of the text in simple content, narrowed by any facets. */
function valueOf(context: SchemaContext, derivation: SourceElement, elements: SourceElement[], base: TypeKey): TypeKey {
  const inline = elements.find(({ name }) => name === 'simpleType');
  const value = inline ? context.keyOf(inline) : base;
  if (elements.some(({ name }) => PARTICLE_NAMES.includes(name))) {
    throw problem(derivation, `The base holds text of the type ${base}, so the type cannot have child elements.`);
  }
  const isNarrowed = elements.some(({ name }) => FACET_NAMES.includes(name));
  return isNarrowed ? context.define(derivation, restrict(context, value, elements)) : value;
}

/** A redefinition takes its original's place, so the original's parts become its own. */
function overOriginal(original: ComplexType, type: ComplexType): ComplexType {
  const { extends: extended, restricts, ...own } = type;
  if (extended === undefined) {
    const base = original.extends ?? original.restricts;
    return { ...own, ...(base !== undefined && { restricts: base }) };
  }
  const content = [...(original.content ?? []), ...(own.content ?? [])];
  const attributes = [...(original.attributes ?? []), ...(own.attributes ?? [])];
  const { abstract, ...inherited } = original;
  return { ...inherited, ...own, ...(content.length > 0 && { content }), ...(attributes.length > 0 && { attributes }) };
}

function deriveFromComplex(
  context: SchemaContext,
  derivation: SourceElement,
  elements: SourceElement[],
  base: TypeKey,
): ComplexType {
  const chain = chainOf(context, base);
  const value = chain.findLast((each) => each.value !== undefined)?.value;
  if ((attribute(derivation, 'derivedBy') ?? derivation.name) !== 'restriction') {
    if (value !== undefined) valueOf(context, derivation, elements, value);
    return { ...{ kind: 'complex', extends: base }, ...readBody(context, elements) };
  }
  const body = readBody(
    context,
    elements,
    chain.flatMap((each) => each.attributes ?? []),
  );
  const hasValue = value !== undefined || derivation.parent?.name === 'simpleContent';
  const own = hasValue && { value: valueOf(context, derivation, elements, value ?? 'xsd:string') };
  return { ...{ kind: 'complex', restricts: base }, ...own, ...body };
}

function readDerived(context: SchemaContext, declaration: SourceElement, derivation: SourceElement): TypeDescriptor {
  const base = referencedType(context, derivation, requiredAttribute(derivation, 'base'));
  const elements = contentOf(derivation, [...BODY_NAMES, ...FACET_NAMES, 'simpleType']);
  const baseType = context.read(base);
  if (base === 'soapenc:Array') return readEncodedArray(context, elements, undefined);
  if (baseType?.kind === 'array') return readEncodedArray(context, elements, baseType);
  if (base === 'mime:base64Binary') return { ...readBody(context, elements, [CONTENT_TYPE]), value: 'mime:binary' };
  if (base === 'xsd:anyType' && derivation.parent?.name !== 'simpleContent') return readBody(context, elements);
  if (base === 'xsd:anyType' || isSimple(context, base)) {
    const isAttachment =
      base === 'xsd:base64Binary' &&
      [declaration, declaration.parent].some((each) => each && expectsContentTypes(each));
    const text = isAttachment ? 'mime:binary' : base === 'xsd:anyType' ? 'xsd:anySimpleType' : base;
    return { ...readBody(context, elements), value: valueOf(context, derivation, elements, text) };
  }
  const baseDeclaration = context.declarationOf(base);
  if (baseType?.kind !== 'complex' || !baseDeclaration)
    throw problem(derivation, `Deriving from ${base} is not supported.`);
  const type = deriveFromComplex(context, derivation, elements, base);
  return context.components.isRedefined(baseDeclaration) ? overOriginal(baseType, type) : type;
}

function asWrappedArray(
  context: SchemaContext,
  declaration: SourceElement,
  type: ComplexType,
): WrappedArrayType | undefined {
  if (!isTopLevel(declaration) || !attribute(declaration, 'name')?.startsWith('ArrayOf')) return undefined;
  const { kind, content = [], ...others } = type;
  const [item, second] = simplify(content);
  if (!item || second || !('element' in item) || maxOccurs(item) < 2 || Object.keys(others).length > 0)
    return undefined;
  const isBase = context.derivedFrom(declaration).length > 0 || context.components.isRedefined(declaration);
  return isBase ? undefined : { kind: 'arrayOf', item };
}

export function readComplexType(context: SchemaContext, declaration: SourceElement): TypeDescriptor {
  const derivation = derivationOf(declaration);
  const read = derivation
    ? readDerived(context, declaration, derivation)
    : readBody(context, contentOf(declaration, BODY_NAMES));
  if (read.kind !== 'complex') return { ...read, ...annotationOf(declaration) };
  const mixed = [declaration, ...declaration.children].some((each) => isTrue(each, 'mixed'));
  const type = {
    ...read,
    ...(isTrue(declaration, 'abstract') && { abstract: true as const }),
    ...(mixed && { mixed }),
  };
  return { ...(asWrappedArray(context, declaration, type) ?? type), ...annotationOf(declaration) };
}
