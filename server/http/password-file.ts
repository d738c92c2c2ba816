import { createHmac, randomBytes } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { ConnectorError, messageOf } from '../../connector/errors/connector-error.js';
import { decodeTextFile } from '../../connector/text/charsets.js';
import type { LoginCheck } from './http-server-keys.js';
import { parsePasswordHash, verifyPassword, type PasswordHash } from './password-hash.js';
import { BadRequest } from './request-body.js';

async function readPasswordFile(file: string): Promise<Map<string, PasswordHash>> {
  const bytes = await readFile(file).catch((cause: NodeJS.ErrnoException) => {
    const message = `The password file cannot be read (${cause.code ?? messageOf(cause)}).`;
    throw new ConnectorError('FILE_FAILED', message, { file, cause });
  });
  const hashes = new Map<string, PasswordHash>();
  for (const [index, line] of decodeTextFile(bytes, file)
    .split(/\r\n?|\n/)
    .entries()) {
    if (/^\s*(#|$)/.test(line)) continue;
    const invalid = (message: string): Error =>
      new ConnectorError('INVALID_CONFIGURATION', message, { file, line: index + 1 });
    const colon = line.indexOf(':');
    const user = line.slice(0, Math.max(colon, 0)).trim().normalize('NFC');
    const hash = parsePasswordHash(line.slice(colon + 1).trim());
    // The line is not quoted: it may hold a password in the clear.
    if (!user || !hash) throw invalid('A line must be user:hash, as "task-server hashPassword=USER" prints it.');
    if (hashes.has(user)) throw invalid(`The user "${user}" is listed twice.`);
    hashes.set(user, hash);
  }
  return hashes;
}

/** Checks the file now, and reads it afresh for each login, so that a change needs no restart. */
export async function openPasswordFile(file: string, mostQueued: number): Promise<LoginCheck> {
  if ((await readPasswordFile(file)).size === 0) {
    throw new ConnectorError('INVALID_CONFIGURATION', 'The password file lists no user.', { file });
  }
  const secret = randomBytes(32);
  /** Hashes with the password that fitted them, under a keyed digest, so that a known user waits for no scrypt. */
  const proven = new Set<string>();
  let last: Promise<unknown> = Promise.resolve();
  let queued = 0;
  return async (user, password) => {
    const hash = (await readPasswordFile(file)).get(user.normalize('NFC'));
    const proof = createHmac('sha256', secret)
      .update(hash?.key ?? '')
      .update(password)
      .digest('base64');
    if (hash && proven.has(proof)) return true;
    if (queued >= mostQueued) {
      throw new BadRequest(503, 'LIMIT_EXCEEDED', 'More logins wait than limits.concurrentRequests allows. Try again.');
    }
    // One hash at a time: wrong passwords must not fill the thread pool, which files and gzip need too.
    queued++;
    const verdict = last.then(() => verifyPassword(password, hash)).finally(() => queued--);
    last = verdict.catch(() => {});
    if (await verdict) proven.add(proof);
    return verdict;
  };
}
