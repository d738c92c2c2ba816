import { freeChunk, markSingleUse } from '../../attachments/single-use.js';

/** The most that is handed to a socket at once. A socket reports only whole writes, so larger ones would hide progress. */
export const SLICE_BYTES = 256 * 1024;

export interface ByteSource {
  readonly length: number | undefined;
  open(): AsyncIterable<Uint8Array> | Iterable<Uint8Array>;
}

export function heldBytes(bytes: Uint8Array): ByteSource {
  return { length: bytes.length, open: () => [bytes] };
}

/** Text in UTF-8, encoded a slice at a time, so that a large message is not held twice. */
export function textBytes(text: string): ByteSource {
  function* open(): Generator<Uint8Array> {
    for (let start = 0, end; start < text.length; start = end) {
      end = Math.min(start + SLICE_BYTES, text.length);
      // The halves of a surrogate pair stay together.
      if ((text.codePointAt(end - 1) ?? 0) > 0xffff) end++;
      yield markSingleUse(Buffer.from(text.slice(start, end)));
    }
  }
  return { length: Buffer.byteLength(text), open };
}

/**
 * A body in slices. It throws where the body is not of its stated length, which would leave the other side waiting.
 * `isFlushed` says whether the reader is done with every slice so far, so that their memory can be freed.
 */
export async function* slices(source: ByteSource, isFlushed?: () => boolean): AsyncGenerator<Uint8Array> {
  const { length } = source;
  let count = 0;
  for await (const chunk of source.open()) {
    if ((count += chunk.length) > (length ?? Infinity)) throw new Error(`it is longer than the ${length} bytes stated`);
    for (let start = 0; start < chunk.length; start += SLICE_BYTES) yield chunk.subarray(start, start + SLICE_BYTES);
    if (isFlushed?.()) freeChunk(chunk);
  }
  if (count < (length ?? 0)) throw new Error(`it ended after ${count} of ${length} bytes`);
}
