import { SOAP11_ENCODING, SOAP12_ENCODING, XSI } from '../../xml/namespaces.js';
import { isTrue, type Tag } from '../../xml/tag.js';

/** Toolkits older than XML Schema 1.0 use the namespaces of its drafts. */
export function isInstanceNamespace(namespace: string): boolean {
  return namespace === XSI || /^http:\/\/www\.w3\.org\/(1999|2000\/10)\/XMLSchema-instance$/.test(namespace);
}

export function isEncodingNamespace(namespace: string): boolean {
  return namespace === SOAP11_ENCODING || namespace === SOAP12_ENCODING;
}

export function isNil(tag: Tag): boolean {
  for (const { name, namespace, value } of tag.attributes) {
    if ((name === 'nil' || name === 'null') && isInstanceNamespace(namespace)) return isTrue(value);
  }
  return false;
}

/** The text of `xsi:type`. */
export function statedType(tag: Tag): string | undefined {
  for (const { name, namespace, value } of tag.attributes) {
    if (name === 'type' && isInstanceNamespace(namespace)) return value.trim();
  }
  return undefined;
}

/** An attribute of either SOAP encoding. */
export function encodingAttribute(tag: Tag, wanted: string): string | undefined {
  for (const { name, namespace, value } of tag.attributes) {
    if (name === wanted && isEncodingNamespace(namespace)) return value.trim();
  }
  return undefined;
}

/** The id that an encoded element points to: `href="#id"` in SOAP 1.1, `ref="id"` in 1.2, where PHP adds a `#`. */
export function referenceOf(tag: Tag): string | undefined {
  for (const { name, namespace, value } of tag.attributes) {
    if (name === 'href' && namespace === '' && value.startsWith('#')) return value.slice(1);
    if (name === 'ref' && namespace === SOAP12_ENCODING) return value.startsWith('#') ? value.slice(1) : value;
  }
  return undefined;
}

export function idOf(tag: Tag): string | undefined {
  for (const { name, namespace, value } of tag.attributes) {
    if (name === 'id' && (namespace === '' || namespace === SOAP12_ENCODING)) return value;
  }
  return undefined;
}
