import { isEncodingNamespace } from '../../connector/codec/reading/special-attributes.js';
import type { TypeKey } from '../../connector/description/descriptor.js';
import { XSD } from '../../connector/xml/namespaces.js';
import { parseQName, problem } from '../documents/problems.js';
import { attribute, type SourceElement } from '../documents/source-element.js';
import { builtinType, XSD_TYPE_NAMES } from './builtin-names.js';
import type { SchemaContext } from './schema-context.js';
import { strayAttribute } from './schema-slips.js';

/** Types that PHP's toolkits write into the namespace of XML Schema, by their names in lower case. */
const PHP_TYPES = new Map([
  ['array', 'soapenc:Array'],
  ['struct', 'xsd:anyType'],
  ['bool', 'xsd:boolean'],
]);

/** The type of the element that a reference names, where the reference should have named a type. */
function typeOfElement(context: SchemaContext, from: SourceElement, reference: string): TypeKey | undefined {
  const element = context.components.find('element', from, reference);
  if (!element || element === from) return undefined;
  const named = attribute(element, 'type');
  const inline = inlineType(context, element);
  const key = named === undefined ? (inline ?? 'xsd:anyType') : declaredOrBuiltin(context, element, named);
  if (key) context.warnings.add(from, `"${reference}" names an element, not a type. The element's type is used.`);
  return key;
}

/** A built-in type named with no prefix, or in the wrong case. */
function misspeltBuiltin(context: SchemaContext, from: SourceElement, reference: string): TypeKey | undefined {
  const { namespace, local } = parseQName(from, reference);
  if (namespace !== XSD && reference.includes(':')) return undefined;
  const meant = namespace === XSD ? PHP_TYPES.get(local.toLowerCase()) : undefined;
  if (meant !== undefined) {
    context.warnings.add(from, `"${reference}" is read as ${meant}.`);
    return meant;
  }
  const name = XSD_TYPE_NAMES.find((each) =>
    namespace === XSD ? each.toLowerCase() === local.toLowerCase() : each === local,
  );
  if (name === undefined) return undefined;
  context.warnings.add(from, `"${reference}" is read as the built-in type xsd:${name}.`);
  return `xsd:${name}`;
}

function declaredOrBuiltin(context: SchemaContext, from: SourceElement, reference: string): TypeKey | undefined {
  const builtin = builtinType(parseQName(from, reference));
  if (builtin !== undefined) return builtin;
  const declaration = context.components.find('type', from, reference);
  return declaration && context.keyOf(declaration);
}

/** The type that a `type`, `base` or like attribute of `from` names. */
export function referencedType(context: SchemaContext, from: SourceElement, reference: string): TypeKey {
  const key =
    declaredOrBuiltin(context, from, reference) ??
    typeOfElement(context, from, reference) ??
    misspeltBuiltin(context, from, reference);
  if (key === undefined) throw context.components.missing('type', from, reference);
  return key;
}

function inlineType(context: SchemaContext, holder: SourceElement): TypeKey | undefined {
  const inline = holder.children.find(({ name }) => name === 'complexType' || name === 'simpleType');
  return inline && context.keyOf(inline);
}

/** The type that `holder` names in an attribute or declares as its child. */
export function statedType(context: SchemaContext, holder: SourceElement, attributeName: string): TypeKey | undefined {
  const reference = attribute(holder, attributeName);
  const inline = inlineType(context, holder);
  const stray = reference === undefined && inline === undefined ? strayAttribute(holder) : undefined;
  if (stray !== undefined)
    throw problem(holder, `<${holder.name}> has no ${attributeName}=, but the unknown ${stray}=.`);
  if (reference === undefined) return inline;
  if (inline !== undefined) throw problem(holder, `<${holder.name}> has both ${attributeName}= and a type of its own.`);
  return referencedType(context, holder, reference);
}

/** `soapenc:string` and its kin differ from the types of XML Schema only in that they may be nil. */
export function isNillableByEncoding(from: SourceElement, reference = attribute(from, 'type')): boolean {
  if (reference === undefined) return false;
  const { namespace, local } = parseQName(from, reference);
  return isEncodingNamespace(namespace) && local !== 'Array';
}
