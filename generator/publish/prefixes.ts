import { RESERVED_PREFIXES } from '../../connector/description/builtin-types.js';
import type { ServiceDescriptor } from '../../connector/description/descriptor.js';
import { prefixOf } from '../../connector/description/names.js';
import { SWA_REF, XMIME, XML, XSD } from '../../connector/xml/namespaces.js';
import { WSDL } from '../wsdl/wsdl-syntax.js';
import type { XmlNode } from './xml-node.js';

/** The vocabularies of a WSDL itself. Their prefixes mean nothing else in a written one. */
const VOCABULARIES: Readonly<Record<string, string>> = {
  xsd: XSD,
  xml: XML,
  wsdl: WSDL,
  soap: `${WSDL}soap/`,
  soap12: `${WSDL}soap12/`,
  mime: `${WSDL}mime/`,
  xmime: XMIME,
  iec: 'urn:ie-connector:wsdl',
  wsaw: 'http://www.w3.org/2006/05/addressing/wsdl',
  wsp: 'http://schemas.xmlsoap.org/ws/2004/09/policy',
  wsoma: 'http://schemas.xmlsoap.org/ws/2004/09/policy/optimizedmimeserialization',
};

/** A name that is not in `taken`, to which it is added. */
export function claimName(taken: Set<string>, wanted: string): string {
  let name = wanted;
  for (let count = 2; taken.has(name); count++) name = `${wanted}${count}`;
  taken.add(name);
  return name;
}

/** Gives each namespace of one WSDL a prefix, the descriptor's own where it is free. */
export class Prefixes {
  readonly #wanted: ReadonlyMap<string, string>;
  readonly #taken = new Set(Object.keys(VOCABULARIES));
  readonly #given = new Map(Object.entries(VOCABULARIES).map(([prefix, namespace]) => [namespace, prefix]));
  readonly #referred = new Set<string>();
  /** A name in no namespace was written, so the WSDL cannot have a default namespace. */
  hasBareName = false;

  constructor(service: ServiceDescriptor) {
    const known = Object.entries({ swa: SWA_REF, ...RESERVED_PREFIXES, ...service.schema.namespaces });
    const wanted = new Map(known.map(([prefix, namespace]) => [namespace, prefix]));
    this.#wanted = wanted.set(service.namespace, service.infoEngine ? 'wc' : (wanted.get(service.namespace) ?? 'tns'));
  }

  qualify(namespace: string, name: string): string {
    this.hasBareName ||= namespace === '';
    if (namespace === '') return name;
    const prefix = this.#given.get(namespace) ?? claimName(this.#taken, this.#wanted.get(namespace) ?? 'ns');
    this.#given.set(namespace, prefix);
    this.#referred.add(prefix);
    return `${prefix}:${name}`;
  }

  /** The `xmlns:` attributes that `nodes` need. */
  declarations(nodes: readonly XmlNode[]): Record<string, string> {
    const used = new Set(['xsd']);
    const visit = ({ name, attributes, content }: XmlNode): void => {
      for (const each of [name, ...Object.keys(attributes).filter((key) => attributes[key] !== undefined)])
        used.add(prefixOf(each));
      if (typeof content !== 'string') content.forEach(visit);
    };
    nodes.forEach(visit);
    const needed = [...this.#given].filter(([, prefix]) => used.has(prefix) || this.#referred.has(prefix));
    return Object.fromEntries(
      needed.filter(([namespace]) => namespace !== XML).map(([namespace, prefix]) => [`xmlns:${prefix}`, namespace]),
    );
  }
}
