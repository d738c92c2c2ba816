import { ConnectorError } from '../../connector/errors/connector-error.js';
import { XSD } from '../../connector/xml/namespaces.js';
import type { DocumentLoader } from '../documents/document-loader.js';
import { problem, type Warnings } from '../documents/problems.js';
import { attribute, type SourceElement } from '../documents/source-element.js';
import { builtinSchemas, isBuiltinNamespace } from './builtin-schemas.js';
import type { Components } from './components.js';
import { mendSchema } from './schema-slips.js';
import { isSchema, targetNamespaceOf } from './schema-syntax.js';

const DECLARATIONS = new Set(['complexType', 'simpleType', 'element', 'attribute', 'group', 'attributeGroup']);

function copyOf(
  element: SourceElement,
  parent: SourceElement | undefined,
  attributes = element.attributes,
): SourceElement {
  const copy: SourceElement = { ...element, attributes, parent, children: [] };
  for (const child of element.children) copy.children.push(copyOf(child, copy));
  return copy;
}

/** Adds schemas, and all that they import, include and redefine, to the components. Imports may form cycles. */
export class SchemaLoader {
  readonly #documents: DocumentLoader;
  readonly #components: Components;
  readonly #warnings: Warnings;
  /** The namespaces in which each schema has been read. */
  readonly #seen = new Map<SourceElement, Set<string>>();

  constructor(documents: DocumentLoader, components: Components, warnings: Warnings) {
    this.#documents = documents;
    this.#components = components;
    this.#warnings = warnings;
    for (const schema of builtinSchemas()) schema.children.forEach((each) => components.addBuiltin(each));
  }

  /** A schema with no namespace takes on that of the one that includes it. */
  async add(source: SourceElement, includedIn = ''): Promise<void> {
    if (!this.#seen.has(source)) mendSchema(source, this.#warnings);
    const own = targetNamespaceOf(source);
    const namespace = own || includedIn;
    const seen = this.#seen.get(source) ?? new Set();
    if (seen.has(namespace)) return;
    this.#seen.set(source, seen.add(namespace));
    let schema = source;
    if (namespace !== own) {
      schema = copyOf(source, undefined, new Map([...source.attributes, ['targetNamespace', namespace]]));
      this.#components.chameleons.add(schema);
    }
    for (const child of schema.children.filter((each) => each.namespace === XSD)) {
      if (DECLARATIONS.has(child.name)) this.#components.add(child);
      else if (['import', 'include', 'redefine'].includes(child.name)) await this.follow(child);
      else if (child.name === 'override' || child.name === 'defaultOpenContent') {
        throw problem(child, `<${child.name}>, from XML Schema 1.1, is not supported.`);
      }
    }
  }

  /** Follows an `import`, `include` or `redefine`. If that fails, only what needs the document is lost. */
  async follow(link: SourceElement): Promise<void> {
    const isImport = link.name === 'import';
    const namespace = isImport ? (attribute(link, 'namespace') ?? '') : targetNamespaceOf(link);
    const location = attribute(link, 'schemaLocation');
    if (!location || (isImport && isBuiltinNamespace(namespace))) return;
    const root = await this.load(link, location, namespace);
    if (!root) return;
    // Some servers point a schema's import at a WSDL, and mean the schemas in it.
    const inner = root.children.filter(({ name }) => name === 'types').flatMap(({ children }) => children);
    const schemas = [root, ...inner].filter(isSchema);
    if (schemas.length === 0) this.#failed(link, namespace, problem(root, `<${root.name}> is not a schema.`));
    for (const schema of schemas) await this.add(schema, isImport ? '' : namespace);
    for (const child of link.children) if (DECLARATIONS.has(child.name)) this.#components.redefine(child);
  }

  /** The document that a link names, or nothing after a warning. */
  async load(link: SourceElement, location: string, namespace: string): Promise<SourceElement | undefined> {
    try {
      return await this.#documents.loadImport(link, location);
    } catch (error) {
      if (!(error instanceof ConnectorError)) throw error;
      this.#failed(link, namespace, error);
      return undefined;
    }
  }

  #failed(link: SourceElement, namespace: string, error: ConnectorError): void {
    this.#components.importFailed(namespace, error);
    this.#warnings.leftOut(`The ${link.name} of "${namespace}"`, error);
  }
}
