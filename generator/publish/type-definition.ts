import type {
  AttributeDescriptor,
  ComplexType,
  EncodedArrayType,
  Facets,
  ListType,
  Particle,
  TypeDescriptor,
  TypeKey,
} from '../../connector/description/descriptor.js';
import type { Shape } from '../../connector/description/shape.js';
import { annotation, node, type XmlNode } from './xml-node.js';

/** What a type's definition needs of the schema that it stands in. */
export interface DefinitionContext {
  /** The qualified name of a type, which is declared as a result. */
  typeName(key: TypeKey): string;
  /** A reference to something in the SOAP encoding's namespace. */
  encodingName(name: string): string;
  particle(particle: Particle): XmlNode;
  attribute(attribute: AttributeDescriptor): XmlNode;
  /** A value of xsd:QName, given as `{namespace}local`, as it is written. */
  qName(value: string): string;
  /** A complex type with what it inherits; nothing for a built-in type. */
  shape(key: TypeKey): Shape | undefined;
}

const SINGLE_FACETS = [
  'length',
  'minLength',
  'maxLength',
  'minInclusive',
  'minExclusive',
  'maxInclusive',
  'maxExclusive',
  'totalDigits',
  'fractionDigits',
] as const;

function facetNodes(facets: Facets): XmlNode[] {
  return [
    ...(facets.enumeration ?? []).map((value) => node('xsd:enumeration', { value })),
    ...SINGLE_FACETS.filter((name) => name in facets).map((name) => node(`xsd:${name}`, { value: facets[name] })),
  ];
}

function restrictionOf(inner: XmlNode, facets: readonly XmlNode[]): XmlNode {
  return node('xsd:restriction', {}, [node('xsd:simpleType', {}, [inner]), ...facets]);
}

function restriction(base: string, facets: Facets): XmlNode {
  // Patterns in one step are alternatives, so each gets a step of its own.
  const [first, ...others] = (facets.patterns ?? []).map((value) => node('xsd:pattern', { value }));
  const innermost = node('xsd:restriction', { base }, [...facetNodes(facets), first]);
  return others.reduce((inner, pattern) => restrictionOf(inner, [pattern]), innermost);
}

function list(type: ListType, context: DefinitionContext): XmlNode {
  const plain = node('xsd:list', { itemType: context.typeName(type.item) });
  const lengths = facetNodes(type);
  return lengths.length === 0 ? plain : restrictionOf(plain, lengths);
}

function encodedArray(type: EncodedArrayType, context: DefinitionContext): XmlNode {
  const arrayType = `${context.typeName(type.item)}[${','.repeat((type.dimensions ?? 1) - 1)}]`;
  const item: Particle = { element: 'item', type: type.item, min: 0, max: 'unbounded', nillable: true };
  return node('xsd:complexContent', {}, [
    node('xsd:restriction', { base: context.encodingName('Array') }, [
      type.nillable && context.particle({ sequence: [item] }),
      node('xsd:attribute', { ref: context.encodingName('arrayType'), 'wsdl:arrayType': arrayType }),
    ]),
  ]);
}

function complexContent(type: ComplexType, context: DefinitionContext): (XmlNode | undefined)[] {
  const own = type.attributes ?? [];
  // A restriction inherits each attribute that it does not prohibit.
  const dropped = (type.restricts === undefined ? [] : (context.shape(type.restricts)?.attributes ?? []))
    .filter(({ descriptor }) => own.every(({ attribute }) => attribute !== descriptor.attribute))
    .map(({ descriptor: { attribute, type } }) => context.attribute({ attribute, type }));
  const attributes = [
    ...own.map((attribute) => context.attribute(attribute)),
    ...dropped.map((each) => node(each.name, { ...each.attributes, use: 'prohibited' })),
    type.anyAttribute && node('xsd:anyAttribute', { processContents: 'lax' }),
  ];
  const base = type.extends ?? type.restricts;
  const derivation = type.extends === undefined && base !== undefined ? 'xsd:restriction' : 'xsd:extension';
  const inherited = base === undefined ? undefined : context.shape(base)?.value;
  const value = type.value ?? inherited;
  if (value !== undefined) {
    const narrowed = derivation === 'xsd:restriction' && value !== inherited;
    const inner = narrowed ? node('xsd:simpleType', {}, [restriction(context.typeName(value), {})]) : undefined;
    const derived = node(derivation, { base: context.typeName(base ?? value) }, [inner, ...attributes]);
    return [node('xsd:simpleContent', {}, [derived])];
  }
  const content = [type.content?.length ? context.particle({ sequence: type.content }) : undefined, ...attributes];
  if (base === undefined) return content;
  return [node('xsd:complexContent', {}, [node(derivation, { base: context.typeName(base) }, content)])];
}

/** The `simpleType` or `complexType` element of a type. An anonymous one has no `name`. */
export function typeDefinition(type: TypeDescriptor, name: string | undefined, context: DefinitionContext): XmlNode {
  const define = (kind: string, content: XmlNode): XmlNode => node(kind, { name }, [annotation(type), content]);
  switch (type.kind) {
    case 'simple': {
      const names = type.base === 'xsd:QName' ? type.enumeration?.map((value) => context.qName(value)) : undefined;
      return define(
        'xsd:simpleType',
        restriction(context.typeName(type.base), names ? { ...type, enumeration: names } : type),
      );
    }
    case 'list':
      return define('xsd:simpleType', list(type, context));
    case 'union': {
      const memberTypes = type.members.map((member) => context.typeName(member)).join(' ');
      return define('xsd:simpleType', node('xsd:union', { memberTypes }));
    }
    case 'array':
      return define('xsd:complexType', encodedArray(type, context));
    case 'arrayOf':
      return define('xsd:complexType', context.particle({ sequence: [type.item] }));
    case 'complex': {
      const attributes = { name, abstract: name === undefined ? undefined : type.abstract, mixed: type.mixed };
      return node('xsd:complexType', attributes, [annotation(type), ...complexContent(type, context)]);
    }
  }
}
