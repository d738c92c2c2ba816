import { randomUUID } from 'node:crypto';
import { constants, existsSync, type Stats } from 'node:fs';
import { copyFile, link, mkdir, open, readdir, rename, rm, unlink, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { ConnectorError, messageOf } from '../errors/connector-error.js';
import { hasObjectClass, type Directory, type Entry, type StoredEntry } from './directory.js';
import { formatDn, type EntryName } from './distinguished-name.js';
import { ENTRY_FILE, entryFileName, formatEntryFile, parseEntryFile } from './entry-file.js';

function hasCode(error: unknown, code: string): boolean {
  return (error as NodeJS.ErrnoException).code === code;
}

/** Windows reports neither owner nor mode, so there only a network path is taken for someone else's. */
function isOwnFile(file: string, { uid, mode }: Stats): boolean {
  if (!process.getuid) return !file.startsWith('\\\\');
  return [0, process.getuid()].includes(uid) && (mode & 0o022) === 0;
}

/** A hard link appears whole or not at all, and never replaces a file. Not every file system has them. */
async function createExclusively(draft: string, file: string): Promise<void> {
  try {
    await link(draft, file);
  } catch (error) {
    if (hasCode(error, 'EEXIST')) throw error;
    await copyFile(draft, file, constants.COPYFILE_EXCL);
  }
}

/** The `file:` provider: one private JSON file for each entry. The first entry creates the folder. */
export class FolderDirectory implements Directory {
  readonly display: string;
  readonly base: EntryName = [];
  readonly #folder: string;

  constructor(folder: string) {
    this.display = `file:${folder}`;
    this.#folder = folder;
  }

  read(name: EntryName): Promise<StoredEntry | undefined> {
    return this.#attempt('read', () => this.#readFile(this.#fileOf(name)));
  }

  search(objectClass: string): Promise<StoredEntry[]> {
    return this.#attempt('list', async () => {
      if (!existsSync(this.#folder)) {
        const message = `The folder of ${this.display} does not exist. Correct the path, or bind something there.`;
        throw new ConnectorError('NOT_FOUND', message);
      }
      const entries: StoredEntry[] = [];
      for (const name of (await readdir(this.#folder)).filter((each) => ENTRY_FILE.test(each))) {
        const entry = await this.#readFile(join(this.#folder, name));
        if (entry && hasObjectClass(entry, objectClass)) entries.push(entry);
      }
      return entries;
    });
  }

  add(entry: Entry): Promise<void> {
    return this.#write(entry, (draft, file) =>
      createExclusively(draft, file).catch((error: unknown) => {
        if (!hasCode(error, 'EEXIST')) throw error;
        throw new ConnectorError('NAME_IN_USE', `"${formatDn(entry.name)}" exists in ${this.display}.`);
      }),
    );
  }

  async modify({ name, attributes }: Entry): Promise<void> {
    const old = await this.read(name);
    if (!old) throw new ConnectorError('NOT_FOUND', `"${formatDn(name)}" is no longer in ${this.display}.`);
    await this.#write({ name: old.name, attributes: { ...old.attributes, ...attributes } }, rename);
  }

  remove(name: EntryName): Promise<void> {
    return this.#attempt('change', () => unlink(this.#fileOf(name)));
  }

  close(): Promise<void> {
    return Promise.resolve();
  }

  #fileOf(name: EntryName): string {
    return join(this.#folder, entryFileName(name));
  }

  async #readFile(file: string): Promise<StoredEntry | undefined> {
    const handle = await open(file).catch((error: unknown) => {
      if (!hasCode(error, 'ENOENT')) throw error;
    });
    if (!handle) return undefined;
    try {
      return { ...parseEntryFile(await handle.readFile(), file), isOwn: isOwnFile(file, await handle.stat()) };
    } finally {
      await handle.close();
    }
  }

  #write(entry: Entry, publish: (draft: string, file: string) => Promise<void>): Promise<void> {
    return this.#attempt('change', async () => {
      await mkdir(this.#folder, { recursive: true, mode: 0o700 });
      const draft = join(this.#folder, `.${randomUUID()}.tmp`);
      try {
        await writeFile(draft, formatEntryFile(entry), { mode: 0o600, flag: 'wx', flush: true });
        await publish(draft, this.#fileOf(entry.name));
      } finally {
        await rm(draft, { force: true });
      }
    });
  }

  async #attempt<T>(verb: string, work: () => Promise<T>): Promise<T> {
    try {
      return await work();
    } catch (cause) {
      if (cause instanceof ConnectorError) throw cause;
      throw new ConnectorError('DIRECTORY_FAILED', `Cannot ${verb} ${this.display}: ${messageOf(cause)}.`, { cause });
    }
  }
}
