import { XML } from './namespaces.js';

/** The namespace prefixes in force at an element. The default namespace has the empty prefix. */
export class Scope {
  static readonly root = new Scope(undefined, new Map([['xml', XML]]));

  readonly #parent: Scope | undefined;
  readonly #bindings: ReadonlyMap<string, string>;
  readonly defaultNamespace: string;

  constructor(parent: Scope | undefined, bindings: ReadonlyMap<string, string>) {
    this.#parent = parent;
    this.#bindings = bindings;
    this.defaultNamespace = bindings.get('') ?? parent?.defaultNamespace ?? '';
  }

  resolve(prefix: string): string | undefined {
    return prefix === '' ? this.defaultNamespace : (this.#bindings.get(prefix) ?? this.#parent?.resolve(prefix));
  }

  /** Resolves a QName found in text or in an attribute's value; `undefined` where its prefix is not declared. */
  resolveName(text: string): { namespace: string; name: string } | undefined {
    const colon = text.indexOf(':');
    const namespace = colon < 0 ? this.defaultNamespace : this.resolve(text.slice(0, colon));
    return namespace === undefined ? undefined : { namespace, name: text.slice(colon + 1) };
  }

  /** The bindings that were added since `outer`; all of them, where `outer` is no ancestor. */
  bindingsSince(outer: Scope | undefined): Map<string, string> {
    if (this === outer) return new Map();
    return new Map([...(this.#parent?.bindingsSince(outer) ?? []), ...this.#bindings]);
  }
}

/** `{namespace}local`, or `local` for a name in no namespace. */
export function expandedName(namespace: string, name: string): string {
  return namespace === '' ? name : `{${namespace}}${name}`;
}

export function splitExpandedName(text: string): { namespace: string; name: string } {
  const end = text.startsWith('{') ? text.lastIndexOf('}') : -1;
  return { namespace: end < 0 ? '' : text.slice(1, end), name: text.slice(end + 1) };
}
