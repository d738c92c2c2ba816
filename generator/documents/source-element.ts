import { XML } from '../../connector/xml/namespaces.js';

/** An element of a WSDL or schema, with the place where it stands. */
export interface SourceElement {
  readonly namespace: string;
  readonly name: string;
  /** By local name, or by `{namespace}local` for a qualified attribute. Replaced where a slip is put right. */
  attributes: ReadonlyMap<string, string>;
  /** The prefixes that this element itself declares; `''` is the default namespace. */
  readonly prefixes: ReadonlyMap<string, string>;
  readonly parent: SourceElement | undefined;
  readonly children: SourceElement[];
  /** Kept only for `documentation` and the reason of a SOAP fault, with the text of any markup inside it. */
  text: string;
  /** The document's path or URL, fit for a message. */
  readonly file: string;
  readonly line: number;
}

export interface QName {
  readonly namespace: string;
  readonly local: string;
}

/** `{namespace}local`, or `local` in no namespace. */
export function expandedName({ namespace, local }: QName): string {
  return namespace === '' ? local : `{${namespace}}${local}`;
}

/** An attribute's value without the spaces around it. */
export function attribute(element: SourceElement, name: string): string | undefined {
  return element.attributes.get(name)?.trim();
}

export function childrenNamed(element: SourceElement, namespace: string, name: string): SourceElement[] {
  return element.children.filter((child) => child.name === name && child.namespace === namespace);
}

/** The element, then its parent, up to the root. */
export function* lineage(element: SourceElement): Generator<SourceElement> {
  for (let each: SourceElement | undefined = element; each; each = each.parent) yield each;
}

export function* descendants(element: SourceElement): Generator<SourceElement> {
  for (const child of element.children) {
    yield child;
    yield* descendants(child);
  }
}

/** The reason in a SOAP fault that a server sent in place of a document. */
export function faultText(root: SourceElement): string | undefined {
  if (root.name !== 'Envelope') return undefined;
  return [...descendants(root)].find(({ name }) => name === 'faultstring' || name === 'Reason')?.text.trim();
}

export function namespaceOfPrefix(element: SourceElement, prefix: string): string | undefined {
  for (const each of lineage(element)) {
    const namespace = each.prefixes.get(prefix);
    if (namespace !== undefined) return namespace;
  }
  if (prefix === 'xml') return XML;
  return prefix === '' ? '' : undefined;
}

/** The text of `documentation` elements, without the indentation of the document. */
export function documentationText(elements: readonly SourceElement[]): { doc?: string } {
  const doc = elements
    .map(({ text }) => text.replace(/\r\n?/g, '\n').split('\n'))
    .map((lines) => lines.map((line) => line.trim()).join('\n'))
    .join('\n\n')
    .replace(/\n{3,}/g, '\n\n')
    .trim();
  return doc === '' ? {} : { doc };
}
