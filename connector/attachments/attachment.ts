import { basename, resolve } from 'node:path';
import { Readable } from 'node:stream';
import { fileURLToPath } from 'node:url';
import { ConnectorError } from '../errors/connector-error.js';
import { asBuffer, attachmentFailure, type Content, disposedOf } from './content.js';
import { saveFile } from './save-file.js';
import { markShared } from './single-use.js';
import { type AttachmentSource, fileContent, sourceContent } from './sources.js';

export const defaultContentType = 'application/octet-stream';

export interface AttachmentOptions {
  /** The file name that the receiver sees. Default: that of the file or `File`. */
  readonly name?: string | undefined;
  /** Default: the type of a `Blob`, else `application/octet-stream`. */
  readonly contentType?: string | undefined;
  /** The Content-ID, without angle brackets, to send a part under that the WSDL does not declare. Default: a new one. */
  readonly contentId?: string | undefined;
  /** The bytes that a stream will give, so that the message can state its length. */
  readonly size?: number | undefined;
}

/** An attachment around content of this package's own. */
export let attachmentOf: (content: Content, options: AttachmentOptions) => Attachment;

/** An attachment's bytes without the cost of a stream. The chunks may be single-use, so they are not for the user's code. */
export let chunksOf: (attachment: Attachment) => AsyncGenerator<Uint8Array>;

/** Throws where an attachment can no longer be read. */
export let checkReadable: (attachment: Attachment) => void;

/** Disposes of an attachment that holds a stream or temporary data. One of bytes, a `Blob` or a file stays usable. */
export let releaseAttachment: (attachment: Attachment) => void;

/** Binary content of any size, with a name and a content type. It is streamed, never held whole. */
export class Attachment {
  /** The file name. That of a received attachment has no folders in it. */
  readonly name: string | undefined;
  readonly contentType: string;
  /** The MIME part's Content-ID, without angle brackets. */
  readonly contentId: string | undefined;
  readonly #content: Content;
  #state: 'fresh' | 'read' | 'disposed' = 'fresh';

