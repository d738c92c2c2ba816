import type {
  ElementParticle,
  MessageDescriptor,
  PartDescriptor,
  ServiceDescriptor,
} from '../../connector/description/descriptor.js';
import { localName, namespaceOf, prefixOf } from '../../connector/description/names.js';
import { takesNull } from '../../connector/description/signature.js';
import { ConnectorError } from '../../connector/errors/connector-error.js';
import { IE_DOCUMENT, SOAP11_ENCODING, SOAP12_ENCODING } from '../../connector/xml/namespaces.js';
import { claimName, type Prefixes } from './prefixes.js';
import type { SchemaWriter } from './schema-writer.js';
import { documentation, node, type Attributes, type XmlNode } from './xml-node.js';

function particleOf({ name, element = name, optional, ...part }: PartDescriptor): ElementParticle {
  return { element, ...part, ...(optional && { min: 0 }) };
}

/** Writes a service's `message` elements, and says how each is bound. */
export class MessageWriter {
  readonly messages: XmlNode[] = [];
  /** The prefix of the SOAP binding's elements. */
  readonly soap: string;
  readonly #service: ServiceDescriptor;
  readonly #schemas: SchemaWriter;
  readonly #prefixes: Prefixes;
  readonly #taken = new Set<string>();
  readonly #written = new Map<string, string>();

  constructor(service: ServiceDescriptor, schemas: SchemaWriter, prefixes: Prefixes) {
    this.soap = service.soapVersion === '1.2' ? 'soap12' : 'soap';
    this.#service = service;
    this.#schemas = schemas;
    this.#prefixes = prefixes;
  }

  /** Info*Engine's document style also has a wrapper, which is then an element of the schema. */
  isRpc(message: MessageDescriptor): boolean {
    const { infoEngine, namespace } = this.#service;
    return message.wrapper !== undefined && !(infoEngine && namespace.startsWith(IE_DOCUMENT));
  }

  /** Writes an input or output. Returns its qualified name, and the content of its element in the binding. */
  body(wanted: string, message: MessageDescriptor): { name: string; binding: XmlNode[] } {
    const { wrapper, encoded } = message;
    const rpc = this.isRpc(message);
    const attached = message.parts.filter((part) => part.mime);
    const written =
      wrapper === undefined || rpc
        ? message.parts.map((part) => this.#part(part, rpc))
        : this.#wrapped(wrapper, message);
    const isCollection = rpc && message.parts.length === 1 && message.parts[0]?.type === 'ie:CollectionXml';
    const name = this.#message(isCollection ? 'IEResponse' : wanted, written);

    const namespace = rpc ? namespaceOf(this.#service.schema, wrapper ?? '') : undefined;
    const inBody = written
      .map((part) => part.attributes.name)
      .filter((each) => !attached.some((part) => part.name === each));
    const listed = attached.length > 0 ? inBody.join(' ') : undefined;
    const envelope = [
      node(`${this.soap}:body`, { parts: listed, ...this.use(encoded), namespace }),
      ...(message.headers ?? []).map((header) => this.#header(header)),
    ];
    if (attached.length === 0) return { name, binding: envelope };
    const contents = attached.map(({ name: part, mime }) =>
      (mime?.length ? mime : [undefined]).map((type) => node('mime:content', { part, type })),
    );
    const mimeParts = [envelope, ...contents].map((content) => node('mime:part', {}, content));
    return { name, binding: [node('mime:multipartRelated', {}, mimeParts)] };
  }

  /** Writes the message of a header or a fault, and returns its qualified name. */
  single(wanted: string, part: PartDescriptor | undefined): string {
    return this.#message(wanted, part ? [this.#part(part, false)] : []);
  }

  use(encoded: boolean | undefined): Attributes {
    if (!encoded) return { use: 'literal' };
    return { use: 'encoded', encodingStyle: this.#service.soapVersion === '1.2' ? SOAP12_ENCODING : SOAP11_ENCODING };
  }

  /** Info*Engine's document style: one part for the wrapper, and MIME parts that say where among the parameters they stand. */
  #wrapped(wrapper: string, message: MessageDescriptor): XmlNode[] {
    const content = message.parts
      .filter((part) => !part.mime)
      .map((part) => particleOf(takesNull(this.#service, message, part) ? { ...part, nillable: true } : part));
    const attached = message.parts.flatMap((part, position) => {
      if (!part.mime) return [];
      const written = this.#part(part, false);
      return { ...written, attributes: { ...written.attributes, 'iec:position': position } };
    });
    const name = claimName(new Set(message.parts.filter((part) => part.mime).map((part) => part.name)), 'parameters');
    return [node('part', { name, element: this.#schemas.wrapperElement(wrapper, content) }), ...attached];
  }

  #header(header: PartDescriptor): XmlNode {
    const message = this.single(`${header.name}Header`, header);
    return node(`${this.soap}:header`, { message, part: header.name, ...this.use(header.encoded) });
  }

  #part(part: PartDescriptor, rpc: boolean): XmlNode {
    const { name, element } = part;
    const doc = [documentation(part)];
    if (part.mime) return node('part', { name, type: 'xsd:base64Binary' }, doc);
    const typed = (): XmlNode =>
      node('part', { name: localName(element ?? name), type: this.#schemas.typeName(part.type) }, doc);
    const isBare = prefixOf(element ?? '') === '';
    if (element === undefined || (isBare && (rpc || part.encoded))) return typed();
    const qualified = this.#schemas.globalElement({
      element,
      type: part.type,
      ...(part.nillable && { nillable: true }),
    });
    if (qualified !== undefined) return node('part', { name, element: qualified }, doc);
    if (isBare) return typed();
    throw new ConnectorError('INVALID_DESCRIPTOR', `The descriptor gives the element ${element} two types.`);
  }

  /** The same parts under the same name are written once. */
  #message(wanted: string, parts: readonly XmlNode[]): string {
    const key = JSON.stringify([wanted, parts]);
    let name = this.#written.get(key);
    if (name === undefined) {
      this.#written.set(key, (name = claimName(this.#taken, wanted)));
      this.messages.push(node('message', { name }, parts));
    }
    return this.#prefixes.qualify(this.#service.namespace, name);
  }
}
