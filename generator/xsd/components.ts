import type { ConnectorError } from '../../connector/errors/connector-error.js';
import { suggestName } from '../../connector/text/nearest-name.js';
import { XSD } from '../../connector/xml/namespaces.js';
import { parseQName, problem, type Warnings } from '../documents/problems.js';
import { expandedName, lineage, type QName, type SourceElement } from '../documents/source-element.js';
import { XSD_TYPE_NAMES } from './builtin-names.js';
import { declaredName, targetNamespaceOf } from './schema-syntax.js';

export type ComponentKind =
  'type' | 'element' | 'attribute' | 'group' | 'attributeGroup' | 'message' | 'portType' | 'binding';

/** No message carries the namespace of these, so a wrong one goes unnoticed by a service. */
const WSDL_KINDS: readonly ComponentKind[] = ['message', 'portType', 'binding'];

function spelt(name: QName): string {
  return name.namespace === '' ? `${name.local}, in no namespace` : expandedName(name);
}

function kindOf({ name }: SourceElement): string {
  return name === 'complexType' || name === 'simpleType' ? 'type' : name;
}

/** Equal for two copies of one declaration, whatever their prefixes and notes. */
function fingerprint(element: SourceElement): string {
  const attributes = [...element.attributes]
    .filter(([name]) => !name.startsWith('{'))
    .map(([name, value]) => `${name}=${value.slice(value.indexOf(':') + 1)}`);
  const children = element.children.filter(({ name }) => name !== 'annotation' && name !== 'documentation');
  return `${element.name} ${attributes.sort().join(' ')}(${children.map(fingerprint).join()})`;
}

/** The top-level declarations of a WSDL and all that it imports, by kind and name. */
export class Components {
  readonly #warnings: Warnings;
  readonly #declared = new Map<string, SourceElement>();
  readonly #builtin = new Map<string, SourceElement>();
  /** A second, different declaration of the same name. */
  readonly #rivals = new Map<SourceElement, SourceElement>();
  /** From a redefinition to what it redefines. */
  readonly #originals = new Map<SourceElement, SourceElement>();
  readonly #failedImports = new Map<string, ConnectorError>();
  /** Schemas with no namespace of their own, included in one that has. */
  readonly chameleons = new Set<SourceElement>();

  constructor(warnings: Warnings) {
    this.#warnings = warnings;
  }

  add(element: SourceElement): void {
    const key = this.#keyOf(element);
    const first = this.#declared.get(key);
    if (!first) this.#declared.set(key, element);
    else if (fingerprint(this.#originals.get(first) ?? first) !== fingerprint(element))
      this.#rivals.set(first, element);
  }

  /** Adds a declaration that holds only where the WSDL has none of that name. */
  addBuiltin(element: SourceElement): void {
    this.#builtin.set(this.#keyOf(element), element);
  }

  redefine(element: SourceElement): void {
    const key = this.#keyOf(element);
    const original = this.#declared.get(key);
    if (original) this.#originals.set(element, original);
    this.#declared.set(key, element);
  }

  /** The failure is reported where a name of that namespace is missed. */
  importFailed(namespace: string, error: ConnectorError): void {
    if (!this.#failedImports.has(namespace)) this.#failedImports.set(namespace, error);
  }

  get firstImportFailure(): ConnectorError | undefined {
    return [...this.#failedImports.values()][0];
  }

  /** In the order of declaration. */
  all(kind: ComponentKind): SourceElement[] {
    return [...this.#declared.values()].filter((element) => kindOf(element) === kind);
  }

  isRedefined(element: SourceElement): boolean {
    return [...this.#originals.values()].includes(element);
  }

  /** The declaration that a reference in `from` names, if there is one. */
  find(kind: ComponentKind, from: SourceElement, reference: string): SourceElement | undefined {
    const name = parseQName(from, reference);
    const namespace = targetNamespaceOf(from);
    const isChameleon = name.namespace === '' && [...lineage(from)].some((each) => this.chameleons.has(each));
    let found = this.#get(kind, isChameleon ? { ...name, namespace } : name);
    if (!found && !reference.includes(':')) {
      found = this.#get(kind, { ...name, namespace }) ?? this.#get(kind, { ...name, namespace: '' });
      if (found) this.#warnings.add(from, `"${reference}" has no prefix. It is read as ${spelt(declaredName(found))}.`);
    }
    if (!found && WSDL_KINDS.includes(kind) && this.#failedImports.size === 0) {
      const [only, second] = this.all(kind).filter((each) => declaredName(each).local === name.local);
      found = second ? undefined : only;
      if (found)
        this.#warnings.add(
          from,
          `"${reference}" is in the wrong namespace. It is read as ${spelt(declaredName(found))}.`,
        );
    }
    return found && this.#inForce(found, from);
  }

  require(kind: ComponentKind, from: SourceElement, reference: string): SourceElement {
    const found = this.find(kind, from, reference);
    if (!found) throw this.missing(kind, from, reference);
    return found;
  }

  missing(kind: ComponentKind, from: SourceElement, reference: string): ConnectorError {
    const name = parseQName(from, reference);
    const lead = `The ${kind} ${expandedName(name)} is not declared.`;
    // An import may state no namespace.
    const isKnown =
      name.namespace === XSD || [...this.#declared.values()].some((each) => targetNamespaceOf(each) === name.namespace);
    const failure = this.#failedImports.get(name.namespace) ?? (isKnown ? undefined : this.#failedImports.get(''));
    if (failure) return problem(from, `${lead} Its import failed: ${failure.message}`);
    if (kind === 'element' && this.#get('type', name)) return problem(from, `${lead} That is the name of a type.`);
    const names = this.all(kind).map(declaredName);
    const namesake = names.find(({ local }) => local === name.local);
    if (namesake) return problem(from, `${lead} There is ${spelt(namesake)}.`);
    const near = names.filter(({ namespace }) => namespace === name.namespace).map(({ local }) => local);
    return problem(from, lead + suggestName(name.local, name.namespace === XSD ? XSD_TYPE_NAMES : near));
  }

  #inForce(found: SourceElement, from: SourceElement): SourceElement {
    const rival = this.#rivals.get(found);
    if (rival) {
      const name = expandedName(declaredName(found));
      throw problem(rival, `The ${kindOf(found)} ${name} is declared differently at ${found.file}:${found.line}.`);
    }
    if (from.name === 'element') return found;
    // In a redefinition, its own name as a base or a group means the original (XML Schema 1, 4.2.2).
    const holders = [...lineage(from)];
    for (let version = found, original; (original = this.#originals.get(version)); version = original) {
      if (holders.includes(version)) return original;
    }
    return found;
  }

  #get(kind: ComponentKind, name: QName): SourceElement | undefined {
    const key = `${kind} ${expandedName(name)}`;
    return this.#declared.get(key) ?? this.#builtin.get(key);
  }

  #keyOf(element: SourceElement): string {
    return `${kindOf(element)} ${expandedName(declaredName(element))}`;
  }
}
