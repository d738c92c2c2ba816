import { validateHeaderName, validateHeaderValue } from 'node:http';
import { ConnectorError } from '../../connector/errors/connector-error.js';

/** They frame the message, which is the server's job. */
const SERVER_HEADERS = /^(content-length|content-encoding|transfer-encoding|connection|keep-alive|upgrade|trailer)$/i;

function refuse(message: string): never {
  throw new ConnectorError('INVALID_ARGUMENT', message);
}

/** The status and headers of a plain HTTP call. The body starts when the task ends; they can be set until then. */
export class TaskResponse {
  readonly #headers = new Map<string, string | string[]>();
  #status = 200;
  #reason: string | undefined;
  #isSealed = false;

  get status(): number {
    return this.#status;
  }

  get reason(): string | undefined {
    return this.#reason;
  }

  /** By name in lower case. */
  get headers(): ReadonlyMap<string, string | string[]> {
    return this.#headers;
  }

  setStatus(status: number, reason?: string): void {
    this.#checkOpen();
    if (!Number.isInteger(status) || status < 200 || status > 599) refuse('A status is an integer from 200 to 599.');
    if (reason !== undefined && !/^[ -~]*$/.test(reason)) refuse("A status's reason is one line of printable ASCII.");
    this.#status = status;
    this.#reason = reason;
  }

  /** A `Date` is written as an HTTP date, and an array as several headers. */
  setHeader(name: string, value: string | number | Date | readonly string[]): void {
    this.#checkOpen();
    const shown = JSON.stringify(String(name).slice(0, 100));
    if (SERVER_HEADERS.test(name)) refuse(`The server sets the header ${shown} itself.`);
    if (value === undefined || value === null || (value instanceof Date && Number.isNaN(value.getTime()))) {
      refuse(`The header ${shown} needs a value.`);
    }
    const text = value instanceof Date ? value.toUTCString() : Array.isArray(value) ? value.map(String) : String(value);
    try {
      validateHeaderName(name);
      for (const line of [text].flat()) validateHeaderValue(name, line);
    } catch {
      refuse(`The header ${shown} holds a line break or another character that HTTP cannot carry.`);
    }
    this.#headers.set(name.toLowerCase(), text);
  }

  containsHeader(name: string): boolean {
    return this.#headers.has(name.toLowerCase());
  }

  /** Starts the body: any later change is an error. */
  seal(): void {
    this.#isSealed = true;
  }

  #checkOpen(): void {
    if (this.#isSealed) refuse('The response has started, so its status and headers can no longer be set.');
  }
}
