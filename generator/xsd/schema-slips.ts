import { XSD } from '../../connector/xml/namespaces.js';
import type { Warnings } from '../documents/problems.js';
import type { SourceElement } from '../documents/source-element.js';

/** The attributes of XML Schema 1.0, then those of 1.1, of the drafts, and the one that encoded arrays leave bare. */
const ATTRIBUTES = `abstract attributeFormDefault base block blockDefault default elementFormDefault final finalDefault
  fixed form id itemType maxOccurs memberTypes minOccurs mixed name namespace nillable processContents public ref refer
  schemaLocation source substitutionGroup system targetNamespace type use value version xpath
  appliesToEmpty inheritable mode notNamespace notQName test xpathDefaultNamespace
  content derivedBy nullable arrayType arraySize`.split(/\s+/);
const KNOWN = new Set(ATTRIBUTES);
const BY_LOWER_CASE = new Map(ATTRIBUTES.map((name) => [name.toLowerCase(), name]));

/** Attributes whose values are keywords in lower case. */
const KEYWORDS = new Set(['use', 'form', 'elementFormDefault', 'attributeFormDefault', 'maxOccurs']);

/** An attribute that is not in XML Schema and has no namespace of its own. */
export function strayAttribute({ attributes }: SourceElement): string | undefined {
  return [...attributes.keys()].find((name) => !KNOWN.has(name) && !name.startsWith('{'));
}

function mendAttributes(element: SourceElement, warnings: Warnings, ignored: Set<string>): void {
  for (const [written, text] of element.attributes) {
    const name = KNOWN.has(written) ? written : BY_LOWER_CASE.get(written.replace(`{${XSD}}`, '').toLowerCase());
    if (name === undefined || (name !== written && element.attributes.has(name))) {
      if (written.startsWith('{') || ignored.has(written)) continue;
      warnings.add(element, `XML Schema has no attribute ${written}, so it is ignored here and below.`);
      ignored.add(written);
      continue;
    }
    const value = KEYWORDS.has(name) ? text.toLowerCase() : text;
    if (name === written && value === text) continue;
    warnings.add(element, `${written}="${text}" is read as ${name}="${value}".`);
    element.attributes = new Map([...element.attributes].filter(([each]) => each !== written)).set(name, value);
  }
}

/** Puts right, with a warning, what is misspelt in a schema and has one meaning. */
export function mendSchema(element: SourceElement, warnings: Warnings, ignored = new Set<string>()): void {
  if (element.namespace !== XSD || element.name === 'annotation') return;
  mendAttributes(element, warnings, ignored);
  const { name, parent } = element;
  if ((name === 'extension' || name === 'restriction') && parent?.name === 'complexType') {
    warnings.add(element, `<${name}> stands directly in <complexType>. It is read as the type's content.`);
  }
  for (const child of element.children) mendSchema(child, warnings, ignored);
}
