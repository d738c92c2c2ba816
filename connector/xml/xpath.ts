import { ownValue } from '../description/names.js';
import { ConnectorError, messageOf } from '../errors/connector-error.js';
import load from '../on-demand.cjs';
import type { XmlElement } from './xml-element.js';

export type XPathResult = (XmlElement | string)[] | string | number | boolean;

interface Mirror {
  readonly root: Element;
  readonly originals: Map<Node, XmlElement>;
}

const mirrors = new WeakMap<XmlElement, Mirror>();

/** The library works on a DOM, so an element gets one the first time that it is queried. */
function mirrorOf(top: XmlElement): Mirror {
  const known = mirrors.get(top);
  if (known) return known;
  const { DOMImplementation } = load.xmldom();
  const document = new DOMImplementation().createDocument(null, '');
  const originals = new Map<Node, XmlElement>();
  const qualified = ({ prefix, name }: { prefix: string; name: string }): string =>
    prefix ? `${prefix}:${name}` : name;
  const copy = (element: XmlElement): Element => {
    const node = document.createElementNS(element.namespace || null, qualified(element));
    originals.set(node, element);
    for (const each of element.attributes) node.setAttributeNS(each.namespace || null, qualified(each), each.value);
    for (const child of element.children) {
      node.appendChild(typeof child === 'string' ? document.createTextNode(child) : copy(child));
    }
    return node;
  };
  const mirror = { root: document.appendChild(copy(top)), originals };
  mirrors.set(top, mirror);
  return mirror;
}

export function evaluateXPath(
  element: XmlElement,
  expression: string,
  namespaces: Readonly<Record<string, string>> = {},
): XPathResult {
  const { root, originals } = mirrorOf(element);
  const lookupNamespaceURI = (prefix: string | null): string | null =>
    ownValue(namespaces, prefix ?? '') ?? element.scope.resolve(prefix ?? '') ?? null;
  try {
    const found = load.xpath().selectWithResolver(expression, root, { lookupNamespaceURI });
    if (!Array.isArray(found)) return found;
    return found.map((node) => originals.get(node) ?? node.nodeValue ?? element);
  } catch (cause) {
    const message = `The XPath "${expression}" cannot be evaluated: ${messageOf(cause)}`;
    throw new ConnectorError('INVALID_ARGUMENT', message, { cause });
  }
}
