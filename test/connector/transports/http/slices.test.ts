import { buffer } from 'node:stream/consumers';
import { expect, it } from 'vitest';
import { SLICE_BYTES, slices, textBytes } from '../../../../connector/transports/http/slices.js';

it.each([-2, -1, 0, 1])('encodes text whole, with a surrogate pair %i from the end of a slice', async (offset) => {
  const text = `${'x'.repeat(SLICE_BYTES + offset)}😀${'é'.repeat(SLICE_BYTES)}😀`;
  const source = textBytes(text);
  // Twice, as for a call that is sent again.
  for (const bytes of [await buffer(slices(source)), await buffer(slices(source))]) {
    expect([bytes.length, bytes.toString() === text]).toEqual([source.length, true]);
  }
});
