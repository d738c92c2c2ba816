import type { Documented } from '../../connector/description/descriptor.js';
import { escapeAttribute, escapeTextLeniently } from '../../connector/xml/escape.js';

export type Attributes = Readonly<Record<string, string | number | boolean | undefined>>;

/** An element of a WSDL. A name with no prefix is in the WSDL namespace. */
export interface XmlNode {
  readonly name: string;
  readonly attributes: Attributes;
  readonly content: readonly XmlNode[] | string;
}

/** Attributes and children that are `undefined` are left out. */
export function node(
  name: string,
  attributes: Attributes = {},
  children: readonly (XmlNode | undefined)[] = [],
): XmlNode {
  return { name, attributes, content: children.filter((child) => child !== undefined) };
}

export function documentation({ doc }: Documented, name = 'documentation'): XmlNode | undefined {
  return doc ? { name, attributes: {}, content: doc } : undefined;
}

export function annotation(documented: Documented): XmlNode | undefined {
  const text = documentation(documented, 'xsd:documentation');
  return text && node('xsd:annotation', {}, [text]);
}

/** `wsdlPrefix` is put before names that have none. */
export function serialize({ name, attributes, content }: XmlNode, wsdlPrefix: string, indent = ''): string {
  const tag = name.includes(':') ? name : wsdlPrefix + name;
  const stated = Object.entries(attributes).filter(([, value]) => value !== undefined);
  const start = `${indent}<${tag}${stated.map(([key, value]) => ` ${key}="${escapeAttribute(String(value))}"`).join('')}`;
  if (content.length === 0) return `${start}/>\n`;
  if (typeof content === 'string') return `${start}>${escapeTextLeniently(content)}</${tag}>\n`;
  return `${start}>\n${content.map((child) => serialize(child, wsdlPrefix, `${indent}  `)).join('')}${indent}</${tag}>\n`;
}
