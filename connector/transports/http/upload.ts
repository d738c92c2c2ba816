import { promisify } from 'node:util';
import { gzip } from 'node:zlib';
import { ConnectorError, messageOf } from '../../errors/connector-error.js';
import type { StreamedBody } from '../transport.js';
import { gzipped } from './content-coding.js';
import { heldBytes, slices, textBytes, type ByteSource } from './slices.js';

export interface UploadWatcher {
  /** The body is being read, so one that is not repeatable is spent. */
  onOpen(): void;
  /** Returns whether to go on. */
  onProgress(bytes: number, total: number | undefined): boolean;
  onFailure(error: ConnectorError): void;
  /** Whether the socket is done with all that it was given. */
  readonly isFlushed: () => boolean;
}

export interface Upload {
  readonly headers: readonly string[];
  readonly chunks: AsyncIterable<Uint8Array>;
}

/** The next slice is asked for only once the socket has taken the last, which is what counts as progress. */
async function* watched(
  source: ByteSource,
  watcher: UploadWatcher,
  isFlushed?: () => boolean,
): AsyncGenerator<Uint8Array> {
  let sent = 0;
  try {
    watcher.onOpen();
    for await (const slice of slices(source, isFlushed)) {
      yield slice;
      if (!watcher.onProgress((sent += slice.length), source.length)) throw new Error('the call has ended');
    }
  } catch (cause) {
    const message = `The request's body could not be read: ${messageOf(cause)}.`;
    watcher.onFailure(
      cause instanceof ConnectorError ? cause : new ConnectorError('ATTACHMENT_FAILED', message, { cause }),
    );
    throw cause;
  }
}

/** A body that is large, streamed, watched or compressed. It is not opened until a socket asks for it. */
export async function prepareUpload(
  body: string | StreamedBody,
  compress: boolean,
  watcher: UploadWatcher,
): Promise<Upload> {
  const coding = compress ? ['Content-Encoding', 'gzip'] : [];
  if (compress && typeof body !== 'string') {
    const chunks = { [Symbol.asyncIterator]: () => gzipped(watched(body, watcher))[Symbol.asyncIterator]() };
    return { headers: coding, chunks };
  }
  // Text is compressed whole, so that it keeps a Content-Length.
  const source = typeof body !== 'string' ? body : compress ? heldBytes(await promisify(gzip)(body)) : textBytes(body);
  const length = source.length === undefined ? [] : ['content-length', String(source.length)];
  return { headers: [...coding, ...length], chunks: watched(source, watcher, watcher.isFlushed) };
}
