import type { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import type { Attachment } from '../../connector/attachments/attachment.js';
import { flushed, sealSpill, SpillStream, writeTo } from '../../connector/attachments/spill/spill-stream.js';
import { Spool } from '../../connector/attachments/spill/spool.js';
import { ConnectorError } from '../../connector/errors/connector-error.js';
import type { HttpExchange } from '../http/http-exchange.js';
import { BadRequest } from '../http/request-body.js';
import type { TaskServiceSettings } from '../task-server-keys.js';
import { tooMuch, type RawField } from './form-fields.js';

/** Stores the parts of one form: text in memory, files through the spill stream. */
class FormParts {
  readonly #settings: TaskServiceSettings;
  readonly #spool: Spool;
  readonly #spills: SpillStream[] = [];
  #textBytes = 0;

  constructor(settings: TaskServiceSettings) {
    this.#settings = settings;
    this.#spool = new Spool(settings);
  }

  async text(part: Readable): Promise<Buffer> {
    const limit = this.#settings['limits.messageBytes'];
    const chunks: Buffer[] = [];
    for await (const chunk of part as AsyncIterable<Buffer>) {
      if ((this.#textBytes += chunk.length) > limit) throw tooMuch('bytes of text', limit, 'limits.messageBytes');
      chunks.push(chunk);
    }
    return Buffer.concat(chunks);
  }

  /** Gives nothing for a file input that was left empty, which a browser sends with no name and no content. */
  async file(part: Readable, fileName: string | undefined, contentType: string): Promise<Attachment | undefined> {
    const spill = new SpillStream(this.#spool);
    this.#spills.push(spill);
    for await (const chunk of part as AsyncIterable<Buffer>) await writeTo(spill, chunk);
    if (fileName === '' && spill.size === 0) return undefined;
    const attachment = sealSpill(spill, { name: fileName?.replace(/\p{Cc}/gu, '_') || undefined, contentType });
    await flushed(spill);
    return attachment;
  }

  dispose(): void {
    for (const spill of this.#spills) spill.dispose();
  }
}

async function* limited(body: AsyncIterable<Uint8Array>, limit: number): AsyncGenerator<Uint8Array> {
  let size = 0;
  for await (const chunk of body) {
    if ((size += chunk.length) > limit) throw tooMuch('bytes', limit, 'limits.attachmentBytes');
    yield chunk;
  }
}

/** Reads `multipart/form-data`. The caller disposes of the attachments; on failure none is left. */
export async function readMultipartForm(
  exchange: HttpExchange,
  contentType: string,
  settings: TaskServiceSettings,
): Promise<RawField[]> {
  const { Busboy } = (await import('@fastify/busboy')).default;
  const parts = new FormParts(settings);
  const fields: Promise<RawField | undefined>[] = [];
  const streams: Readable[] = [];
  try {
    const limits = { parts: settings['limits.parts'], headerSize: settings['limits.partHeaderBytes'] };
    // Every part is taken as bytes, since Busboy itself decodes few charsets.
    const parser = new Busboy({ headers: { 'content-type': contentType }, limits, isPartAFile: () => true });
    await new Promise<void>((resolve, reject) => {
      parser.on('error', reject).on('partsLimit', () => reject(tooMuch('fields', limits.parts, 'limits.parts')));
      parser.on('file', (name = '', part, fileName: string | undefined, _encoding, type) => {
        streams.push(part.on('error', reject));
        const isFile = fileName !== undefined || type === 'application/octet-stream';
        const reading = isFile ? parts.file(part, fileName, type) : parts.text(part);
        const field = reading.then((value) => value && { name, value });
        field.catch(reject);
        fields.push(field);
      });
      pipeline(limited(exchange.body(), settings['limits.attachmentBytes']), parser).then(resolve, reject);
    }).finally(() => parser.destroy());
    return (await Promise.all(fields)).filter((field) => field !== undefined);
  } catch (cause) {
    for (const stream of streams) stream.destroy();
    parts.dispose();
    if (cause instanceof ConnectorError) throw cause;
    throw new BadRequest(400, 'INVALID_MESSAGE', 'The multipart form is malformed or cut short.', cause);
  }
}
