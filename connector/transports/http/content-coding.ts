import type { Transform } from 'node:stream';
import { pipeline } from 'node:stream';
import { createBrotliDecompress, createGzip, createUnzip } from 'node:zlib';

/** Large enough that a big body needs few trips to the thread pool. */
const chunkSize = 64 * 1024;

/** Whether a Content-Encoding header says that the body is coded at all. */
export function isCoded(contentEncoding: string | undefined): contentEncoding is string {
  return contentEncoding !== undefined && !/^\s*(identity)?\s*$/i.test(contentEncoding);
}

/** A stream that undoes a Content-Encoding, or `undefined` for one that is not known. */
export function createDecoder(contentEncoding: string): Transform | undefined {
  const name = contentEncoding.trim().toLowerCase();
  if (name === 'gzip' || name === 'x-gzip' || name === 'deflate') return createUnzip({ chunkSize });
  return name === 'br' ? createBrotliDecompress({ chunkSize }) : undefined;
}

export function gzipped(chunks: AsyncIterable<Uint8Array> | Iterable<Uint8Array>): AsyncIterable<Uint8Array> {
  // A failure reaches whoever reads the result.
  return pipeline(chunks, createGzip({ chunkSize }), () => {});
}
