import { ENVELOPE_PREFIXES, RESERVED_PREFIXES } from '../../connector/description/builtin-types.js';
import type { PrefixedName } from '../../connector/description/descriptor.js';
import type { QName } from '../documents/source-element.js';

function isUsable(prefix: string): boolean {
  return /^(?!xml)[a-z][\w-]*$/i.test(prefix) && !ENVELOPE_PREFIXES.includes(prefix);
}

/** Gives each namespace one prefix for a descriptor: the WSDL's own where it can, else one from the URI. */
export class Prefixes {
  readonly #declared: ReadonlyMap<string, string>;
  readonly #byNamespace = new Map(Object.entries(RESERVED_PREFIXES).map(([prefix, uri]) => [uri, prefix]));
  readonly #chosen = new Map<string, string>();

  /** `declared` holds the prefixes of the WSDL's root. */
  constructor(declared: ReadonlyMap<string, string>) {
    this.#declared = declared;
  }

  name({ namespace, local }: QName): PrefixedName {
    return namespace === '' ? local : `${this.#byNamespace.get(namespace) ?? this.#choose(namespace)}:${local}`;
  }

  /** Those that have been used, by prefix. */
  table(): Record<string, string> {
    return Object.fromEntries([...this.#chosen].sort(([a], [b]) => (a < b ? -1 : 1)));
  }

  #choose(namespace: string): string {
    const isFree = (prefix: string): boolean =>
      isUsable(prefix) &&
      !Object.hasOwn(RESERVED_PREFIXES, prefix) &&
      !this.#chosen.has(prefix) &&
      (this.#declared.get(prefix) ?? namespace) === namespace;
    const word = namespace.match(/[a-z][a-z\d]{2,}/gi)?.findLast((each) => !/^(com|org|net|xsd|wsdl)$/i.test(each));
    const stem = word !== undefined && isUsable(word) ? word.slice(0, 12).toLowerCase() : 'ns';
    let prefix = [...this.#declared.keys()].find(isFree) ?? stem;
    for (let count = 2; !isFree(prefix); count++) prefix = `${stem}${count}`;
    this.#byNamespace.set(namespace, prefix);
    this.#chosen.set(prefix, namespace);
    return prefix;
  }
}
