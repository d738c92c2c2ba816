import { UNTYPED, writeFields } from '../codec/open/any-codec.js';
import { asAttachment } from '../codec/open/binary-codecs.js';
import { fieldOf, type Field } from '../codec/codec.js';
import { missing } from '../codec/problems.js';
import type { Tags, TypeCodecs } from '../codec/type-codecs.js';
import type { Output } from '../codec/writing/output.js';
import type { MessageDescriptor, ServiceDescriptor } from '../description/descriptor.js';
import { takesNull } from '../description/signature.js';
import { within } from '../errors/value-problem.js';
import { SOAP12_ENCODING, SOAP12_RPC } from '../xml/namespaces.js';
import { codecsOf, PartCodec } from './part-codec.js';

/** Parameters that the operation does not declare, each with its value. */
export type Undeclared = Iterable<[string, unknown]>;

/** The request or the reply of one operation. */
export class MessageCodec {
  readonly service: ServiceDescriptor;
  readonly descriptor: MessageDescriptor;
  readonly isReply: boolean;
  readonly encoded: boolean;
  readonly codecs: TypeCodecs;
  readonly parts: readonly PartCodec[];
  readonly headers: readonly PartCodec[];
  /** The one element of a document message is the value itself, so paths start within it. */
  readonly namesParts: boolean;
  readonly #wrapper: Tags | undefined;

  constructor(service: ServiceDescriptor, descriptor: MessageDescriptor, isReply: boolean) {
    this.service = service;
    this.descriptor = descriptor;
    this.isReply = isReply;
    this.encoded = descriptor.encoded === true;
    const codecs = (this.codecs = codecsOf(service, this.encoded));
    this.parts = descriptor.parts.map((part) => new PartCodec(codecs, part, takesNull(service, descriptor, part)));
    this.headers = (descriptor.headers ?? []).map(
      (part) => new PartCodec(codecsOf(service, part.encoded === true), part),
    );
    this.namesParts = descriptor.wrapper !== undefined || descriptor.parts.length > 1;
    this.#wrapper = descriptor.wrapper === undefined ? undefined : this.#wrapperTags(descriptor.wrapper);
  }

  get untypedField(): Field {
    return fieldOf(this.codecs.get(UNTYPED), 'allowed');
  }

  /** The Body's content. `values` are in the order of the parts. */
  writeBody(values: readonly unknown[], undeclared: Undeclared | undefined, output: Output): string {
    let xml = '';
    for (let index = 0; index < this.parts.length; index++) {
      const part = this.parts[index] as PartCodec;
      const value = values[index];
      if (value === undefined && part.descriptor.optional) continue;
      try {
        xml += part.descriptor.mime ? this.#writeMimePart(part, value, output) : part.write(value, output);
      } catch (error) {
        throw this.namesParts ? within(error, part.descriptor.name) : error;
      }
    }
    if (undeclared) xml += writeFields(this.codecs, undeclared, output);
    if (this.#wrapper === undefined) return xml;
    output.prefixes |= this.#wrapper.prefixes;
    return this.#wrapper.start + xml + this.#wrapper.close;
  }

  /** An encoded message points to the part. A literal one names it in its Content-ID (WS-I Attachments Profile). */
  #writeMimePart({ descriptor, element }: PartCodec, value: unknown, output: Output): string {
    if (value === undefined) throw missing();
    const url = output.attach(asAttachment(value), descriptor.name, descriptor.mime?.[0]);
    if (!this.encoded || (this.isReply && this.service.infoEngine)) return '';
    output.prefixes |= this.codecs.prefixes.bitsOf(element);
    return `<${element} href="${url}"/>`;
  }

  /** SOAP 1.2 states the encoding on the wrapper, and names the part that is the result (part 2, section 4.2.2). */
  #wrapperTags(wrapper: string): Tags {
    const tags = this.codecs.tags(wrapper, undefined, false);
    if (!this.encoded || this.service.soapVersion === '1.1') return tags;
    const first = this.isReply ? this.parts[0]?.element : undefined;
    const result = first === undefined ? '' : `<rpc:result xmlns:rpc="${SOAP12_RPC}">${first}</rpc:result>`;
    return { ...tags, start: `${tags.open} soap:encodingStyle="${SOAP12_ENCODING}">${result}` };
  }
}
