import { messageOf } from '../connector/errors/connector-error.js';
import { throwSite } from './catalog/throw-site.js';
import type { LogWriter } from './task-server-keys.js';

export interface LoggedCall {
  /** The context's id, where the call got as far as its task. */
  readonly id: string | undefined;
  readonly user: string | undefined;
  readonly operation: string | undefined;
  readonly status: number;
  /** When it began, by `performance.now()`. */
  readonly started: number;
  readonly error: unknown;
}

const LONGEST_LINE = 2000;

function escaped(character: string): string {
  return character === '\n' ? '\\n' : `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
}

/** The server's log. Whatever a caller sends, an entry stays one line. */
export class CallLog {
  /** Whether each call gets a line. Problems, and what tasks log, always do. */
  readonly hasCalls: boolean;
  readonly #write: LogWriter;
  readonly #taskRoot: string;

  /** `taskRoot` is an absolute path. */
  constructor(setting: boolean | LogWriter, taskRoot: string) {
    this.#taskRoot = taskRoot;
    this.hasCalls = setting !== false;
    const stream = setting ? process.stdout : process.stderr;
    this.#write = typeof setting === 'function' ? setting : (line) => stream.write(`${line}\n`);
  }

  readonly note = (text: string): void => {
    const line = text.slice(0, LONGEST_LINE).replace(/[\p{Cc}\p{Zl}\p{Zp}]/gu, escaped);
    try {
      this.#write(`${new Date().toISOString()} ${line}`);
    } catch {
      // The user's function must not turn a call that was carried out into a failure.
    }
  };

  call({ id = '-', user, operation = '-', status, started, error }: LoggedCall): void {
    if (!this.hasCalls) return;
    const who = user === undefined ? '-' : /^[\w.@-]+$/.test(user) ? user : JSON.stringify(user);
    const site = throwSite(error, this.#taskRoot);
    const reason = error === undefined ? '' : ` ${messageOf(error)}${site === undefined ? '' : ` (at ${site})`}`;
    this.note(`[${id}] ${who} ${operation} ${status} ${(performance.now() - started).toFixed(1)} ms${reason}`);
  }
}
