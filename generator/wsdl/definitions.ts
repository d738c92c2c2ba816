import type { DocumentLoader } from '../documents/document-loader.js';
import { problem, type Warnings } from '../documents/problems.js';
import { attribute, faultText, type SourceElement } from '../documents/source-element.js';
import { isBuiltinNamespace } from '../xsd/builtin-schemas.js';
import { Components } from '../xsd/components.js';
import { SchemaLoader } from '../xsd/schema-loader.js';
import { isSchema } from '../xsd/schema-syntax.js';
import { WSDL, wsdlChildren } from './wsdl-syntax.js';

/** A WSDL with all that it imports. */
export interface Definitions {
  /** The first is the one that the user named. */
  readonly documents: readonly SourceElement[];
  readonly components: Components;
}

function requireWsdl(root: SourceElement): void {
  if (root.name === 'definitions' && root.namespace === WSDL) return;
  if (root.name === 'description' || /^http:\/\/www\.w3\.org\/(ns|\d+\/\d+)\/wsdl$/.test(root.namespace)) {
    throw problem(root, 'This is WSDL 2.0, and only WSDL 1.1 is supported. Many servers publish 1.1 too, at ?wsdl.');
  }
  if (isSchema(root)) throw problem(root, 'This is an XML Schema, not a WSDL. Name the WSDL that imports it.');
  const fault = faultText(root);
  if (fault !== undefined) throw problem(root, `This is a SOAP fault, not a WSDL: ${fault}`);
  throw problem(root, `This is not a WSDL: its root is <${root.name}>, not <definitions> in the namespace ${WSDL}.`);
}

export async function loadDefinitions(
  root: SourceElement,
  loader: DocumentLoader,
  warnings: Warnings,
): Promise<Definitions> {
  const components = new Components(warnings);
  const schemas = new SchemaLoader(loader, components, warnings);
  const documents = new Set([root]);

  const followImport = async (link: SourceElement): Promise<void> => {
    const namespace = attribute(link, 'namespace') ?? '';
    const location = attribute(link, 'location') ?? attribute(link, 'schemaLocation');
    const imported = location && !isBuiltinNamespace(namespace) && (await schemas.load(link, location, namespace));
    if (!imported) return;
    if (isSchema(imported)) await schemas.add(imported);
    else documents.add(imported);
  };

  for (const document of documents) {
    requireWsdl(document);
    for (const kind of ['message', 'portType', 'binding']) {
      wsdlChildren(document, kind).forEach((each) => components.add(each));
    }
    for (const child of wsdlChildren(document, 'types').flatMap(({ children }) => children)) {
      if (isSchema(child)) await schemas.add(child);
      else if (child.name === 'import' || child.name === 'include') {
        warnings.add(child, `<${child.name}> stands directly in <types>. It is read as if a schema held it.`);
        await followImport(child);
      } else if (child.name !== 'documentation' && child.name !== 'annotation') {
        warnings.add(child, `<${child.name}> in <types> is not an XML Schema, and is skipped.`);
      }
    }
    for (const link of document.children.filter(({ name }) => name === 'import')) await followImport(link);
  }
  return { documents: [...documents], components };
}
