import { isEncodingNamespace } from '../../connector/codec/reading/special-attributes.js';
import { BUILTIN_TYPES } from '../../connector/description/builtin-types.js';
import type { TypeKey } from '../../connector/description/descriptor.js';
import { APACHE_SOAP, IE_DOCUMENT, IE_RPC, SWA_REF, XMIME, XSD } from '../../connector/xml/namespaces.js';
import type { QName } from '../documents/source-element.js';

export const XMIME_DRAFT = 'http://www.w3.org/2004/11/xmlmime';

/** Names from the drafts of XML Schema, from its version 1.1, and from the SOAP encoding. */
const XSD_SYNONYMS = new Map([
  ['ur-type', 'xsd:anyType'],
  ['timeInstant', 'xsd:dateTime'],
  ['timeDuration', 'xsd:duration'],
  ['year', 'xsd:gYear'],
  ['month', 'xsd:gYearMonth'],
  ['uriReference', 'xsd:anyURI'],
  ['CDATA', 'xsd:normalizedString'],
  ['binary', 'xsd:base64Binary'],
  ['base64', 'xsd:base64Binary'],
  ['anyAtomicType', 'xsd:anySimpleType'],
  ['dateTimeStamp', 'xsd:dateTime'],
  ['dayTimeDuration', 'xsd:duration'],
  ['yearMonthDuration', 'xsd:duration'],
  ['schema', 'xml:Element'],
]);

const APACHE_TYPES = new Map([
  ['Map', 'apache:Map'],
  ['Element', 'xml:Element'],
  ['Document', 'xml:Element'],
  ...['DataHandler', 'Image', 'PlainText', 'Source', 'Multipart', 'octet-stream'].map(
    (name) => [name, 'mime:Attachment'] as const,
  ),
]);

export const XSD_TYPE_NAMES = [...BUILTIN_TYPES.keys()].flatMap((key) => (key.startsWith('xsd:') ? key.slice(4) : []));

export function isInfoEngineNamespace(namespace: string): boolean {
  return namespace.startsWith(IE_RPC) || namespace.startsWith(IE_DOCUMENT);
}

function known(key: TypeKey): TypeKey | undefined {
  return BUILTIN_TYPES.has(key) ? key : undefined;
}

/** The built-in type that a name stands for. It wins over a declaration of the same name. */
export function builtinType({ namespace, local }: QName): TypeKey | undefined {
  if (isEncodingNamespace(namespace)) {
    if (local === 'Array') return 'soapenc:Array';
    return local === 'Struct' ? 'xsd:anyType' : builtinType({ namespace: XSD, local });
  }
  if (namespace === XSD) return known(`xsd:${local}`) ?? XSD_SYNONYMS.get(local);
  if (namespace === APACHE_SOAP) return APACHE_TYPES.get(local);
  if (namespace === XMIME && local === 'base64Binary') return 'mime:base64Binary';
  if (namespace === SWA_REF && local === 'swaRef') return 'mime:swaRef';
  return isInfoEngineNamespace(namespace) && local.startsWith('INFOENGINE_') ? known(`ie:${local}`) : undefined;
}
