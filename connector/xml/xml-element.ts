import { limitKeys } from '../configuration/keys/limit-keys.js';
import { ConnectorError } from '../errors/connector-error.js';
import type { Scope } from './scope.js';
import { serialize } from './serialize.js';
import { attributeOf, type Tag, type XmlAttribute, type XmlHandler } from './tag.js';
import { XmlParser } from './xml-parser.js';
import { evaluateXPath, type XPathResult } from './xpath.js';

const DEFAULT_LIMITS = {
  'limits.nodes': limitKeys['limits.nodes'].default,
  'limits.depth': limitKeys['limits.depth'].default,
  'limits.attributes': limitKeys['limits.attributes'].default,
};

/** XML that no schema type describes: a wildcard's content, an undeclared header, a fault's detail. It never changes. */
export class XmlElement {
  /** Empty for none. */
  readonly namespace: string;
  /** The local name. */
  readonly name: string;
  /** Without namespace declarations. */
  readonly attributes: readonly XmlAttribute[];
  /** Elements and text, in document order. Comments are dropped. */
  readonly children: readonly (XmlElement | string)[];
  readonly #prefix: string;
  readonly #scope: Scope;

  /** @internal Programs use `XmlElement.parse`. */
  constructor(tag: Tag, children: readonly (XmlElement | string)[]) {
    this.namespace = tag.namespace;
    this.name = tag.name;
    this.attributes = tag.attributes;
    this.children = children;
    this.#prefix = tag.prefix;
    this.#scope = tag.scope;
  }

  static parse(xml: string): XmlElement {
    const builder = new XmlBuilder();
    const parser = new XmlParser(builder, DEFAULT_LIMITS);
    parser.write(xml);
    parser.end();
    return builder.result;
  }

  /** @internal */
  get prefix(): string {
    return this.#prefix;
  }

  /** @internal */
  get scope(): Scope {
    return this.#scope;
  }

  get elements(): XmlElement[] {
    return this.children.filter((child) => typeof child !== 'string');
  }

  /** All text within, at any depth. */
  get text(): string {
    return this.children.map((child) => (typeof child === 'string' ? child : child.text)).join('');
  }

  attribute(name: string, namespace = ''): string | undefined {
    return attributeOf(this, name, namespace);
  }

  /** The first child of that local name: in any namespace, unless one is given. */
  child(name: string, namespace?: string): XmlElement | undefined {
    return this.elements.find((each) => each.name === name && (namespace ?? each.namespace) === each.namespace);
  }

  /**
   * Evaluates XPath 1.0 with this element as the context node, and as the root element of its document. Prefixes are
   * those given, then those in force here. Elements come back as elements, other nodes as their text.
   */
  evaluate(xpath: string, namespaces?: Readonly<Record<string, string>>): XPathResult {
    return evaluateXPath(this, xpath, namespaces);
  }

  /** The elements that an XPath finds. */
  select(xpath: string, namespaces?: Readonly<Record<string, string>>): XmlElement[] {
    const found = this.evaluate(xpath, namespaces);
    if (Array.isArray(found) && found.every((node) => typeof node !== 'string')) return found;
    const message = `The XPath "${xpath}" gives something other than elements. Use selectText or evaluate.`;
    throw new ConnectorError('INVALID_ARGUMENT', message);
  }

  /** The text of the first thing that an XPath finds. */
  selectText(xpath: string, namespaces?: Readonly<Record<string, string>>): string | undefined {
    const found = this.evaluate(xpath, namespaces);
    if (!Array.isArray(found)) return String(found);
    const [first] = found;
    return typeof first === 'object' ? first.text : first;
  }

  /** XML that stands alone: it declares every prefix in force, since values may use them too. */
  toString(): string {
    return serialize(this);
  }

  toJSON(): string {
    return this.toString();
  }
}

export function appendText(children: (XmlElement | string)[], text: string): void {
  const last = children.at(-1);
  if (typeof last === 'string') children[children.length - 1] = last + text;
  else if (text !== '') children.push(text);
}

/** Builds the element whose events it is given. */
export class XmlBuilder implements XmlHandler {
  readonly #open: (XmlElement | string)[][] = [];
  result!: XmlElement;

  open(tag: Tag): void {
    const children: (XmlElement | string)[] = [];
    const element = new XmlElement(tag, children);
    const siblings = this.#open.at(-1);
    if (siblings) siblings.push(element);
    else this.result = element;
    this.#open.push(children);
  }

  text(text: string): void {
    const children = this.#open.at(-1);
    if (children) appendText(children, text);
  }

  close(): void {
    this.#open.pop();
  }
}

/** Plays an element's events to a handler. */
export function emitElement(element: XmlElement, handler: XmlHandler): void {
  handler.open(element);
  for (const child of element.children) {
    if (typeof child === 'string') handler.text(child);
    else emitElement(child, handler);
  }
  handler.close();
}
