import type { Limits } from '../configuration/keys/limit-keys.js';
import type { SignatureSettings } from '../configuration/keys/security-keys.js';
import { ConnectorError } from '../errors/connector-error.js';
import { limitExceeded } from '../errors/limit-exceeded.js';
import { SOAP11_ENVELOPE, SOAP12_ENVELOPE } from '../xml/namespaces.js';
import type { Scope } from '../xml/scope.js';
import type { Tag } from '../xml/tag.js';
import { XmlBuilder, type XmlElement } from '../xml/xml-element.js';
import { XmlParser } from '../xml/xml-parser.js';
import { WSSE } from './names.js';
import { refusal } from './refusal.js';

export type SecuritySettings = SignatureSettings & Limits;

/** An envelope held whole. */
export interface EnvelopeTree {
  readonly root: XmlElement;
  /** The WS-Security header that is meant for us. */
  readonly security: XmlElement | undefined;
  /** The other header blocks. */
  readonly blocks: readonly XmlElement[];
  readonly body: XmlElement;
}

export function isNamed(element: Tag, namespace: string, name: string): boolean {
  return element.name === name && element.namespace === namespace;
}

/** A block with another role is meant for an intermediary. */
export function isForLastReceiver(block: XmlElement, soap: string): boolean {
  const role = block.attribute(soap === SOAP12_ENVELOPE ? 'role' : 'actor', soap) ?? '';
  return /^$|\/(next|ultimateReceiver)$/.test(role.trim());
}

/** The one element of a name, if any. Of two, a reader could take another than the verifier did. */
export function single(elements: readonly XmlElement[], namespace: string, name: string): XmlElement | undefined {
  const [first, second] = elements.filter((element) => isNamed(element, namespace, name));
  if (second) throw refusal(`The message has more than one ${name}.`);
  return first;
}

/** An element and all within it, in document order. */
export function* elementsOf(top: XmlElement): Generator<XmlElement> {
  const waiting = [top];
  for (let element = waiting.pop(); element; element = waiting.pop()) {
    yield element;
    for (const child of element.elements.reverse()) waiting.push(child);
  }
}

class BoundedBuilder extends XmlBuilder {
  readonly #settings: SecuritySettings;
  readonly #scopes: Scope[] = [];
  #count = 0;

  constructor(settings: SecuritySettings) {
    super();
    this.#settings = settings;
  }

  override open(tag: Tag): void {
    // An attribute or a declaration takes as much memory as an element.
    const outer = this.#scopes.at(-1);
    this.#count += 1 + tag.attributes.length + (tag.scope === outer ? 0 : tag.scope.bindingsSince(outer).size);
    this.#scopes.push(tag.scope);
    if (this.#count > this.#settings['limits.signedNodes']) {
      throw limitExceeded(
        this.#settings,
        'limits.signedNodes',
        'A signed message has too many elements and attributes',
      );
    }
    super.open(tag);
  }

  override close(): void {
    this.#scopes.pop();
    super.close();
  }
}

/** Uses the parser that decodes every message, so a DTD and the limits are refused here as they are there. */
export function parseEnvelope(xml: string, settings: SecuritySettings): EnvelopeTree {
  const builder = new BoundedBuilder(settings);
  const parser = new XmlParser(builder, settings);
  parser.write(xml);
  parser.end();
  const root = builder.result;
  const { namespace, elements } = root;
  const body = single(elements, namespace, 'Body');
  if (root.name !== 'Envelope' || ![SOAP11_ENVELOPE, SOAP12_ENVELOPE].includes(namespace) || !body) {
    throw new ConnectorError('INVALID_MESSAGE', 'The XML is no envelope of SOAP 1.1 or 1.2 with a Body.');
  }
  const blocks = single(elements, namespace, 'Header')?.elements ?? [];
  const ours = blocks.filter((block) => isForLastReceiver(block, namespace));
  const security = single(ours, WSSE, 'Security');
  return { root, security, blocks: blocks.filter((block) => block !== security), body };
}
