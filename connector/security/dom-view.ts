// As much of a DOM as xml-crypto's canonicaliser reads. A real one takes several times the memory, and its parser could
// read a message otherwise than ours. This relies on what the library touches, so package.json pins its version.
import type { Tag, XmlAttribute } from '../xml/tag.js';

export interface AttributeView {
  readonly name: string;
  readonly prefix: string;
  readonly localName: string;
  readonly namespaceURI: string;
  readonly value: string;
}

function qualified({ prefix, name }: Pick<Tag, 'prefix' | 'name'>): string {
  return prefix ? `${prefix}:${name}` : name;
}

export function attributeView(attribute: XmlAttribute): AttributeView {
  const { prefix, name: localName, namespace: namespaceURI, value } = attribute;
  return { name: qualified(attribute), prefix, localName, namespaceURI, value };
}

export function declarationView(prefix: string, value: string): AttributeView {
  const namespace = 'http://www.w3.org/2000/xmlns/';
  return attributeView({ prefix: prefix && 'xmlns', name: prefix || 'xmlns', namespace, value });
}

/** The library takes it for text by its `data`, which is never empty. */
export class TextView {
  readonly data: string;

  constructor(data: string) {
    this.data = data;
  }
}

export class ElementView {
  readonly nodeType = 1;
  readonly nodeName: string;
  readonly prefix: string;
  readonly namespaceURI: string;
  readonly attributes: readonly AttributeView[];
  readonly childNodes: readonly (ElementView | TextView)[];

  constructor(tag: Tag, attributes: readonly AttributeView[], childNodes: readonly (ElementView | TextView)[]) {
    this.nodeName = qualified(tag);
    this.prefix = tag.prefix;
    this.namespaceURI = tag.namespace;
    this.attributes = attributes;
    this.childNodes = childNodes;
  }

  get tagName(): string {
    return this.nodeName;
  }

  getAttributeNode(name: string): AttributeView | undefined {
    return this.attributes.find((attribute) => attribute.name === name);
  }

  // The library tells a node by these two, and calls neither.
  appendChild(): void {}
  removeChild(): void {}
}
