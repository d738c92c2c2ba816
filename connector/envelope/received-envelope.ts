import type { Field } from '../codec/codec.js';
import type { Frame } from '../codec/reading/frame.js';
import type { Input } from '../codec/reading/input.js';
import { ReferenceResolver } from '../codec/reading/references.js';
import { readValue, SingleValueFrame } from '../codec/reading/single-value.js';
import { encodingAttribute, idOf, referenceOf } from '../codec/reading/special-attributes.js';
import { Tape } from '../codec/reading/tape.js';
import { ValueReader } from '../codec/reading/value-reader.js';
import { ConnectorError } from '../errors/connector-error.js';
import { SoapFault } from '../errors/soap-fault.js';
import { SOAP11_ENVELOPE, SOAP12_ENVELOPE } from '../xml/namespaces.js';
import { IGNORE, type Tag, type XmlHandler } from '../xml/tag.js';
import type { MessageCodec } from './message-codec.js';
import { PartsFrame } from './parts-frame.js';

/** Says how to read the Body, given its first element. `undefined` ignores it. */
export type BodyChooser = (element: Tag | undefined, version: '1.1' | '1.2') => MessageCodec | undefined;

function bodyFrame(message: MessageCodec, parts: PartsFrame): Frame {
  if (message.descriptor.wrapper === undefined) return parts;
  return new SingleValueFrame({ codec: { open: () => parts }, simple: undefined, nil: 'keep', fallback: undefined });
}

/**
 * Takes the events of an envelope. The Body is decoded as it arrives. Headers, a fault, and all that follows the first
 * encoded reference go on a tape, to be decoded at the end.
 */
export class ReceivedEnvelope implements XmlHandler {
  readonly input: Input;
  version: '1.1' | '1.2' | undefined;
  /** Where each header block starts on the tape. */
  readonly headerBlocks: number[] = [];
  /** Where the fault starts on the tape. */
  faultAt: number | undefined;
  parts: PartsFrame | undefined;
  readonly #choose: BodyChooser;
  #namespace = '';
  #depth = 0;
  #section: 'header' | 'body' | undefined;
  #hasBody = false;
  #chosen = false;
  /** Where the events of the open child of the Header or Body go. */
  #sink = IGNORE;
  #values: ValueReader | undefined;
  /** The reader is still getting events directly, and a reference would end that. */
  #watching = false;
  #deferred: { from: number; to: number } | undefined;
  #tape: Tape | undefined;
  #references: ReferenceResolver | undefined;

  constructor(input: Input, choose: BodyChooser) {
    this.input = input;
    this.#choose = choose;
  }

  get tape(): Tape {
    return (this.#tape ??= new Tape());
  }

  /** The reader of the Body, once there is one. */
  get values(): ValueReader | undefined {
    return this.#values;
  }

  open(tag: Tag): void {
    const depth = ++this.#depth;
    if (depth === 1) return this.#openEnvelope(tag);
    if (depth === 2) return this.#openSection(tag);
    if (depth === 3) this.#sink = this.#sinkFor(tag);
    if (this.#watching && tag.attributes.length > 0 && (referenceOf(tag) ?? idOf(tag)) !== undefined) {
      this.#watching = false;
      this.#deferred = { from: this.tape.events.length, to: Infinity };
      this.#sink = this.tape;
    }
    this.#sink.open(tag);
  }

  text(text: string): void {
    if (this.#depth > 2) this.#sink.text(text);
  }

  close(): void {
    const depth = this.#depth--;
    if (depth > 2) this.#sink.close();
    else if (this.#deferred?.to === Infinity) this.#deferred.to = this.tape.events.length;
  }

  get isOpen(): boolean {
    return this.#depth > 0;
  }

  /** Decodes what had to wait for the end of the document. */
  complete(): void {
    if (!this.#hasBody) throw new ConnectorError('INVALID_MESSAGE', 'The SOAP envelope has no Body.');
    if (!this.#chosen) this.#begin(undefined);
    if (this.#deferred && this.#values) this.#resolver.play(this.#deferred.from, this.#deferred.to, this.#values, true);
    // Errors from here on know their own path.
    this.#values = undefined;
    this.parts?.complete();
  }

  /** Decodes the element that starts at a place on the tape. */
  decode(start: number, field: Field, encoded: boolean): unknown {
    return readValue(field, this.input, (reader) =>
      this.#resolver.play(start, this.tape.endOf(start), reader, encoded),
    );
  }

  get #resolver(): ReferenceResolver {
    return (this.#references ??= new ReferenceResolver(this.tape, this.input));
  }

  #openEnvelope({ name, namespace }: Tag): void {
    if (name !== 'Envelope') {
      throw new ConnectorError('INVALID_MESSAGE', `The XML is no SOAP envelope: its root element is ${name}.`);
    }
    this.version = namespace === SOAP11_ENVELOPE ? '1.1' : namespace === SOAP12_ENVELOPE ? '1.2' : undefined;
    this.#namespace = namespace;
    if (this.version !== undefined) return;
    const message = `The envelope's namespace ${JSON.stringify(namespace)} is not that of SOAP 1.1 or 1.2.`;
    throw this.input.strict
      ? new SoapFault(message, { faultCode: 'VersionMismatch' })
      : new ConnectorError('INVALID_MESSAGE', message);
  }

  #openSection({ name, namespace }: Tag): void {
    const own = namespace === this.#namespace ? name : '';
    this.#section = own === 'Body' ? 'body' : own === 'Header' ? 'header' : undefined;
    if (this.#section === undefined) return;
    if (this.#hasBody) throw new ConnectorError('INVALID_MESSAGE', `The SOAP envelope has a ${name} after its Body.`);
    this.#hasBody = this.#section === 'body';
  }

  #sinkFor(tag: Tag): XmlHandler {
    if (this.#section === undefined) return IGNORE;
    if (this.#section === 'header') this.headerBlocks.push(this.tape.events.length);
    else if (!this.#chosen && encodingAttribute(tag, 'root') !== '0' && tag.name !== 'multiRef') this.#begin(tag);
    if (this.#chosen && this.faultAt === undefined && this.#deferred === undefined) return this.#values ?? IGNORE;
    return this.tape;
  }

  #begin(tag: Tag | undefined): void {
    this.#chosen = true;
    if (tag?.name === 'Fault' && tag.namespace === this.#namespace && !this.input.strict) {
      this.faultAt = this.tape.events.length;
      return;
    }
    const message = this.#choose(tag, this.version ?? '1.1');
    if (!message) return;
    this.parts = new PartsFrame(message, this.input);
    this.#values = new ValueReader(bodyFrame(message, this.parts), this.input);
    // Info*Engine's clients mix the styles, so its references are followed in any of them.
    this.#watching = message.encoded || message.service.infoEngine === true;
  }
}
