import { encodingAttribute, statedType } from '../../codec/reading/special-attributes.js';
import { SOAP11_ENCODING, SOAP12_ENCODING, SOAP12_ENVELOPE, XSD } from '../../xml/namespaces.js';
import type { Tag } from '../../xml/tag.js';
import type { XmlElement } from '../../xml/xml-element.js';
import { XmlParser } from '../../xml/xml-parser.js';
import { canonicalize, prefixesOf } from '../canonical.js';
import { elementsOf, type SecuritySettings } from '../envelope-tree.js';
import { quoted, refusal } from '../refusal.js';
import type { SignedPart } from './signed-parts.js';

const QNAME = /^\s*[^\s:]+:[^\s:]+\s*$/;

/** These prefixes need no signed declaration: we give them their usual meaning, and nobody can change that. */
function usualPrefixes(soap: string): string {
  const encoding = soap === SOAP12_ENVELOPE ? SOAP12_ENCODING : SOAP11_ENCODING;
  return Object.entries({ soap, xsd: XSD, xs: XSD, soapenc: encoding, 'SOAP-ENC': encoding, enc: encoding })
    .map(([prefix, namespace]) => ` xmlns:${prefix}="${namespace}"`)
    .join('');
}

/** A value of the element as it came that would name something else in the signed text, where it stands in `signed`. */
function changedName(received: XmlElement, signed: Tag): string | undefined {
  const meaning = (tag: Tag, value: string): string | undefined => tag.scope.resolveName(value.trim())?.namespace;
  const differs = (value: string): boolean => meaning(received, value) !== meaning(signed, value);
  const types = [statedType(received), ...['arrayType', 'itemType'].map((name) => encodingAttribute(received, name))];
  // Other values may be mere text. If one is a QName whose prefix has gone, the codec will say so.
  const others = [...received.attributes.map(({ value }) => value), ...received.children];
  return (
    types.find((value) => value !== undefined && differs(value)) ??
    others.find(
      (value): value is string =>
        typeof value === 'string' &&
        QNAME.test(value) &&
        differs(value) &&
        [received, signed].every((tag) => meaning(tag, value) !== undefined),
    )
  );
}

/** Exclusive canonicalisation drops a declaration that only values use. Reading on without it would lose a subtype. */
function checkNames({ element, canonical }: SignedPart, start: string, settings: SecuritySettings): void {
  const received = elementsOf(element);
  let isEnvelope = true;
  const open = (tag: Tag): void => {
    const name = isEnvelope ? undefined : changedName(received.next().value as XmlElement, tag);
    isEnvelope = false;
    if (name === undefined) return;
    throw refusal(
      `The signature does not cover the namespace of ${quoted(name)} in the element ${quoted(tag.name)}. Have the ` +
        'sender list its prefix in InclusiveNamespaces, or set signature.allowUnsignedPrefixes at the receiver.',
    );
  };
  new XmlParser({ open, text() {}, close() {} }, settings).write(start + canonical);
}

/** A new envelope, of the very text that was signed. */
export function trustedEnvelope(blocks: readonly SignedPart[], body: SignedPart, settings: SecuritySettings): string {
  const start = `<soap:Envelope${usualPrefixes(body.element.namespace)}>`;
  const textOf = (part: SignedPart): string => {
    if (settings['signature.allowUnsignedPrefixes'])
      return canonicalize(part.element, prefixesOf(part.element), settings);
    checkNames(part, start, settings);
    return part.canonical;
  };
  return `${start}<soap:Header>${blocks.map(textOf).join('')}</soap:Header>${textOf(body)}</soap:Envelope>`;
}
