import { SOAP11_ENCODING, XML, XSD } from '../../connector/xml/namespaces.js';
import { encodingDeclarations } from './library-types.js';
import { claimName, type Prefixes } from './prefixes.js';
import { node, type XmlNode } from './xml-node.js';

/** The symbol spaces of XML Schema that a written WSDL uses. */
export type SymbolSpace = 'type' | 'element' | 'attribute' | 'group';

interface Schema {
  readonly imports: Set<string>;
  readonly declarations: XmlNode[];
  /** What each `space name` stands for, so that the same thing is declared once and another gets no wrong reference. */
  readonly meanings: Map<string, string>;
}

/** The schemas of one WSDL, one for each namespace, as they fill with global declarations. */
export class SchemaSet {
  readonly #prefixes: Prefixes;
  readonly #schemas = new Map<string, Schema>();
  /** Declarations are made one after another, not within one another, so a deep schema needs no deep stack. */
  readonly #pending: (() => void)[] = [];

  constructor(prefixes: Prefixes) {
    this.#prefixes = prefixes;
  }

  /** A reference to a global name, from the schema of `from` or, without it, from a message. */
  refer(namespace: string, name: string, from?: string): string {
    if (from !== undefined && from !== namespace && namespace !== XSD) this.#schema(from).imports.add(namespace);
    return this.#prefixes.qualify(namespace, name);
  }

  /** Declares a global name, once. Returns false where the name already has another meaning. */
  declare(namespace: string, space: SymbolSpace, name: string, meaning: string, build: () => XmlNode): boolean {
    const { meanings, declarations } = this.#schema(namespace);
    const known = meanings.get(`${space} ${name}`);
    if (known !== undefined) return known === meaning;
    meanings.set(`${space} ${name}`, meaning);
    this.#pending.push(() => declarations.push(build()));
    return true;
  }

  /** Declares something under `wanted`, or under a like name where that has another meaning. Returns the name. */
  declareNear(
    namespace: string,
    space: SymbolSpace,
    wanted: string,
    meaning: string,
    build: (name: string) => XmlNode,
  ): string {
    for (const tried = new Set<string>(); ;) {
      const name = claimName(tried, wanted);
      if (this.declare(namespace, space, name, meaning, () => build(name))) return name;
    }
  }

  /**
   * The `xsd:schema` elements. `qualified` tells whether a namespace's local elements are so by default. With
   * `ownLocation`, the SOAP encoding's schema is among them and is imported from there.
   */
  finish(qualified: (namespace: string) => boolean, ownLocation: string | undefined): XmlNode[] {
    for (const make of this.#pending) make();
    const write = (namespace: string, { imports, declarations }: Omit<Schema, 'meanings'>): XmlNode => {
      const form = qualified(namespace) ? 'qualified' : undefined;
      const imported = [...imports].map((other) => {
        const schemaLocation = other === SOAP11_ENCODING || other === XML ? ownLocation : undefined;
        return node('xsd:import', { namespace: other || undefined, schemaLocation });
      });
      const attributes = { targetNamespace: namespace || undefined, elementFormDefault: form };
      return node('xsd:schema', attributes, [...imported, ...declarations]);
    };
    // zeep finds only the schemas that come before an import.
    const sorted = [...this.#schemas].sort(([one], [other]) => Number(other === XML) - Number(one === XML));
    const schemas = sorted.map(([namespace, schema]) => write(namespace, schema));
    if (ownLocation === undefined) return schemas;
    const declarations = encodingDeclarations((name) => this.#prefixes.qualify(SOAP11_ENCODING, name));
    return [write(SOAP11_ENCODING, { imports: new Set([SOAP11_ENCODING]), declarations }), ...schemas];
  }

  #schema(namespace: string): Schema {
    const schema = this.#schemas.get(namespace) ?? { imports: new Set(), declarations: [], meanings: new Map() };
    this.#schemas.set(namespace, schema);
    return schema;
  }
}
