import { createInterface } from 'node:readline';
import { Writable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { ConnectorError } from '../../connector/errors/connector-error.js';
import { decodeTextFile } from '../../connector/text/charsets.js';
import { hashPassword } from './password-hash.js';

async function askTwice(user: string): Promise<string> {
  const hidden = new Writable({ write: (_chunk, _encoding, done) => done() });
  const terminal = createInterface({ input: process.stdin, output: hidden, terminal: true });
  const lines = terminal[Symbol.asyncIterator]();
  const ask = async (prompt: string): Promise<string> => {
    process.stderr.write(prompt);
    const line = await lines.next();
    process.stderr.write('\n');
    return line.done ? '' : line.value;
  };
  try {
    const password = await ask(`Password for ${user}: `);
    if (password === '' || password === (await ask('Again: '))) return password;
    throw new ConnectorError('INVALID_ARGUMENT', 'The two passwords differ.');
  } finally {
    terminal.close();
  }
}

/** A password file's line. The password comes from the terminal or standard input, since arguments show in `ps`. */
export async function passwordLine(user: string): Promise<string> {
  if (!/^[^\s#:\p{Cc}]([^:\p{Cc}]*[^\s:\p{Cc}])?$/u.test(user)) {
    const message = 'A user name cannot be empty, hold a colon, start with #, or have spaces around it.';
    throw new ConnectorError('INVALID_ARGUMENT', message);
  }
  const password = process.stdin.isTTY
    ? await askTwice(user)
    : decodeTextFile(await buffer(process.stdin), 'standard input').replace(/[\r\n].*/s, '');
  if (password === '') throw new ConnectorError('INVALID_ARGUMENT', 'The password is empty.');
  return `${user}:${await hashPassword(password)}\n`;
}
