import type { PartDescriptor } from '../../connector/description/descriptor.js';
import { localName } from '../../connector/description/names.js';
import { suggestName } from '../../connector/text/nearest-name.js';
import { XSD } from '../../connector/xml/namespaces.js';
import { parseQName, problem, requiredAttribute, wireName } from '../documents/problems.js';
import { attribute, type SourceElement } from '../documents/source-element.js';
import { builtinType } from '../xsd/builtin-names.js';
import { readElement } from '../xsd/element.js';
import type { SchemaContext } from '../xsd/schema-context.js';
import { isNillableByEncoding, referencedType } from '../xsd/type-reference.js';
import { documentationOf, isEncoded, wsdlChildren } from './wsdl-syntax.js';

/** The `message` that an element's attribute of that name refers to. */
export function messageOf(context: SchemaContext, from: SourceElement): SourceElement {
  return context.components.require('message', from, requiredAttribute(from, 'message'));
}

export function partNamed(message: SourceElement, name: string, from: SourceElement): SourceElement {
  const parts = wsdlChildren(message, 'part');
  const part = parts.find((each) => attribute(each, 'name') === name);
  if (part) return part;
  const known = parts.map((each) => attribute(each, 'name') ?? '');
  throw problem(from, `The message ${attribute(message, 'name')} has no part "${name}".${suggestName(name, known)}`);
}

/** The part that a `soap:header` names. Where its message has only one, it cannot mean another. */
export function headerPart(context: SchemaContext, header: SourceElement): SourceElement {
  const message = messageOf(context, header);
  const [only, second] = wsdlChildren(message, 'part');
  if (!only || second || header.attributes.has('part'))
    return partNamed(message, requiredAttribute(header, 'part'), header);
  context.warnings.add(header, '<header> names no part. It is read as the one part of its message.');
  return only;
}

/** PHP's toolkits give a function with no result a part of the type `xsd:void`. */
export function isVoid(context: SchemaContext, part: SourceElement): boolean {
  const type = attribute(part, 'type');
  if (!type?.endsWith(':void') || parseQName(part, type).namespace !== XSD) return false;
  context.warnings.add(part, `A part of the type "${type}" is read as no part.`);
  return true;
}

/** A part with `element` travels as that element, and one with `type` under its own name, in rpc and document alike. */
export function readPart(context: SchemaContext, part: SourceElement, inRpc = false): PartDescriptor {
  const reference = attribute(part, 'element');
  const { components } = context;
  // Only in rpc does this slip have one meaning: in a document it leaves the element's name open.
  const namesType =
    inRpc &&
    reference !== undefined &&
    !components.find('element', part, reference) &&
    (builtinType(parseQName(part, reference)) ?? components.find('type', part, reference)) !== undefined;
  if (namesType) context.warnings.add(part, `"${reference}" names a type, not an element. It is read as type=.`);
  else if (reference !== undefined) {
    const { element, type, nillable, doc } = readElement(context, components.require('element', part, reference));
    const name = requiredAttribute(part, 'name');
    return {
      name,
      element,
      type,
      ...(nillable && { nillable }),
      ...(doc !== undefined && { doc }),
      ...documentationOf(part),
    };
  }
  const type = reference ?? attribute(part, 'type');
  if (type === undefined) throw problem(part, '<part> needs the attribute element or type.');
  return {
    name: wireName(part),
    type: referencedType(context, part, type),
    ...(isNillableByEncoding(part, type) && { nillable: true }),
    ...documentationOf(part),
  };
}

/** A part that a `soap:header` or `soap:fault` puts outside the body's wrapper. It is named for its element. */
export function readDetachedPart(
  context: SchemaContext,
  part: SourceElement,
  use: SourceElement | undefined,
): PartDescriptor {
  const read = readPart(context, part);
  const namespace = (use?.name === 'header' && attribute(use, 'namespace')) || '';
  const element = read.element ?? context.prefixes.name({ namespace, local: read.name });
  return {
    ...read,
    name: localName(element),
    element,
    ...(isEncoded(use) && { encoded: true }),
  };
}
