import { randomUUID } from 'node:crypto';
import { close, openSync, read, rm, unlinkSync, writev } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { disposedOf } from '../content.js';
import { addWeight, collectIfHeavy, descriptorWeight } from './collection-pressure.js';

const readAt = promisify(read);
const writeAt = promisify(writev);

/**
 * A file with no name: it is unlinked as soon as it is open, so the system frees it however the process ends. It
 * closes when its last holder lets go. Each read and write holds it too, since a closed descriptor's number is reused.
 */
export class TemporaryFile {
  readonly #descriptor: number;
  /** Set where the system refused to unlink an open file, as Windows may. */
  readonly #lingeringPath: string | undefined;
  #holders = 1;
  #length = 0;

  /** The caller is its first holder. */
  constructor(folder: string) {
    collectIfHeavy();
    const path = join(folder, `ie-attachment-${randomUUID()}`);
    // Synchronous, so that nothing else runs while the file has a name.
    this.#descriptor = openSync(path, 'wx+', 0o600);
    try {
      unlinkSync(path);
    } catch {
      this.#lingeringPath = path;
    }
    addWeight(descriptorWeight);
  }

  /** Adds a holder. `false` where the file is already closed. */
  hold(): boolean {
    if (this.#holders === 0) return false;
    this.#holders++;
    return true;
  }

  letGo(): void {
    if (--this.#holders > 0) return;
    addWeight(-descriptorWeight - this.#length);
    close(this.#descriptor, () => {
      if (this.#lingeringPath !== undefined) rm(this.#lingeringPath, { force: true, maxRetries: 5 }, () => {});
    });
  }

  /** Sets room aside at the end, and gives its position. */
  reserve(length: number): number {
    addWeight(length);
    this.#length += length;
    return this.#length - length;
  }

  write(chunks: readonly Uint8Array[], position: number): Promise<void> {
    return this.#holding(async () => {
      // A disk that fills up takes part of a write, and fails the next one.
      for (let rest = chunks; rest.length > 0;) {
        const { bytesWritten } = await writeAt(this.#descriptor, rest, position);
        position += bytesWritten;
        rest = after(rest, bytesWritten);
      }
    });
  }

  /** Fills `buffer`. */
  read(buffer: Uint8Array, position: number): Promise<void> {
    return this.#holding(async () => {
      for (let done = 0; done < buffer.length;) {
        const { bytesRead } = await readAt(this.#descriptor, buffer, done, buffer.length - done, position + done);
        if (bytesRead === 0) throw new Error('its temporary file was cut short.');
        done += bytesRead;
      }
    });
  }

  async #holding(work: () => Promise<void>): Promise<void> {
    if (!this.hold()) throw disposedOf();
    try {
      await work();
    } finally {
      this.letGo();
    }
  }
}

function after(chunks: readonly Uint8Array[], skipped: number): Uint8Array[] {
  const rest: Uint8Array[] = [];
  for (const chunk of chunks) {
    if (skipped < chunk.length) rest.push(chunk.subarray(skipped));
    skipped = Math.max(0, skipped - chunk.length);
  }
  return rest;
}
