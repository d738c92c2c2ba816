import { RESERVED_PREFIXES } from '../../description/builtin-types.js';
import type { PrefixedName, SchemaDescriptor } from '../../description/descriptor.js';
import { prefixOf } from '../../description/names.js';
import { escapeAttribute } from '../../xml/escape.js';
import { SOAP11_ENCODING, SOAP12_ENCODING, XSI } from '../../xml/namespaces.js';

const LAST_BIT = 29;
const CACHED_SETS = 256;

/**
 * A schema's prefixes, each with a bit, so that writers note what they use at the cost of an OR and the envelope
 * declares only that. Those beyond the last bit share it.
 */
export class Prefixes {
  readonly #bits = new Map<string, number>();
  readonly #declarations: [number, string][] = [];
  readonly #cache = new Map<number, string>();

  constructor(schema: SchemaDescriptor, soap12: boolean) {
    const soapenc = soap12 ? SOAP12_ENCODING : SOAP11_ENCODING;
    const { xml, ...all } = { xsi: XSI, ...RESERVED_PREFIXES, soapenc, ...schema.namespaces } as Record<string, string>;
    for (const [prefix, namespace] of Object.entries(all)) {
      const bit = 1 << Math.min(this.#bits.size, LAST_BIT);
      this.#bits.set(prefix, bit);
      this.#declarations.push([bit, ` xmlns:${prefix}="${escapeAttribute(namespace)}"`]);
    }
  }

  bitsOf(...names: PrefixedName[]): number {
    return names.reduce((bits, name) => bits | (this.#bits.get(prefixOf(name)) ?? 0), 0);
  }

  declare(bits: number): string {
    let text = this.#cache.get(bits);
    if (text === undefined) {
      text = this.#declarations.map(([bit, declaration]) => (bits & bit ? declaration : '')).join('');
      if (this.#cache.size < CACHED_SETS) this.#cache.set(bits, text);
    }
    return text;
  }
}
