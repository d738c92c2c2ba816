import { buffer } from 'node:stream/consumers';
import { ConnectorError } from '../connector/errors/connector-error.js';
import { decodeTextFile } from '../connector/text/charsets.js';
import { hashPassword } from '../server/http/password-hash.js';
import { promptForPassword } from './prompt.js';

/** A password file's line. The password comes from the terminal or standard input, since arguments show in `ps`. */
export async function passwordLine(user: string): Promise<string> {
  if (!/^[^\s#:\p{Cc}]([^:\p{Cc}]*[^\s:\p{Cc}])?$/u.test(user)) {
    const message = 'A user name cannot be empty, hold a colon, start with #, or have spaces around it.';
    throw new ConnectorError('INVALID_ARGUMENT', message);
  }
  const password =
    (await promptForPassword(user, { twice: true })) ??
    decodeTextFile(await buffer(process.stdin), 'standard input').replace(/[\r\n].*/s, '');
  if (password === '') throw new ConnectorError('INVALID_ARGUMENT', 'The password is empty.');
  return `${user}:${await hashPassword(password)}\n`;
}
