/** The most that is handed to a socket at once. A socket reports only whole writes, so larger ones would hide progress. */
export const SLICE_BYTES = 256 * 1024;

export function* slices(bytes: Uint8Array): Generator<Uint8Array> {
  for (let start = 0; start < bytes.length; start += SLICE_BYTES) yield bytes.subarray(start, start + SLICE_BYTES);
}
