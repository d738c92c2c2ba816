import { createRequire } from 'node:module';
import { messageOf } from '../connector/errors/connector-error.js';

/** A wrong call: the command exits with 2. */
export class UsageError extends Error {}

export interface Command {
  readonly name: string;
  readonly help: string;
  /** Resolves to the exit code; nothing means 0. */
  run(args: readonly string[]): Promise<number | void>;
}

function packageVersion(): string {
  return (createRequire(import.meta.url)('ie-connector/package.json') as { version: string }).version;
}

/** Runs a command on this process's arguments. Any failure is one message on standard error, with no stack. */
export async function runCommand(command: Command): Promise<void> {
  const args = process.argv.slice(2);
  process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    // A reader such as `head` may stop early.
    if (error.code !== 'EPIPE') throw error;
  });
  try {
    if (args.some((arg) => ['--help', '-help', '-h'].includes(arg))) console.log(command.help.trim());
    else if (args.some((arg) => ['--version', '-version'].includes(arg))) console.log(packageVersion());
    else process.exitCode = (await command.run(args)) ?? 0;
  } catch (error) {
    const wrongCall = error instanceof UsageError;
    console.error(`${command.name}: ${messageOf(error)}${wrongCall ? ` See ${command.name} --help.` : ''}`);
    process.exitCode = wrongCall ? 2 : 1;
  }
}
