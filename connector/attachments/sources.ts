import { ReadStream, statSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { Readable } from 'node:stream';
import type { ReadableStream as WebStream } from 'node:stream/web';
import { isAnyArrayBuffer, isUint8Array } from 'node:util/types';
import { ConnectorError, messageOf } from '../errors/connector-error.js';
import { chunkBytes, type Content, inChunks } from './content.js';
import { markSingleUse } from './single-use.js';

/** Bytes, text (as UTF-8), a `Blob`, a Node or web stream, or any other async iterable of bytes or text. */
export type AttachmentSource =
  Uint8Array | ArrayBuffer | string | Blob | ReadableStream<Uint8Array> | AsyncIterable<Uint8Array | string>;

/** `size` counts for a stream only: the other sources know their own. */
export function sourceContent(source: AttachmentSource, size: number | undefined): Content {
  if (typeof source === 'string') return bytesContent(Buffer.from(source));
  if (isUint8Array(source)) return bytesContent(source);
  if (isAnyArrayBuffer(source)) return bytesContent(new Uint8Array(source));
  if (source instanceof Blob) return { size: source.size, repeatable: true, read: () => blobChunks(source) };
  if (source instanceof ReadableStream) {
    // Through a Node stream, because a web stream cannot be cancelled while an iterator waits on it.
    if (!source.locked) return streamContent(Readable.fromWeb(source as WebStream), size);
    throw new ConnectorError('INVALID_ARGUMENT', 'The web stream is locked: something else is reading it.');
  }
  if (source instanceof Readable) return streamContent(source, size ?? unreadFileSize(source));
  if (typeof source === 'object' && source !== null && Symbol.asyncIterator in source) {
    return streamContent(Readable.from(source, { highWaterMark: 1 }), size);
  }
  throw new ConnectorError('INVALID_ARGUMENT', 'An attachment is made from bytes, text, a Blob or a stream.');
}

function bytesContent(bytes: Uint8Array): Content {
  return { size: bytes.length, repeatable: true, read: () => inChunks(bytes) };
}

async function* blobChunks(blob: Blob): AsyncGenerator<Uint8Array> {
  // `stream()` would copy a Blob that was made from one buffer in one piece.
  for (let start = 0; start < blob.size; start += chunkBytes) {
    yield markSingleUse(new Uint8Array(await blob.slice(start, start + chunkBytes).arrayBuffer()));
  }
}

function streamContent(stream: Readable, size: number | undefined): Content {
  // An error before the first read would end the process. The stream keeps it for the reader.
  stream.on('error', () => {});
  return {
    size,
    repeatable: false,
    async *read() {
      if (stream.readableEnded && stream.readableDidRead) throw new Error('its stream was already read to the end.');
      for await (const chunk of stream as AsyncIterable<unknown>) {
        if (typeof chunk === 'string') yield Buffer.from(chunk, stream.readableEncoding ?? 'utf8');
        else if (isUint8Array(chunk)) yield chunk;
        else throw new Error('its stream gave something other than bytes or text.');
      }
    },
    release: () => void stream.destroy(),
  };
}

/** The size of what a fresh `fs.createReadStream` will give. */
function unreadFileSize(stream: Readable): number | undefined {
  if (!(stream instanceof ReadStream) || stream.readableDidRead || stream.readableEncoding !== null) return undefined;
  const { path, start = 0, end = Infinity } = stream as ReadStream & { start?: number; end?: number };
  const size = regularFileSize(path);
  return size === undefined ? undefined : Math.max(0, Math.min(size, end + 1) - start);
}

function regularFileSize(path: string | Buffer): number | undefined {
  try {
    const stats = statSync(path);
    return stats.isFile() ? stats.size : undefined;
  } catch {
    // Reading it will say what is wrong.
    return undefined;
  }
}

/** A file, opened anew for each read. A pipe or device has no size, and can be read once. */
export function fileContent(path: string): Content {
  const unreadable = (cause: unknown): ConnectorError =>
    new ConnectorError('FILE_FAILED', `The file cannot be attached: ${messageOf(cause)}`, { file: path, cause });
  let repeatable: boolean;
  try {
    const stats = statSync(path);
    if (stats.isDirectory()) throw new Error('it is a folder.');
    repeatable = stats.isFile();
  } catch (error) {
    throw unreadable(error);
  }
  return {
    get size() {
      return regularFileSize(path);
    },
    repeatable,
    async *read() {
      try {
        yield* fileChunks(path);
      } catch (error) {
        throw unreadable(error);
      }
    },
  };
}

async function* fileChunks(path: string): AsyncGenerator<Uint8Array> {
  const file = await open(path);
  try {
    for (let left = (await file.stat()).size; ;) {
      // Past the stated size, a small read finds the end, or the rest of a pipe or a growing file.
      const buffer = Buffer.allocUnsafe(left > 0 ? Math.min(left, chunkBytes) : 16 * 1024);
      const { bytesRead } = await file.read(buffer, 0, buffer.length, null);
      if (bytesRead === 0) return;
      left -= bytesRead;
      yield markSingleUse(buffer.subarray(0, bytesRead));
    }
  } finally {
    await file.close();
  }
}
