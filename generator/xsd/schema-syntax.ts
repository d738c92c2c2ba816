import { XSD } from '../../connector/xml/namespaces.js';
import { keyword, problem } from '../documents/problems.js';
import {
  attribute,
  childrenNamed,
  documentationText,
  lineage,
  type QName,
  type SourceElement,
} from '../documents/source-element.js';

/** Notes, and constraints that change no type and that only a validator checks. */
const WITHOUT_EFFECT = new Set(['annotation', 'documentation', 'key', 'keyref', 'unique', 'assert', 'assertion']);

const FORMS = ['qualified', 'unqualified'];

export function isSchema(element: SourceElement): boolean {
  return element.name === 'schema' && element.namespace === XSD;
}

export function schemaOf(element: SourceElement): SourceElement {
  for (const each of lineage(element)) if (isSchema(each)) return each;
  throw problem(element, `<${element.name}> must stand in a schema.`);
}

/** Of the nearest schema or WSDL around the element. */
export function targetNamespaceOf(element: SourceElement): string {
  for (const each of lineage(element)) {
    if (isSchema(each) || !each.parent) return attribute(each, 'targetNamespace') ?? '';
  }
  return '';
}

/** The name that a top-level declaration of a schema or WSDL declares. */
export function declaredName(element: SourceElement): QName {
  return { namespace: targetNamespaceOf(element), local: attribute(element, 'name') ?? '' };
}

export function isTopLevel({ parent }: SourceElement): boolean {
  return parent !== undefined && (isSchema(parent) || parent.name === 'redefine');
}

/** The children that matter. Any that is not among the `allowed` is an error, so that nothing is dropped unseen. */
export function contentOf(element: SourceElement, allowed: readonly string[]): SourceElement[] {
  const children = element.children.filter(({ name }) => !WITHOUT_EFFECT.has(name));
  const stranger = children.find(({ namespace, name }) => namespace !== XSD || !allowed.includes(name));
  if (!stranger) return children;
  const reason = stranger.namespace === XSD ? 'is not supported' : 'is not in the namespace of XML Schema';
  throw problem(stranger, `<${stranger.name}> in <${element.name}> ${reason}.`);
}

export function annotationOf(element: SourceElement): { doc?: string } {
  const annotations = childrenNamed(element, XSD, 'annotation');
  return documentationText(annotations.flatMap((each) => childrenNamed(each, XSD, 'documentation')));
}

/** The namespace of a local element or attribute, by its `form` or the schema's default. */
export function localNamespace(element: SourceElement): string {
  const form = keyword(element, 'form', FORMS) ?? keyword(schemaOf(element), `${element.name}FormDefault`, FORMS);
  return form === 'qualified' ? targetNamespaceOf(element) : '';
}
