import type { Output } from '../codec/writing/output.js';
import { wrongType } from '../codec/problems.js';
import { setOwnValue } from '../description/names.js';
import { messageOf } from '../errors/connector-error.js';
import { ValueProblem, within } from '../errors/value-problem.js';
import { suggestName } from '../text/nearest-name.js';
import { SOAP11_ENVELOPE, SOAP12_ENVELOPE, WS_ADDRESSING } from '../xml/namespaces.js';
import { expandedName } from '../xml/scope.js';
import { attributeOf, isTrue, type Tag } from '../xml/tag.js';
import { XmlElement } from '../xml/xml-element.js';
import { findPart, type PartCodec } from './part-codec.js';
import type { ReceivedEnvelope } from './received-envelope.js';

export type HeaderValues = Readonly<Record<string, unknown>>;
export type XmlHeaders = readonly (XmlElement | string)[];

/** Writes declared headers. `standing` ones are a handle's, and are sent only where the operation declares them. */
export function writeHeaders(
  parts: readonly PartCodec[],
  given: HeaderValues | undefined,
  standing: HeaderValues | undefined,
  output: Output,
): string {
  const names = parts.map(({ descriptor }) => descriptor.name);
  const values = new Map([...Object.entries(standing ?? {}), ...Object.entries(given ?? {})]);
  let xml = '';
  let step = '';
  try {
    for (const [name, value] of Object.entries(given ?? {})) {
      step = name;
      if (value === undefined || names.includes(name)) continue;
      throw new ValueProblem(
        `is not a header of this operation; send others as xmlHeaders.${suggestName(name, names)}`,
      );
    }
    for (const part of parts) {
      const value = values.get((step = part.descriptor.name));
      if (value !== undefined) xml += part.write(value, output);
    }
  } catch (error) {
    throw within(within(error, step), 'headers');
  }
  return xml;
}

/** Text is parsed first, so that it cannot break out of the Header. */
export function writeXmlHeaders(headers: XmlHeaders): string {
  const written = headers.map((header, index) => {
    if (header instanceof XmlElement) return header.toString();
    try {
      if (typeof header !== 'string') throw wrongType('an XmlElement or XML text', header);
      return XmlElement.parse(header).toString();
    } catch (error) {
      const problem =
        error instanceof ValueProblem ? error : new ValueProblem(`is not one XML element. ${messageOf(error)}`);
      throw problem.within(index).within('xmlHeaders');
    }
  });
  return written.join('');
}

export function readXmlHeaders(envelope: ReceivedEnvelope): XmlElement[] {
  return envelope.headerBlocks.map((start) => envelope.tape.elementAt(start));
}

/** Unlike a body part, a header is not matched across namespaces: another party may have added one of the same name. */
function declaredHeader(parts: readonly PartCodec[], tag: Tag): PartCodec | undefined {
  const part = parts[findPart(parts, tag)];
  return part && (part.namespace === tag.namespace || part.namespace === '' || tag.namespace === '') ? part : undefined;
}

export function readHeaders(envelope: ReceivedEnvelope, parts: readonly PartCodec[]): Record<string, unknown> {
  const values: Record<string, unknown> = {};
  for (const start of envelope.headerBlocks) {
    const part = declaredHeader(parts, envelope.tape.tagAt(start));
    if (!part) continue;
    try {
      setOwnValue(values, part.descriptor.name, envelope.decode(start, part.field, part.codecs.style.encoded));
    } catch (error) {
      throw within(within(error, part.descriptor.name), 'headers');
    }
  }
  return values;
}

/** The roles in which the last receiver of a message acts (SOAP 1.1 section 4.2.2; SOAP 1.2 part 1, section 2.2). */
const OUR_ROLES = [
  '',
  'http://schemas.xmlsoap.org/soap/actor/next',
  `${SOAP12_ENVELOPE}/role/next`,
  `${SOAP12_ENVELOPE}/role/ultimateReceiver`,
];

/** The first header that we must understand and do not, as `{namespace}local`. */
export function misunderstoodHeader(
  envelope: ReceivedEnvelope,
  declared: readonly PartCodec[],
  understood: readonly string[],
): string | undefined {
  const [namespace, role] = envelope.version === '1.2' ? [SOAP12_ENVELOPE, 'role'] : [SOAP11_ENVELOPE, 'actor'];
  for (const start of envelope.headerBlocks) {
    const tag = envelope.tape.tagAt(start);
    const name = expandedName(tag.namespace, tag.name);
    if (!isTrue(attributeOf(tag, 'mustUnderstand', namespace))) continue;
    if (!OUR_ROLES.includes(attributeOf(tag, role, namespace)?.trim() ?? '')) continue;
    if (tag.namespace !== WS_ADDRESSING && !understood.includes(name) && !declaredHeader(declared, tag)) return name;
  }
  return undefined;
}
