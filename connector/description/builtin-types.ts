import { APACHE_SOAP, IE_RPC, SOAP11_ENCODING, XMIME, XML, XSD } from '../xml/namespaces.js';
import type { SchemaDescriptor, TypeKey } from './descriptor.js';

/** Prefixes with one meaning in every descriptor. */
export const RESERVED_PREFIXES: Readonly<Record<string, string>> = {
  xsd: XSD,
  xml: XML,
  soapenc: SOAP11_ENCODING,
  apache: APACHE_SOAP,
  ie: IE_RPC,
  mime: XMIME,
};

/** Prefixes that envelopes declare for themselves, so a descriptor may not. */
export const ENVELOPE_PREFIXES: readonly string[] = ['soap', 'xsi', 'xop', 'xmlns', 'wsa', 'rpc'];

/** How a built-in type appears in TypeScript. `any` is `AnyValue`; `strings` is `string[]`. */
export type ValueKind =
  | 'string'
  | 'strings'
  | 'boolean'
  | 'number'
  | 'bigint'
  | 'Date'
  | 'Uint8Array'
  | 'Attachment'
  | 'XmlElement'
  | 'any'
  | 'anyArray'
  | 'Map'
  | 'Group'
  | 'GroupCollection'
  | 'GroupElement'
  | 'GroupAttribute';

/** The least and greatest value of each integer type; `undefined` where there is none. */
export const INTEGER_RANGES: Readonly<Record<TypeKey, readonly [bigint | undefined, bigint | undefined]>> = {
  'xsd:byte': [-128n, 127n],
  'xsd:short': [-32768n, 32767n],
  'xsd:int': [-(2n ** 31n), 2n ** 31n - 1n],
  'xsd:long': [-(2n ** 63n), 2n ** 63n - 1n],
  'xsd:unsignedByte': [0n, 255n],
  'xsd:unsignedShort': [0n, 65535n],
  'xsd:unsignedInt': [0n, 2n ** 32n - 1n],
  'xsd:unsignedLong': [0n, 2n ** 64n - 1n],
  'xsd:integer': [undefined, undefined],
  'xsd:nonNegativeInteger': [0n, undefined],
  'xsd:positiveInteger': [1n, undefined],
  'xsd:nonPositiveInteger': [undefined, 0n],
  'xsd:negativeInteger': [undefined, -1n],
};

function xsd(names: string, kind: ValueKind): [TypeKey, ValueKind][] {
  return names.split(' ').map((name) => [`xsd:${name}`, kind]);
}

export const BUILTIN_TYPES: ReadonlyMap<TypeKey, ValueKind> = new Map<TypeKey, ValueKind>([
  ...xsd('string normalizedString token language Name NCName NMTOKEN ID IDREF ENTITY NOTATION', 'string'),
  ...xsd('anyURI anySimpleType QName decimal date time duration gYear gYearMonth gMonth gMonthDay gDay', 'string'),
  ...xsd('NMTOKENS IDREFS ENTITIES', 'strings'),
  ...xsd('boolean', 'boolean'),
  ...xsd('byte short int unsignedByte unsignedShort unsignedInt float double', 'number'),
  ...xsd('long unsignedLong integer nonNegativeInteger positiveInteger nonPositiveInteger negativeInteger', 'bigint'),
  ...xsd('dateTime', 'Date'),
  ...xsd('base64Binary hexBinary', 'Uint8Array'),
  ...xsd('anyType', 'any'),
  // Always an XML value, whatever its xsi:type: `xsd:schema` and Apache's Element and Document.
  ['xml:Element', 'XmlElement'],
  ['soapenc:Array', 'anyArray'],
  ['apache:Map', 'Map'],
  // A MIME part, bound in the WSDL or pointed to by `href` (Apache's DataHandler).
  ['mime:Attachment', 'Attachment'],
  ['mime:swaRef', 'Attachment'],
  // base64Binary marked with xmime:expectedContentTypes.
  ['mime:binary', 'Attachment'],
  // xmime:base64Binary, which also carries an xmime:contentType attribute.
  ['mime:base64Binary', 'Attachment'],
  ['ie:INFOENGINE_COLLECTION', 'GroupCollection'],
  ['ie:INFOENGINE_GROUP', 'Group'],
  ['ie:INFOENGINE_ELEMENT', 'GroupElement'],
  ['ie:INFOENGINE_ATTRIBUTE', 'GroupAttribute'],
  // A string that holds group XML: the `Collection` part of `IEResponse`.
  ['ie:CollectionXml', 'GroupCollection'],
]);

/** How a built-in type appears under a schema's options. Attributes and list items are never attachments. */
export function builtinKind(schema: SchemaDescriptor, key: TypeKey, inElement = true): ValueKind | undefined {
  if (key === 'xsd:dateTime' && schema.dates === 'string') return 'string';
  if (key === 'xsd:base64Binary' && schema.binary === 'attachment' && inElement) return 'Attachment';
  return BUILTIN_TYPES.get(key);
}
