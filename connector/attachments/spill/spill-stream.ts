import { Writable } from 'node:stream';
import { finished } from 'node:stream/promises';
import { type Attachment, attachmentOf, type AttachmentOptions } from '../attachment.js';
import { attachmentFailure } from '../content.js';
import { freeChunk } from '../single-use.js';
import { SpillStore } from './spill-store.js';
import type { Spool } from './spool.js';

type Done = (error?: Error | null) => void;

/** Bytes that may wait while a write is under way. They go to the file together, in one system call. */
const highWaterMark = 1024 * 1024;

/** Ends the stream, and gives all that was written to it. A read waits for the writes that are still under way. */
export let sealSpill: (stream: SpillStream, options: AttachmentOptions) => Attachment;

/** A stream into memory, which moves to a temporary file once its bytes exceed the threshold. */
export class SpillStream extends Writable {
  readonly #store: SpillStore;
  #stored = 0;

  static {
    sealSpill = (stream, options) => stream.#seal(options);
  }

  constructor(spool: Spool) {
    super({ highWaterMark });
    this.#store = new SpillStore(spool);
    // `print` has no callback to take a full disk's error. The stream keeps it for whoever reads.
    this.on('error', () => {});
  }

  /** The bytes written so far. */
  get size(): number {
    return this.#stored + this.writableLength;
  }

  /** Frees what was written, whether or not the stream has ended. */
  dispose(): void {
    this.destroy();
    this.#store.release();
  }

  override _writev(writes: { chunk: Buffer }[], done: Done): void {
    const chunks = writes.map(({ chunk }) => chunk);
    const stored = (): void => {
      for (const chunk of chunks) {
        this.#stored += chunk.length;
        freeChunk(chunk);
      }
      done();
    };
    const pending = this.#store.append(chunks);
    if (pending) pending.then(stored, done);
    else stored();
  }

  override _destroy(error: Error | null, done: Done): void {
    if (!this.writableFinished) this.#store.release();
    done(error);
  }

  #seal(options: AttachmentOptions): Attachment {
    if (!this.writableEnded) this.end();
    const read = (): AsyncIterable<Uint8Array> => this.#read();
    return attachmentOf({ size: this.size, repeatable: true, read, release: () => this.dispose() }, options);
  }

  async *#read(): AsyncGenerator<Uint8Array> {
    await flushed(this);
    yield* this.#store.read();
  }
}

/** Resolves once an ended stream has stored everything. */
export async function flushed(stream: SpillStream): Promise<void> {
  if (stream.writableFinished) return;
  try {
    await finished(stream, { cleanup: true });
  } catch (error) {
    throw attachmentFailure('The attachment was not written to its end', error);
  }
}

/** Writes a chunk. Where the stream is full or has failed, it gives a promise for the caller to wait on. */
export function writeTo(stream: SpillStream, chunk: Uint8Array): Promise<void> | undefined {
  if (stream.write(chunk)) return undefined;
  return new Promise((resolve, reject) => {
    const settle = (): void => {
      stream.off('drain', settle).off('close', settle);
      if (stream.writableFinished || !(stream.destroyed || stream.errored)) resolve();
      else reject(attachmentFailure('The attachment cannot be written', stream.errored ?? 'its stream is closed.'));
    };
    if (stream.destroyed) settle();
    else stream.on('drain', settle).on('close', settle);
  });
}
