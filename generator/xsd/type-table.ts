import type { TypeDescriptor, TypeKey } from '../../connector/description/descriptor.js';
import { ConnectorError } from '../../connector/errors/connector-error.js';
import { XSD } from '../../connector/xml/namespaces.js';
import { attempt, problem, type Warnings } from '../documents/problems.js';
import { attribute, descendants, lineage, type SourceElement } from '../documents/source-element.js';
import { builtinType } from './builtin-names.js';
import { derivationOf, readComplexType } from './complex-type.js';
import type { ComponentKind, Components } from './components.js';
import type { Prefixes } from './prefixes.js';
import type { SchemaContext } from './schema-context.js';
import { declaredName, isTopLevel } from './schema-syntax.js';
import { readSimpleType } from './simple-type.js';

/** A type is read after its base, by recursion. */
const MAX_DERIVATIONS = 200;

/** How a place shows in the key of an anonymous type below it. */
function stepOf(element: SourceElement): string[] {
  if (element.name === 'element') return [attribute(element, 'name') ?? ''];
  if (element.name === 'attribute') return [element.attributes.has('name') ? `@${attribute(element, 'name')}` : 'item'];
  const step = { list: 'item', union: 'member', simpleContent: 'value' }[element.name];
  return typeof step === 'string' ? [step] : [];
}

/** Reads each type of a WSDL when it is first needed, once, and remembers what was wrong with it. */
export class TypeTable implements SchemaContext {
  readonly components: Components;
  readonly prefixes: Prefixes;
  readonly warnings: Warnings;
  readonly #keys = new Map<SourceElement, TypeKey>();
  readonly #declarations = new Map<TypeKey, SourceElement | undefined>();
  readonly #types = new Map<TypeKey, TypeDescriptor | ConnectorError | 'reading'>();
  readonly #derived = new Map<SourceElement, SourceElement[]>();
  #depth = 0;

  constructor(components: Components, prefixes: Prefixes, warnings: Warnings) {
    this.components = components;
    this.prefixes = prefixes;
    this.warnings = warnings;
    for (const element of components.all('element')) {
      this.#link(element, 'element', element, 'substitutionGroup');
    }
    for (const holder of [...components.all('type'), ...components.all('element'), ...components.all('group')]) {
      for (const type of [holder, ...descendants(holder)]) {
        const derivation = type.name === 'complexType' && type.namespace === XSD && attempt(() => derivationOf(type));
        if (derivation && !(derivation instanceof ConnectorError)) this.#link(type, 'type', derivation, 'base');
      }
    }
  }

  keyOf(declaration: SourceElement): TypeKey {
    let key = this.#keys.get(declaration);
    if (key !== undefined) return key;
    if (isTopLevel(declaration) && !this.components.isRedefined(declaration)) {
      const name = declaredName(declaration);
      const builtin = builtinType(name);
      if (builtin !== undefined) return builtin;
      // The name may have to stand in an xsi:type.
      if (!/^[^\s\p{C}"'&/:<>]+$/u.test(name.local)) {
        throw problem(declaration, `${JSON.stringify(name.local)} cannot be the name of a type.`);
      }
      key = this.prefixes.name(name);
    } else key = this.#anonymousKey(declaration);
    this.#keys.set(declaration, key);
    this.#declarations.set(key, declaration);
    return key;
  }

  declarationOf(key: TypeKey): SourceElement | undefined {
    return this.#declarations.get(key);
  }

  read(key: TypeKey): TypeDescriptor | undefined {
    const declaration = this.#declarations.get(key);
    if (!declaration) return this.#types.get(key) as TypeDescriptor | undefined;
    let type = this.#types.get(key);
    if (type === 'reading') throw problem(declaration, `The type ${key} derives from itself.`);
    if (type === undefined) {
      if (this.#depth >= MAX_DERIVATIONS) throw problem(declaration, `Types derive more than ${MAX_DERIVATIONS} deep.`);
      this.#types.set(key, 'reading');
      this.#depth++;
      const reader = declaration.name === 'simpleType' ? readSimpleType : readComplexType;
      this.#types.set(key, (type = attempt(() => reader(this, declaration))));
      this.#depth--;
    }
    if (type instanceof ConnectorError) throw type;
    return type;
  }

  define(place: SourceElement, type: TypeDescriptor): TypeKey {
    const key = this.#anonymousKey(place);
    this.#declarations.set(key, undefined);
    this.#types.set(key, type);
    return key;
  }

  derivedFrom(declaration: SourceElement): readonly SourceElement[] {
    return this.#derived.get(declaration) ?? [];
  }

  #anonymousKey(place: SourceElement): TypeKey {
    const holders = [...lineage(place)];
    const top = holders.findIndex(isTopLevel);
    const steps = holders.slice(0, top).reverse().flatMap(stepOf);
    const stem = `${this.prefixes.name(declaredName(holders[top] ?? place))}/${steps.join('/')}`;
    let key = stem;
    for (let count = 2; this.#declarations.has(key); count++) key = `${stem}${count}`;
    return key;
  }

  /** A broken reference is reported when the declaration that holds it is read. */
  #link(derived: SourceElement, kind: ComponentKind, holder: SourceElement, attributeName: string): void {
    const reference = attribute(holder, attributeName);
    const base = reference === undefined ? undefined : attempt(() => this.components.find(kind, holder, reference));
    if (!base || base instanceof ConnectorError) return;
    const siblings = this.#derived.get(base);
    if (siblings) siblings.push(derived);
    else this.#derived.set(base, [derived]);
  }
}