  static {
    attachmentOf = (content, options) => new Attachment(content, options);
    chunksOf = (attachment) => attachment.#open();
    checkReadable = (attachment) => attachment.#checkReadable();
    releaseAttachment = (attachment) => {
      if (attachment.#content.release) attachment.dispose();
    };
  }

  private constructor(content: Content, options: AttachmentOptions) {
    this.name = options.name;
    this.contentType = options.contentType || defaultContentType;
    this.contentId = options.contentId;
    this.#content = content;
  }

  /** An attachment of bytes, text, a `Blob` or a stream. One made from a stream can be read once. */
  static from(source: AttachmentSource, options: AttachmentOptions = {}): Attachment {
    checkOptions(options);
    const blob: { name?: string; type?: string } = source instanceof Blob ? source : {};
    return new Attachment(sourceContent(source, options.size), {
      name: options.name ?? blob.name,
      contentType: options.contentType ?? blob.type,
      contentId: options.contentId,
    });
  }

  /** An attachment of a file, which must exist now and is read when it is sent. */
  static fromFile(path: string | URL, options: Omit<AttachmentOptions, 'size'> = {}): Attachment {
    checkOptions(options);
    const file = absolutePath(path);
    return new Attachment(fileContent(file), { ...options, name: options.name ?? basename(file) });
  }

  /** In bytes. It is unknown only for a stream of no stated size. */
  get size(): number | undefined {
    return this.#content.size;
  }

  /** Whether it can be read more than once. */
  get repeatable(): boolean {
    return this.#content.repeatable;
  }

  /** The content from its start. */
  stream(): Readable {
    const stream = Readable.from(shared(this.#open()), { objectMode: false });
    if (!this.repeatable) {
      // The source may be waiting for data that never comes, and the stream closes only after it.
      const destroy = stream._destroy.bind(stream);
      stream._destroy = (error, done) => {
        this.#content.release?.();
        destroy(error, done);
      };
    }
    return stream;
  }

  /** The whole content, in memory. */
  async bytes(): Promise<Buffer> {
    const chunks: Uint8Array[] = [];
    for await (const chunk of this.#open()) chunks.push(chunk);
    try {
      return Buffer.concat(chunks);
    } catch (error) {
      throw attachmentFailure('The attachment does not fit in one buffer, so use stream() or saveTo()', error);
    }
  }

  /** Writes the content to a file. The file appears, or is replaced, only once it is complete. */
  async saveTo(path: string | URL): Promise<void> {
    await saveFile(absolutePath(path), () => this.#open());
  }

  /** Frees the memory, temporary file or stream behind it. Reads that are under way fail, as do later ones. */
  dispose(): void {
    this.#state = 'disposed';
    this.#content.release?.();
  }

  [Symbol.dispose](): void {
    this.dispose();
  }

  #open(): AsyncGenerator<Uint8Array> {
    this.#checkReadable();
    this.#state = 'read';
    return this.#read();
  }

  #checkReadable(): void {
    if (this.#state === 'fresh' || this.repeatable) return this.#checkNotDisposed();
    const used = `${describeAttachment(this)} was already read, given to a call or disposed of.`;
    const message = `${used} One made from a stream can be read once: make it from a file, bytes or a Blob.`;
    throw new ConnectorError('ATTACHMENT_FAILED', message);
  }

  async *#read(): AsyncGenerator<Uint8Array> {
    try {
      for await (const chunk of this.#content.read()) {
        this.#checkNotDisposed();
        if (chunk.length > 0) yield asBuffer(chunk);
      }
    } catch (error) {
      this.#checkNotDisposed();
      throw attachmentFailure(`${describeAttachment(this)} cannot be read`, error);
    }
  }

  #checkNotDisposed(): void {
    if (this.#state === 'disposed') throw disposedOf();
  }
}

async function* shared(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  for await (const chunk of chunks) {
    markShared(chunk);
    yield chunk;
  }
}

/** Opens a sentence about an attachment. */
export function describeAttachment({ name }: Attachment): string {
  return name === undefined ? 'The attachment' : `The attachment ${JSON.stringify(name)}`;
}

function absolutePath(path: string | URL): string {
  if (path instanceof URL && path.protocol === 'file:') return fileURLToPath(path);
  if (typeof path === 'string' && path !== '') return resolve(path);
  throw new ConnectorError('INVALID_ARGUMENT', "An attachment's file must be given as a path or a file: URL.");
}

const optionRules: Record<keyof AttachmentOptions, readonly [string, (value: unknown) => boolean]> = {
  name: ['text', (value) => typeof value === 'string'],
  contentType: ['a media type on one line, such as image/png', (value) => matches(value, /^[\t -~]*$/)],
  contentId: ['printable ASCII with no space or angle bracket', (value) => matches(value, /^[!-;=?-~]+$/)],
  size: ['an integer, 0 or more', (value) => Number.isSafeInteger(value) && (value as number) >= 0],
};

function matches(value: unknown, pattern: RegExp): boolean {
  return typeof value === 'string' && pattern.test(value);
}

/** Refuses what would be lost, or would break out of its header. */
export function checkOptions(options: AttachmentOptions): void {
  if (typeof options !== 'object' || options === null) {
    throw new ConnectorError('INVALID_ARGUMENT', "An attachment's options must be an object: { name, contentType }.");
  }
  for (const [key, value] of Object.entries(options)) {
    if (!Object.hasOwn(optionRules, key)) {
      const known = Object.keys(optionRules).join(', ');
      throw new ConnectorError('INVALID_ARGUMENT', `An attachment has no option "${key}". It takes ${known}.`);
    }
    const [expected, fits] = optionRules[key as keyof AttachmentOptions];
    if (value !== undefined && !fits(value)) {
      throw new ConnectorError('INVALID_ARGUMENT', `An attachment's ${key} must be ${expected}.`);
    }
  }
}
