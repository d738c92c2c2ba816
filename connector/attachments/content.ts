import { ConnectorError, messageOf } from '../errors/connector-error.js';

/** The bytes behind an attachment. */
export interface Content {
  readonly size: number | undefined;
  readonly repeatable: boolean;
  read(): AsyncIterable<Uint8Array> | Iterable<Uint8Array>;
  /** Present where there is something to free: a stream, or what a spill stream holds. */
  release?(): void;
}

/** Bytes read from a file at a time. Each read is a trip to the thread pool, so Node's 64 KiB would halve the speed. */
export const chunkBytes = 512 * 1024;

/** Cuts bytes into chunks without copying, so that progress shows and no reader has to take them at once. */
export function* inChunks(bytes: Uint8Array): Generator<Uint8Array> {
  for (let start = 0; start < bytes.length; start += chunkBytes) yield bytes.subarray(start, start + chunkBytes);
}

export function asBuffer(bytes: Uint8Array): Buffer {
  return Buffer.isBuffer(bytes) ? bytes : Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
}

export function disposedOf(): ConnectorError {
  return new ConnectorError('ATTACHMENT_FAILED', 'The attachment was disposed of. Read or save it before that.');
}

/** `cause` as it is where it is already this package's error. `what` says what could not be done. */
export function attachmentFailure(what: string, cause: unknown): ConnectorError {
  if (cause instanceof ConnectorError) return cause;
  return new ConnectorError('ATTACHMENT_FAILED', `${what}: ${messageOf(cause)}`, { cause });
}
