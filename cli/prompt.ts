import { createInterface } from 'node:readline';
import { ConnectorError } from '../connector/errors/connector-error.js';

/** Asks at the terminal without showing what is typed; `twice` for a new password. With no terminal there is no answer. */
export async function promptForPassword(owner: string, { twice = false } = {}): Promise<string | undefined> {
  if (!process.stdin.isTTY) return undefined;
  // In terminal mode readline turns the echo off and would echo to its output, of which it has none.
  const terminal = createInterface({ input: process.stdin, terminal: true, historySize: 0 });
  const lines = terminal[Symbol.asyncIterator]();
  const ask = async (prompt: string): Promise<string> => {
    process.stderr.write(prompt);
    const line = await lines.next();
    process.stderr.write('\n');
    if (line.done) throw new ConnectorError('ABORTED', 'No password was typed.');
    return line.value;
  };
  try {
    const password = await ask(`Password for ${owner}: `);
    if (!twice || password === '' || password === (await ask('Again: '))) return password;
    throw new ConnectorError('INVALID_ARGUMENT', 'The two passwords differ.');
  } finally {
    terminal.close();
  }
}
