import {
  APACHE_SOAP,
  SOAP11_ENCODING,
  SOAP12_ENCODING,
  SWA_REF,
  XMIME,
  XML,
  XSD,
} from '../../connector/xml/namespaces.js';
import { parseDocument } from '../documents/parse-document.js';
import type { SourceElement } from '../documents/source-element.js';
import { WSDL } from '../wsdl/wsdl-syntax.js';
import { XMIME_DRAFT } from './builtin-names.js';

function xmimeType(name: string): string {
  return `<complexType name="${name}"><simpleContent>
    <extension base="${name}"><attribute ref="self:contentType"/></extension>
  </simpleContent></complexType>`;
}

const XMIME_DECLARATIONS = `
  <attribute name="contentType" type="string"/>
  <attribute name="expectedContentTypes" type="string"/>
  ${xmimeType('base64Binary')}${xmimeType('hexBinary')}`;

/** The codec writes the encoding's own attributes, so these groups add no property. */
const ENCODING_DECLARATIONS = '<attributeGroup name="commonAttributes"/><attributeGroup name="arrayAttributes"/>';

/** What schemas use from these namespaces, beside the types in builtin-names.ts. None is ever fetched. */
const DECLARATIONS = new Map([
  [XSD, '<element name="schema" type="schema"/>'],
  [WSDL, ''],
  [
    XML,
    `<attribute name="lang" type="string"/>
    <attribute name="space" type="NCName"/>
    <attribute name="base" type="anyURI"/>
    <attribute name="id" type="ID"/>
    <attributeGroup name="specialAttrs">
      <attribute ref="xml:base"/><attribute ref="xml:lang"/><attribute ref="xml:space"/><attribute ref="xml:id"/>
    </attributeGroup>`,
  ],
  [SOAP11_ENCODING, `${ENCODING_DECLARATIONS}<element name="Array" type="self:Array"/>`],
  [SOAP12_ENCODING, ENCODING_DECLARATIONS],
  [XMIME, XMIME_DECLARATIONS],
  [XMIME_DRAFT, XMIME_DECLARATIONS],
  [SWA_REF, ''],
  [
    APACHE_SOAP,
    `<complexType name="Vector">
      <sequence><element name="item" type="anyType" minOccurs="0" maxOccurs="unbounded"/></sequence>
    </complexType>`,
  ],
]);

export function isBuiltinNamespace(namespace: string): boolean {
  return DECLARATIONS.has(namespace);
}

export function builtinSchemas(): SourceElement[] {
  return [...DECLARATIONS].map(([namespace, declarations]) => {
    const self = namespace === XML ? '' : `xmlns:self="${namespace}"`;
    const text = `<schema xmlns="${XSD}" ${self} targetNamespace="${namespace}">${declarations}</schema>`;
    return parseDocument(text, namespace);
  });
}
