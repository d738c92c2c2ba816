import { MessageChannel, type MessagePort } from 'node:worker_threads';

/*
 * V8 lets about 40 MB of used chunks pile up before it collects them, and may then go through the whole heap to do it.
 * So the maker of a chunk that has one reader says so, and that reader frees it when it is done. Either may leave that
 * out, and the chunk is collected as usual.
 */

/** Smaller chunks cost more to track than to collect. */
const smallestBytes = 16 * 1024;

const singleUse = new WeakSet<ArrayBufferLike>();
let closedPort: MessagePort | undefined;

function fillsItsBuffer(chunk: Uint8Array): boolean {
  return chunk.length >= smallestBytes && chunk.length === chunk.buffer.byteLength;
}

/** For the maker of a chunk, who passes it on and keeps no view of it. */
export function markSingleUse<Chunk extends Uint8Array>(chunk: Chunk): Chunk {
  if (fillsItsBuffer(chunk)) singleUse.add(chunk.buffer);
  return chunk;
}

/** For a chunk that goes to the user's code, which may keep it. */
export function markShared(chunk: Uint8Array): void {
  singleUse.delete(chunk.buffer);
}

/** Empties a single-use chunk, and leaves any other as it is. No write of it may be under way. */
export function freeChunk(chunk: Uint8Array): void {
  if (!fillsItsBuffer(chunk) || !singleUse.delete(chunk.buffer)) return;
  if (closedPort === undefined) (closedPort = new MessageChannel().port1).close();
  // A closed port takes what is transferred to it and drops it. Node 20 has no `ArrayBuffer.prototype.transfer`.
  closedPort.postMessage(undefined, [chunk.buffer as ArrayBuffer]);
}
