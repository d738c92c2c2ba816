import { freeChunk, markSingleUse } from '../single-use.js';

/*
 * A forgotten attachment is small to V8, which may never collect it however much disk and however many descriptors it
 * holds. So they are counted here, and a collection is brought on each time that the count has doubled.
 */

/** What a descriptor counts as, in bytes. */
export const descriptorWeight = 4 * 1024 * 1024;
/** Growth that brings on no collection: 128 files, or 512 MiB. */
const slack = 128 * descriptorWeight;
/** V8 starts a full collection once buffers have grown by 64 MiB. */
const ballastBytes = 128 * 1024 * 1024;

let weight = 0;
/** The least since the last collection, which is about what is still in use. */
let settledWeight = 0;

/** Counts what a temporary file takes, or with a negative number what it gives back. */
export function addWeight(bytes: number): void {
  weight += bytes;
  settledWeight = Math.min(settledWeight, weight);
}

export function collectIfHeavy(): void {
  if (weight < 2 * settledWeight + slack) return;
  settledWeight = weight;
  try {
    // Never touched, so it takes addresses and no memory.
    freeChunk(markSingleUse(Buffer.allocUnsafeSlow(ballastBytes)));
  } catch {
    // Where there are not even the addresses, V8 has just tried to collect.
  }
}
