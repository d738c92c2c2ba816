import { escapeAttribute, escapeText } from './escape.js';
import { XML } from './namespaces.js';
import type { Scope } from './scope.js';
import type { XmlElement } from './xml-element.js';

/** A name to write in place of the element's own. */
export interface Renaming {
  readonly prefix: string;
  readonly name: string;
  readonly namespace: string;
}

type Bindings = ReadonlyMap<string, string>;

const OUTERMOST: Bindings = new Map([
  ['xml', XML],
  ['', ''],
]);

function qualify(prefix: string, name: string): string {
  return prefix === '' ? name : `${prefix}:${name}`;
}

function write(element: XmlElement, name: Renaming, outerScope: Scope | undefined, outer: Bindings): string {
  const added = element.scope.bindingsSince(outerScope);
  added.set('', element.scope.defaultNamespace);
  let { prefix } = name;
  // A new name may not take a prefix from the content, where attributes and values could be using it.
  while (prefix !== '' && (element.scope.resolve(prefix) ?? name.namespace) !== name.namespace) prefix += '_';
  added.set(prefix, name.namespace);

  const tag = qualify(prefix, name.name);
  let xml = `<${tag}`;
  for (const [each, namespace] of added) {
    if (outer.get(each) === namespace) added.delete(each);
    else xml += ` ${each === '' ? 'xmlns' : `xmlns:${each}`}="${escapeAttribute(namespace)}"`;
  }
  for (const attribute of element.attributes) {
    xml += ` ${qualify(attribute.prefix, attribute.name)}="${escapeAttribute(attribute.value)}"`;
  }
  if (element.children.length === 0) return `${xml}/>`;
  const inner = added.size === 0 ? outer : new Map([...outer, ...added]);
  xml += '>';
  for (const child of element.children) {
    xml += typeof child === 'string' ? escapeText(child) : write(child, child, element.scope, inner);
  }
  return `${xml}</${tag}>`;
}

/** XML for a place where no default namespace is in force. */
export function serialize(element: XmlElement, name: Renaming = element): string {
  return write(element, name, undefined, OUTERMOST);
}
