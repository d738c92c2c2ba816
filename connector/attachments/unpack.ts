import { Readable } from 'node:stream';
import type { AttachmentSettings } from '../configuration/keys/attachment-keys.js';
import { ConnectorError, messageOf } from '../errors/connector-error.js';
import { ValueProblem } from '../errors/value-problem.js';
import type { Attachment, AttachmentOptions } from './attachment.js';
import { asBuffer } from './content.js';
import { delimiterSearch } from './mime/delimiter-search.js';
import { receivedFileName } from './mime/file-names.js';
import { malformed } from './mime/malformed.js';
import { type MultipartEvent, MultipartReader, type PartHeaders } from './mime/multipart-reader.js';
import { headerParameters } from './mime/parameters.js';
import { type TransferDecoder, transferDecoder } from './mime/transfer-encodings.js';
import { flushed, sealSpill, SpillStream, writeTo } from './spill/spill-stream.js';
import { Spool, tooLarge } from './spill/spool.js';

export interface UnpackedMessage {
  /** The envelope. */
  readonly root: Attachment;
  readonly parts: Attachment[];
}

/** Reads a multipart/related body to its end. Where that fails, nothing is kept and a Node stream is left open. */
export async function unpackMessage(
  contentType: string,
  body: AsyncIterable<Uint8Array>,
  settings: AttachmentSettings,
): Promise<UnpackedMessage> {
  const parameters = headerParameters(contentType);
  const boundary = parameters.get('boundary') ?? '';
  // RFC 2046 allows 70 characters. Some senders use more.
  if (!/^[ -~]{1,200}$/.test(boundary)) throw malformed('has no usable boundary in its Content-Type');
  const reader = new MultipartReader(await delimiterSearch(boundary), boundary, settings['limits.partHeaderBytes']);
  const collector = new PartCollector(settings);
  try {
    const limit = settings['limits.attachmentBytes'];
    let size = 0;
    const chunks: AsyncIterable<Uint8Array> =
      body instanceof Readable ? body.iterator({ destroyOnReturn: false }) : body;
    for await (const chunk of chunks) {
      if ((size += chunk.length) > limit) throw tooLarge(limit);
      await collector.take(reader.write(asBuffer(chunk)));
    }
    await collector.take(reader.end());
    return splitRoot(await collector.end(), bareId(parameters.get('start')));
  } catch (error) {
    collector.dispose();
    if (error instanceof ValueProblem)
      throw error.within('a part').located('INVALID_MESSAGE', 'In the multipart message, ');
    if (error instanceof ConnectorError) throw error;
    throw new ConnectorError('CONNECTION_LOST', `The multipart message broke off: ${messageOf(error)}`, {
      cause: error,
    });
  }
}

/** RFC 2387, 3.2: the root is the part that `start` names, or else the first. */
function splitRoot(all: Attachment[], start: string | undefined): UnpackedMessage {
  if (all.length === 0) throw malformed('has no parts');
  const root = start === undefined ? all[0] : all.find(({ contentId }) => contentId === start);
  if (root === undefined) throw malformed(`lacks the part ${JSON.stringify(start)} that should hold its envelope`);
  return { root, parts: all.filter((part) => part !== root) };
}

function bareId(header: string | undefined): string | undefined {
  return header?.replace(/^<(.*)>$/s, '$1') || undefined;
}

interface OpenPart {
  readonly options: AttachmentOptions;
  readonly decoder: TransferDecoder;
  readonly stream: SpillStream;
}

/** Stores one message's parts, one after another. */
class PartCollector {
  readonly #limit: number;
  readonly #spool: Spool;
  readonly #parts: Attachment[] = [];
  readonly #contentIds = new Set<string>();
  #open: OpenPart | undefined;

  constructor(settings: AttachmentSettings) {
    this.#limit = settings['limits.parts'];
    this.#spool = new Spool(settings);
  }

  async take(events: readonly MultipartEvent[]): Promise<void> {
    for (const event of events) {
      if (!Buffer.isBuffer(event)) {
        await this.end();
        this.#start(event);
      } else if (this.#open) {
        const full = writeTo(this.#open.stream, this.#open.decoder.write(event));
        if (full) await full;
      }
    }
  }

  /** Ends the part that is open, and gives all parts so far. */
  async end(): Promise<Attachment[]> {
    if (this.#open) {
      const { decoder, stream, options } = this.#open;
      decoder.end();
      this.#parts.push(sealSpill(stream, options));
      this.#open = undefined;
      await flushed(stream);
    }
    return this.#parts;
  }

  dispose(): void {
    this.#open?.stream.dispose();
    for (const part of this.#parts) part.dispose();
  }

  #start(headers: PartHeaders): void {
    if (this.#parts.length > this.#limit) {
      const message = `The message has more than ${this.#limit} attachments. Raise limits.parts to take them.`;
      throw new ConnectorError('LIMIT_EXCEEDED', message);
    }
    // SOAP with Attachments, section 3, lets a reference name a part by its location.
    const contentId = bareId(headers.get('content-id')) ?? headers.get('content-location');
    if (contentId !== undefined) {
      if (this.#contentIds.has(contentId)) throw malformed(`has two parts named ${JSON.stringify(contentId)}`);
      this.#contentIds.add(contentId);
    }
    const contentType = headers.get('content-type');
    this.#open = {
      options: { name: receivedFileName(headers.get('content-disposition'), contentType), contentType, contentId },
      decoder: transferDecoder(headers.get('content-transfer-encoding')),
      stream: new SpillStream(this.#spool),
    };
  }
}
