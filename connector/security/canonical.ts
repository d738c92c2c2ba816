import { ExclusiveCanonicalization } from 'xml-crypto';
import type { ParserLimits } from '../xml/xml-parser.js';
import { limitExceeded } from '../errors/limit-exceeded.js';
import type { Scope } from '../xml/scope.js';
import type { XmlElement } from '../xml/xml-element.js';
import { declarationView, ElementView, attributeView, TextView } from './dom-view.js';
import { elementsOf } from './envelope-tree.js';

const DEFAULT_PREFIX = '#default';

function compare(a: string, b: string): -1 | 0 | 1 {
  return a < b ? -1 : a > b ? 1 : 0;
}

/**
 * xml-crypto sorts prefixes by locale, so `ns1` before `SOAP-ENV`, and attributes by namespace and name run together.
 * Canonical XML 1.0, section 2.2, sorts by character code, and by namespace first.
 */
class Canonicalizer extends ExclusiveCanonicalization {
  override nsCompare(a: { prefix: string }, b: { prefix: string }): number {
    return compare(a.prefix, b.prefix);
  }

  override attrCompare(a: Attr, b: Attr): -1 | 0 | 1 {
    return compare(a.namespaceURI ?? '', b.namespaceURI ?? '') || compare(a.localName, b.localName);
  }
}

/** Every prefix in force at an element or declared within it, as an InclusiveNamespaces list names them. */
export function prefixesOf(top: XmlElement): string[] {
  const prefixes = new Set(top.scope.bindingsSince(undefined).keys());
  for (const { scope, elements } of elementsOf(top)) {
    for (const child of elements) {
      if (child.scope !== scope) for (const prefix of child.scope.bindingsSince(scope).keys()) prefixes.add(prefix);
    }
  }
  prefixes.delete('xml');
  return [...prefixes].map((prefix) => prefix || DEFAULT_PREFIX);
}

/** Exclusive XML Canonicalization 1.0. It drops the declaration of a prefix that no name uses, unless `inclusive` lists it. */
export function canonicalize(top: XmlElement, inclusive: readonly string[], limits: ParserLimits): string {
  const listed = new Set(inclusive);
  // Given an empty list, xml-crypto would look for one in the element's content.
  const declared = new Set(['xml']);

  const copy = (element: XmlElement, outer: Scope | undefined, outerBindings: number): ElementView => {
    const { scope } = element;
    const attributes = element.attributes.map(attributeView);
    let bindings = outerBindings;
    for (const [each, value] of scope === outer ? [] : scope.bindingsSince(outer)) {
      if (each === 'xml' || outer?.resolve(each) === value) continue;
      // The library's work on each element grows with this number.
      if (++bindings > limits['limits.attributes']) {
        throw limitExceeded(limits, 'limits.attributes', 'A signed element has too many namespaces in force');
      }
      if (!listed.has(each || DEFAULT_PREFIX)) continue;
      declared.add(each || DEFAULT_PREFIX);
      attributes.push(declarationView(each, value));
    }
    const children = element.children.map((child) =>
      typeof child === 'string' ? new TextView(child) : copy(child, scope, bindings),
    );
    return new ElementView(element, attributes, children);
  };

  const root = copy(top, undefined, 0) as unknown as Element;
  return new Canonicalizer().process(root, { inclusiveNamespacesPrefixList: [...declared] });
}
