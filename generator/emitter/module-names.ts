import type { SchemaDescriptor, TypeKey } from '../../connector/description/descriptor.js';
import { isAnonymous, localName } from '../../connector/description/names.js';
import { capitalise, toIdentifier, type Identifiers } from '../identifiers.js';
import { declarationId, inputTypes } from './input-types.js';
import { declarationsOf, type Declaration } from './type-body.js';
import { enumerationLiterals } from './type-expression.js';
import type { Direction, Role, TypeScope } from './type-scope.js';

/** `Order` for `tns:Order` and `tns:Order/`, `OrderLine` for `tns:Order/line`, `Part` for the bean `com.acme.Part`. */
function naturalName(key: TypeKey): string {
  const [top = '', ...steps] = localName(key).split('/');
  const stem = toIdentifier(top.replace(/^([a-z]\w*\.)+(?=[A-Z]\w*$)/, ''));
  return (
    stem +
    steps
      .filter(Boolean)
      .map((step) => capitalise(toIdentifier(step)))
      .join('')
  );
}

/** Named types choose before elements, and those before the types nested in them. */
function precedence({ key }: Declaration): number {
  if (!isAnonymous(key)) return naturalName(key) === localName(key) ? 0 : 1;
  return key.endsWith('/') ? 2 : 3;
}

/**
 * Every name in a generated file. A schema type keeps its own name wherever it can: it is the library's and
 * TypeScript's names that give way.
 */
export class ModuleNames {
  readonly declarations: readonly Declaration[];
  readonly #schema: SchemaDescriptor;
  readonly #identifiers: Identifiers;
  readonly #read = new Map<string, string>();
  readonly #input = new Map<string, string>();
  readonly #imports = new Map<string, string>();
  readonly #tangled: ReadonlySet<string>;
  #oneOf: string | undefined;

  /** `identifiers` already holds the classes. A type with the name of one of the `faults` is that fault's detail. */
  constructor(schema: SchemaDescriptor, identifiers: Identifiers, faults: ReadonlySet<string>) {
    this.#schema = schema;
    this.#identifiers = identifiers;
    this.declarations = declarationsOf(schema);
    const types = this.declarations.filter(({ role }) => role === 'type').sort((a, b) => precedence(a) - precedence(b));
    for (const { key } of types) {
      const wanted = naturalName(key);
      const suffix = faults.has(wanted) ? 'Detail' : key.endsWith('/') ? 'Element' : '';
      this.#read.set(declarationId(key, 'type'), identifiers.claim(wanted, wanted + suffix));
    }
    const { differing, tangled } = inputTypes(schema, this.declarations);
    this.#tangled = tangled;
    for (const { key, role, type } of this.declarations) {
      const id = declarationId(key, role);
      const name = this.#nameOf(key, 'type', 'read');
      if (role === 'fields') this.#read.set(id, identifiers.claim(`${name}Fields`));
      if (enumerationLiterals(schema, type))
        this.#read.set(declarationId(key, 'values'), identifiers.claim(`${name}Values`));
      if (differing.has(id)) this.#input.set(id, identifiers.claim(`${this.#nameOf(key, role, 'read')}Input`));
    }
  }

  /** The helper's name, once a type has used it. */
  get oneOf(): string | undefined {
    return this.#oneOf;
  }

  /** The local name of each export of ie-connector that has been used. */
  get imports(): ReadonlyMap<string, string> {
    return this.#imports;
  }

  hasInput({ key, role }: Declaration): boolean {
    return this.#input.has(declarationId(key, role));
  }

  claim(wanted: string): string {
    return this.#identifiers.claim(wanted);
  }

  scope(direction: Direction): TypeScope {
    return {
      schema: this.#schema,
      direction,
      declared: (key, role) => this.#nameOf(key, role, direction),
      held: (key) => {
        const isTangled = direction === 'input' && this.#tangled.has(declarationId(key, 'type'));
        return [this.#nameOf(key, 'type', direction), ...(isTangled ? [this.#nameOf(key, 'type', 'read')] : [])];
      },
      library: (name) => {
        const local = this.#imports.get(name) ?? this.#identifiers.claim(name, `Connector${name}`);
        this.#imports.set(name, local);
        return local;
      },
      global: (name) => (this.#identifiers.has(name) ? `globalThis.${name}` : name),
      oneOf: () => (this.#oneOf ??= this.#identifiers.claim('OneOf')),
    };
  }

  #nameOf(key: TypeKey, role: Role, direction: Direction): string {
    const id = declarationId(key, role);
    const name = (direction === 'input' ? this.#input.get(id) : undefined) ?? this.#read.get(id);
    if (name === undefined) throw new Error(`The generated file does not declare the ${id}.`);
    return name;
  }
}
