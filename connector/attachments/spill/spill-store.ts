import { ConnectorError, messageOf } from '../../errors/connector-error.js';
import { chunkBytes, disposedOf, inChunks } from '../content.js';
import { markSingleUse } from '../single-use.js';
import type { Spool } from './spool.js';
import type { TemporaryFile } from './temporary-file.js';

interface Extent {
  readonly start: number;
  end: number;
}

const noBytes = Buffer.alloc(0);

/** Frees the file of a store that nobody disposed of. */
const collected = new FinalizationRegistry<TemporaryFile>((file) => file.letGo());

/** Holds bytes in memory up to the spool's threshold, and all of them in its file past that. */
export class SpillStore {
  readonly #spool: Spool;
  #size = 0;
  #memory = noBytes;
  #file: TemporaryFile | undefined;
  /** Where the bytes are in the file, which other stores may write to in between. */
  readonly #extents: Extent[] = [];
  #released = false;

  constructor(spool: Spool) {
    this.#spool = spool;
  }

  /** Gives a promise where the bytes go to the file. The chunks must not change until it settles. */
  append(chunks: readonly Uint8Array[]): Promise<void> | undefined {
    const length = chunks.reduce((sum, chunk) => sum + chunk.length, 0);
    const fits = !this.#file && !this.#released && this.#size + length <= this.#spool.threshold;
    if (!fits || !this.#spool.takeMemory(length)) return this.#appendToFile(chunks, length);
    this.#grow(this.#size + length);
    for (const chunk of chunks) {
      this.#memory.set(chunk, this.#size);
      this.#size += chunk.length;
    }
    return undefined;
  }

  async *read(): AsyncGenerator<Uint8Array> {
    if (this.#released) throw disposedOf();
    if (this.#file === undefined) {
      // Copies, so that one reader cannot change what the next one gets.
      for (const chunk of inChunks(this.#memory.subarray(0, this.#size))) yield Buffer.from(chunk);
      return;
    }
    for (const { start, end } of this.#extents) {
      for (let position = start; position < end;) {
        const buffer = Buffer.allocUnsafe(Math.min(end - position, chunkBytes));
        await this.#file.read(buffer, position);
        position += buffer.length;
        yield markSingleUse(buffer);
      }
    }
  }

  release(): void {
    if (this.#released) return;
    this.#released = true;
    this.#memory = noBytes;
    collected.unregister(this);
    this.#file?.letGo();
  }

  #grow(needed: number): void {
    if (needed <= this.#memory.length) return;
    // Not from Node's pool, where a few bytes would keep a whole slab alive.
    const memory = Buffer.allocUnsafeSlow(Math.min(Math.max(needed, this.#memory.length * 2), this.#spool.threshold));
    this.#memory.copy(memory, 0, 0, this.#size);
    this.#memory = memory;
  }

  async #appendToFile(chunks: readonly Uint8Array[], length: number): Promise<void> {
    if (this.#released) throw disposedOf();
    try {
      if (this.#file === undefined) {
        this.#file = this.#spool.takeFile();
        collected.register(this, this.#file, this);
        chunks = [this.#memory.subarray(0, this.#size), ...chunks];
        length += this.#size;
        this.#spool.returnMemory(this.#size);
        this.#memory = noBytes;
      }
      const start = this.#file.reserve(length);
      const last = this.#extents.at(-1);
      if (last?.end === start) last.end += length;
      else this.#extents.push({ start, end: start + length });
      await this.#file.write(chunks, start);
    } catch (cause) {
      throw notStored(this.#spool.folder, cause);
    }
  }
}

function notStored(folder: string, cause: unknown): ConnectorError {
  const { code } = cause as NodeJS.ErrnoException;
  const remedy =
    code === 'EMFILE' || code === 'ENFILE'
      ? 'Call dispose() on attachments that are no longer needed'
      : 'Set attachment.temporaryFolder to a folder that can be written and has room';
  const message = `An attachment cannot be held in a temporary file (${code ?? messageOf(cause)}). ${remedy}.`;
  return new ConnectorError('ATTACHMENT_FAILED', message, { file: folder, cause });
}
