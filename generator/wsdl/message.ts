import type { MessageDescriptor, PartDescriptor } from '../../connector/description/descriptor.js';
import { isXmlName } from '../../connector/xml/escape.js';
import { problem, requiredAttribute } from '../documents/problems.js';
import { attribute, childrenNamed, type SourceElement } from '../documents/source-element.js';
import type { SchemaContext } from '../xsd/schema-context.js';
import { targetNamespaceOf } from '../xsd/schema-syntax.js';
import { headerPart, isVoid, messageOf, partNamed, readDetachedPart, readPart } from './part.js';
import { documentationOf, isEncoded, soapChildren, WSDL_MIME, wsdlChildren } from './wsdl-syntax.js';

export interface MessageSource {
  /** The `input` or `output` in the port type. */
  readonly declared: SourceElement;
  /** Its counterpart in the binding. */
  readonly bound: SourceElement | undefined;
  /** The local name of the element around the parts, in rpc. */
  readonly wrapper: string | undefined;
}

/** The content types of each part that is bound to a MIME part. */
function attachedParts(mimeParts: readonly SourceElement[], message: SourceElement): Map<SourceElement, string[]> {
  const attached = new Map<SourceElement, string[]>();
  const [only, second] = wsdlChildren(message, 'part');
  for (const content of mimeParts
    .flatMap(({ children }) => children)
    .filter(({ namespace }) => namespace === WSDL_MIME)) {
    if (content.name === 'multipartRelated')
      throw problem(content, 'A MIME part that is itself multipart is not supported.');
    const isImplied = only && !second && !content.attributes.has('part');
    const part = isImplied ? only : partNamed(message, requiredAttribute(content, 'part'), content);
    const type = content.name === 'mimeXml' ? 'text/xml' : attribute(content, 'type');
    attached.set(part, [...(attached.get(part) ?? []), ...(type ? [type] : [])]);
  }
  return attached;
}

function withDistinctNames(headers: readonly PartDescriptor[]): PartDescriptor[] {
  const taken = new Set<string>();
  return [...new Map(headers.map((header) => [header.element, header])).values()].map((header) => {
    let { name } = header;
    for (let count = 2; taken.has(name); count++) name = `${header.name}${count}`;
    taken.add(name);
    return { ...header, name };
  });
}

function parameterOrder(declared: SourceElement): string[] {
  const operation = declared.name === 'input' ? declared.parent : undefined;
  return (operation && attribute(operation, 'parameterOrder')?.match(/\S+/g)) ?? [];
}

/** Two parts of one name have a single meaning only where `parameterOrder` tells what the second is called. */
function withoutNamesakes(
  context: SchemaContext,
  parts: PartDescriptor[],
  declared: SourceElement,
  message: SourceElement,
): PartDescriptor[] {
  const names = parts.map(({ name }) => name);
  return parts.map((part, index) => {
    if (names.indexOf(part.name) === index) return part;
    const name = parameterOrder(declared)[index];
    const slip = `Two parts have the name ${part.name}.`;
    if (name === undefined || names.includes(name) || !isXmlName(name)) throw problem(message, slip);
    context.warnings.add(message, `${slip} The second is read as ${name}, as in parameterOrder.`);
    names.push(name);
    return { ...part, name };
  });
}

/** In the SOAP encoding, parameters travel in the order of the signature (SOAP 1.1, 7.1). Literal ones never move. */
function inParameterOrder(parts: PartDescriptor[], declared: SourceElement): PartDescriptor[] {
  const order = parameterOrder(declared);
  const position = ({ name }: PartDescriptor): number => (order.includes(name) ? order.indexOf(name) : order.length);
  return parts.toSorted((a, b) => position(a) - position(b));
}

export function readMessage(context: SchemaContext, { declared, bound, wrapper }: MessageSource): MessageDescriptor {
  const dime = bound?.children.find(({ namespace }) => namespace.includes('/dime/'));
  if (dime) throw problem(dime, 'DIME attachments are not supported.');
  const message = messageOf(context, declared);
  const related = bound ? childrenNamed(bound, WSDL_MIME, 'multipartRelated') : [];
  const mimeParts = related.flatMap((each) => childrenNamed(each, WSDL_MIME, 'part'));
  const [body] = [bound, ...mimeParts].flatMap((holder) => soapChildren(holder, 'body'));
  const attached = attachedParts(mimeParts, message);
  const headerUses = [bound, ...mimeParts]
    .flatMap((holder) => soapChildren(holder, 'header'))
    .map((use) => ({ use, part: headerPart(context, use) }));
  const listed = body?.attributes.has('parts')
    ? (attribute(body, 'parts')?.match(/\S+/g) ?? []).map((name) => partNamed(message, name, body))
    : undefined;

  const read = wsdlChildren(message, 'part').flatMap((part): PartDescriptor[] => {
    const mime = attached.get(part);
    if (mime)
      return [{ name: requiredAttribute(part, 'name'), type: 'mime:Attachment', mime, ...documentationOf(part) }];
    const inBody = listed ? listed.includes(part) : !headerUses.some((header) => header.part === part);
    return inBody && !isVoid(context, part) ? [readPart(context, part, wrapper !== undefined)] : [];
  });
  const parts = withoutNamesakes(context, read, declared, message);
  const headers = withDistinctNames(headerUses.map(({ use, part }) => readDetachedPart(context, part, use)));
  const encoded = isEncoded(body);
  const namespace = (body && attribute(body, 'namespace')) ?? targetNamespaceOf(declared);
  return {
    ...(wrapper !== undefined && { wrapper: context.prefixes.name({ namespace, local: wrapper }) }),
    ...(encoded && { encoded }),
    parts: encoded ? inParameterOrder(parts, declared) : parts,
    ...(headers.length > 0 && { headers }),
  };
}
