import { createInterface } from 'node:readline';
import { ConnectorError } from '../../connector/errors/connector-error.js';

/** Asks at the terminal without showing what is typed. With no terminal there is no answer. */
export async function promptForPassword(owner: string): Promise<string | undefined> {
  if (!process.stdin.isTTY) return undefined;
  // In terminal mode readline turns the echo off and would echo to its output, of which it has none.
  const terminal = createInterface({ input: process.stdin, terminal: true, historySize: 0 });
  process.stderr.write(`Password for ${owner}: `);
  try {
    return await new Promise((resolve, reject) => {
      terminal.once('line', resolve);
      terminal.once('close', () => reject(new ConnectorError('ABORTED', 'No password was typed.')));
    });
  } finally {
    terminal.close();
    process.stderr.write('\n');
  }
}
