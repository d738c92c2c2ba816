import { randomUUID } from 'node:crypto';
import { rmSync } from 'node:fs';
import { type FileHandle, open, realpath, rename, rm, stat } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { ConnectorError, messageOf } from '../errors/connector-error.js';
import { freeChunk } from './single-use.js';

type Chunks = () => AsyncIterable<Uint8Array>;

/** Files that are being written, for `process.exit()` in the middle of one. */
const drafts = new Set<string>();

function removeDrafts(): void {
  for (const draft of drafts) rmSync(draft, { force: true });
}

/** Writes a file whole or not at all. `chunks` is called only once there is somewhere to write. */
export async function saveFile(path: string, chunks: Chunks): Promise<void> {
  try {
    const existing = await stat(path).catch(() => undefined);
    if (existing === undefined) await replace(path, undefined, chunks);
    else if (existing.isFile()) await replace(await realpath(path), existing.mode & 0o777, chunks);
    else if (existing.isDirectory()) throw new Error('it is a folder. Give the path of a file.');
    // A rename would put a file in the place of the pipe or device.
    else await fill(await open(path, 'w'), undefined, chunks);
  } catch (cause) {
    if (cause instanceof ConnectorError) throw cause;
    const reason = (cause as NodeJS.ErrnoException).code === 'ENOENT' ? 'its folder does not exist.' : messageOf(cause);
    throw new ConnectorError('FILE_FAILED', `The attachment cannot be saved: ${reason}`, { file: path, cause });
  }
}

async function replace(path: string, mode: number | undefined, chunks: Chunks): Promise<void> {
  const draft = join(dirname(path), `.${randomUUID()}.part`);
  if (drafts.add(draft).size === 1) process.on('exit', removeDrafts);
  try {
    await fill(await open(draft, 'wx', mode), mode, chunks);
    await rename(draft, path);
  } catch (error) {
    await rm(draft, { force: true }).catch(() => {});
    throw error;
  } finally {
    drafts.delete(draft);
    if (drafts.size === 0) process.off('exit', removeDrafts);
  }
}

async function fill(file: FileHandle, mode: number | undefined, chunks: Chunks): Promise<void> {
  try {
    // The umask may have taken from the mode of the file that this one replaces. Some file systems have no modes.
    if (mode !== undefined) await file.chmod(mode).catch(() => {});
    for await (const chunk of chunks()) {
      for (let done = 0; done < chunk.length;) done += (await file.write(chunk, done)).bytesWritten;
      freeChunk(chunk);
    }
  } finally {
    await file.close();
  }
}
