import type { IncomingMessage } from 'node:http';
import { finished, type Readable } from 'node:stream';
import { markSingleUse } from '../../connector/attachments/single-use.js';
import { createDecoder, isCoded } from '../../connector/transports/http/content-coding.js';
import { ConnectorError, type ErrorCode } from '../../connector/errors/connector-error.js';

/** A body up to this size is handed over whole, which costs far less than iterating over a stream. */
const SMALL_BODY_BYTES = 64 * 1024;

/** A request's own fault. Where a handler throws it, the caller gets its status and message. */
export class BadRequest extends ConnectorError {
  declare readonly status: number;

  constructor(status: number, code: ErrorCode, message: string, cause?: unknown) {
    super(code, message, { status, cause });
  }
}

export function isSmall({ headers }: IncomingMessage): boolean {
  return Number(headers['content-length']) <= SMALL_BODY_BYTES && headers['content-encoding'] === undefined;
}

/** `take` is never called where the caller leaves first. */
export function takeSmallBody(request: IncomingMessage, take: (body: Buffer) => void): void {
  const chunks: Buffer[] = [];
  request.on('data', (chunk: Buffer) => chunks.push(chunk));
  request.on('end', () => take(chunks.length === 1 ? (chunks[0] as Buffer) : Buffer.concat(chunks)));
}

function decoded(request: IncomingMessage): Readable {
  const coding = request.headers['content-encoding'];
  if (!isCoded(coding)) return request;
  const decoder = createDecoder(coding);
  if (!decoder) {
    const message = 'The request has a Content-Encoding that is not known. Send it in gzip, or uncompressed.';
    throw new BadRequest(415, 'INVALID_MESSAGE', message);
  }
  finished(request, (error) => error && decoder.destroy(error));
  return request.pipe(decoder);
}

/** The decompressed body. It is inflated only as fast as it is read, and the request stays open if reading stops. */
export async function* streamedBody(request: IncomingMessage): AsyncGenerator<Uint8Array> {
  const source = decoded(request);
  try {
    const chunks = source.iterator({ destroyOnReturn: source !== request }) as AsyncIterable<Uint8Array>;
    // zlib keeps views of the chunks that it makes.
    for await (const chunk of chunks) yield source === request ? markSingleUse(chunk) : chunk;
  } catch (cause) {
    if (request.destroyed && !request.readableEnded)
      throw new BadRequest(400, 'CONNECTION_LOST', 'The request was cut short.', cause);
    const message = 'The request is not compressed as its Content-Encoding says.';
    throw new BadRequest(400, 'INVALID_MESSAGE', message, cause);
  }
}
