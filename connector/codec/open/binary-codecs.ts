import { types } from 'node:util';
import { Attachment, chunksOf } from '../../attachments/attachment.js';
import type { InlineBase64 } from '../../attachments/inline-base64.js';
import type { TypeKey } from '../../description/descriptor.js';
import { limitExceeded } from '../../errors/limit-exceeded.js';
import { ValueProblem } from '../../errors/value-problem.js';
import { escapeAttribute } from '../../xml/escape.js';
import { XOP } from '../../xml/namespaces.js';
import { attributeOf, type Tag } from '../../xml/tag.js';
import type { SimpleCodec, TypeCodec, Writer } from '../codec.js';
import { wrongType } from '../problems.js';
import { elementInText, Frame, parseChecked } from '../reading/frame.js';
import type { Input } from '../reading/input.js';
import { textCodec } from '../simple/text-codec.js';
import type { TypeCodecs } from '../type-codecs.js';

/** Reads binary content in any of its forms: text, a part named by `href`, or a part named by `xop:Include`. */
abstract class BinaryFrame extends Frame {
  protected readonly input: Input;
  protected part: Attachment | undefined;

  constructor(tag: Tag, input: Input) {
    super();
    this.input = input;
    const href = attributeOf(tag, 'href');
    if (href !== undefined && (/^cid:/i.test(href) || input.find(href))) {
      this.part = input.claim(href);
    }
  }

  child(tag: Tag): undefined {
    if (tag.name !== 'Include' || tag.namespace !== XOP) throw elementInText(tag);
    this.part = this.input.claim(attributeOf(tag, 'href') ?? '');
    return undefined;
  }

  accept(): void {}
}

async function fill(bytes: Uint8Array, part: Attachment): Promise<void> {
  let at = 0;
  for await (const chunk of chunksOf(part)) {
    bytes.set(chunk, at);
    at += chunk.length;
  }
}

class BytesFrame extends BinaryFrame {
  readonly #parse: (text: string) => unknown;
  #text = '';

  constructor(tag: Tag, input: Input, simple: SimpleCodec) {
    super(tag, input);
    this.#parse = (text) => parseChecked(simple, text, tag.scope, input);
  }

  override text(text: string): void {
    this.#text += text;
  }

  finish(): unknown {
    const { part, input } = this;
    if (!part) return this.#parse(this.#text);
    if ((input.loaded += part.size ?? 0) > input.settings['limits.messageBytes']) {
      const what = 'Binary parts are too large for memory (dao-gen binary=attachment streams them)';
      throw limitExceeded(input.settings, 'limits.messageBytes', what);
    }
    const bytes = new Uint8Array(part.size ?? 0);
    input.waitFor(fill(bytes, part));
    input.copied(part);
    return bytes;
  }
}

class AttachmentFrame extends BinaryFrame {
  readonly #contentType: string | undefined;
  #writer: InlineBase64 | undefined;
  /** The text of a swaRef; `undefined` where text is base64. */
  #url: string | undefined;

  constructor(tag: Tag, input: Input, isReference: boolean) {
    super(tag, input);
    this.#contentType = tag.attributes.find(({ name }) => name === 'contentType')?.value;
    this.#url = isReference ? '' : undefined;
  }

  override text(text: string): void {
    if (this.#url !== undefined) this.#url += text;
    else if (!this.part && (this.#writer ?? /\S/.test(text))) {
      this.input.streamed += text.length;
      this.input.waitFor((this.#writer ??= this.input.inlineWriter(this.#contentType)).write(text));
    }
  }

  finish(): Attachment {
    if (this.part && this.#writer) throw new ValueProblem('holds both base64 text and a reference to a MIME part');
    if (this.part) return this.part;
    if (this.#url !== undefined) return this.input.claim(this.#url);
    const { attachment, written } = (this.#writer ?? this.input.inlineWriter(this.#contentType)).end();
    this.input.waitFor(written);
    return this.input.own(attachment);
  }

  override streamsText(): boolean {
    return this.#url === undefined;
  }
}

/** The codec of base64Binary or hexBinary as a `Uint8Array`. */
export function bytesCodec(codecs: TypeCodecs, key: TypeKey, simple: SimpleCodec): TypeCodec {
  const { simple: _alwaysText, ...writing } = textCodec(codecs, key, simple);
  return { ...writing, open: (tag, input) => new BytesFrame(tag, input, simple) };
}

export function asAttachment(value: unknown): Attachment {
  if (value instanceof Attachment) return value;
  if (types.isUint8Array(value)) return Attachment.from(value);
  throw wrongType('an Attachment', value);
}

/** The codec of a type whose value is an `Attachment`. `base` is the built-in type that it restricts, or itself. */
export function attachmentCodec(codecs: TypeCodecs, key: TypeKey, base: TypeKey): TypeCodec {
  const content: Writer = (value, output) => {
    const attachment = asAttachment(value);
    if (base === 'mime:swaRef') return output.attach(attachment);
    // A plain base64Binary says nothing of MTOM, so it stays inline unless a policy or the user asks.
    if (!(output.mtom ?? base !== 'xsd:base64Binary')) {
      output.inline.push(attachment);
      return '\0';
    }
    output.usesMtom = true;
    return `<xop:Include xmlns:xop="${XOP}" href="${output.attach(attachment)}"/>`;
  };
  return {
    content,
    open: (tag, input) => new AttachmentFrame(tag, input, base === 'mime:swaRef'),
    writer(element, typed) {
      const { open, start, close, prefixes } = codecs.tags(element, key, typed);
      return (value, output) => {
        output.prefixes |= prefixes;
        const attachment = asAttachment(value);
        if (base === 'mime:Attachment') return `${open} href="${output.attach(attachment)}"/>`;
        if (base !== 'mime:base64Binary') return start + content(attachment, output) + close;
        output.prefixes |= codecs.prefixes.bitsOf(base);
        const contentType = escapeAttribute(attachment.contentType);
        return `${open} mime:contentType="${contentType}">${content(attachment, output)}${close}`;
      };
    },
  };
}
