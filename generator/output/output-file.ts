import { randomBytes } from 'node:crypto';
import { constants } from 'node:fs';
import { copyFile, mkdir, open, readFile, realpath, rename, rm, stat } from 'node:fs/promises';
import { dirname } from 'node:path';
import { ConnectorError, messageOf } from '../../connector/errors/connector-error.js';
import { decodeTextFile } from '../../connector/text/charsets.js';
import { isUntouchedOutput } from './file-header.js';

export interface WrittenFile {
  readonly status: 'written' | 'unchanged';
  /** Where the file that stood there was saved, if dao-gen had not written it or it had been edited. */
  readonly backup?: string;
}

function codeOf(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException).code;
}

/** With the line ends that dao-gen writes, which version control may have changed. `undefined` where there is no file. */
export async function readOutputFile(file: string): Promise<string | undefined> {
  try {
    return decodeTextFile(await readFile(file), file).replaceAll('\r\n', '\n');
  } catch (error) {
    if (codeOf(error) === 'ENOENT' || codeOf(error) === 'ENOTDIR') return undefined;
    throw new ConnectorError('FILE_FAILED', `Cannot read the file: ${messageOf(error)}.`, { file, cause: error });
  }
}

/** As in Windchill, the last character of the name becomes `~`. An earlier backup is never overwritten. */
async function backUp(file: string): Promise<string> {
  for (let count = 1; ; count++) {
    const backup = `${file.slice(0, -1)}~${count === 1 ? '' : count}`;
    try {
      await copyFile(file, backup, constants.COPYFILE_EXCL);
      return backup;
    } catch (error) {
      if (codeOf(error) !== 'EEXIST') throw error;
    }
  }
}

/** Writes beside the file and renames, so that a reader or a crash sees the old text or the new, never a part. */
async function replace(file: string, text: string): Promise<void> {
  const target = await realpath(file).catch(() => file);
  const old = await stat(target).catch(() => undefined);
  const temporary = `${target}.${randomBytes(6).toString('hex')}.tmp`;
  const handle = await open(temporary, 'wx');
  try {
    try {
      await handle.writeFile(text);
      if (old) await handle.chmod(old.mode);
      await handle.sync();
    } finally {
      await handle.close();
    }
    await rename(temporary, target);
  } finally {
    await rm(temporary, { force: true });
  }
}

export async function writeOutputFile(file: string, text: string): Promise<WrittenFile> {
  const old = await readOutputFile(file);
  if (old === text) return { status: 'unchanged' };
  try {
    await mkdir(dirname(file), { recursive: true });
    const backup = old === undefined || isUntouchedOutput(old) ? undefined : await backUp(file);
    await replace(file, text);
    return { status: 'written', ...(backup !== undefined && { backup }) };
  } catch (error) {
    throw new ConnectorError('FILE_FAILED', `Cannot write the file: ${messageOf(error)}.`, { file, cause: error });
  }
}
