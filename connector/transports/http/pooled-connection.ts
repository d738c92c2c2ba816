import type { Socket } from 'node:net';
import type { Client, Dispatcher } from 'undici';
// @ts-expect-error: undici has types only for its index, which loads far more and replaces fetch's global dispatcher.
import UntypedClient from 'undici/lib/dispatcher/client.js';
import type { Dialer } from './dialer.js';

const UndiciClient = UntypedClient as typeof Client;

/** After this many idle milliseconds, a socket is given the chance to report that the server has closed it. */
const FRESH_MS = 5;

/**
 * Bytes taken from undici after the borrower has paused. Each time that undici is resumed it lets the socket read up to
 * 64 KiB more, however little it then parses. Paused after each small HTTP chunk, it would pile up the whole reply.
 */
const BACKLOG_BYTES = 128 * 1024;

/** The call that holds a connection. */
export interface Borrower {
  /** The bytes of the reply that `onData` has yet to get, where its length is known. */
  readonly bytesToCome: number | undefined;
  /** The request's first byte is about to be written. */
  onSending(): void;
  onHead(status: number, headers: Buffer[]): void;
  /** `false` pauses the connection. */
  onData(chunk: Buffer): boolean;
  onEnd(): void;
  onError(error: unknown): void;
  onStall(): void;
}

/** One undici client, and so at most one socket, which it opens again when needed. It serves one call at a time. */
export class PooledConnection implements Dispatcher.DispatchHandler {
  readonly dialer: Dialer;
  borrower: Borrower | undefined;
  /** Milliseconds since a byte last moved, as the pool's timer counts them. */
  quietMs = 0;
  /** Replies that the present socket has carried. */
  replies = 0;
  /** How long opening the last socket took. */
  dialingMs = 0;
  readonly #client: Client;
  #socket: Socket | undefined;
  /** undici reports the close that follows a TLS alert, not the alert. */
  #firstError: Error | undefined;
  #dialing = false;
  #paused = false;
  /** What has come since the borrower paused. */
  #backlog: (Buffer | 'end')[] = [];
  #backlogBytes = 0;
  #resume: (() => void) | undefined;
  #idleSince = Infinity;

  constructor(dialer: Dialer, idleTimeout: number) {
    this.dialer = dialer;
    this.#client = new UndiciClient(dialer.url.origin, {
      keepAliveTimeout: idleTimeout,
      keepAliveMaxTimeout: idleTimeout,
      keepAliveTimeoutThreshold: 1000,
      // The pool watches for stalls itself, uploads included.
      headersTimeout: 0,
      bodyTimeout: 0,
      connect: (_options, callback) => {
        this.#dialing = true;
        this.replies = 0;
        this.#firstError = undefined;
        const start = performance.now();
        dialer
          .dial((socket) => (this.#socket = socket))
          .finally(() => {
            this.#dialing = false;
            this.dialingMs = performance.now() - start;
          })
          .then(
            (socket) =>
              callback(
                null,
                socket.once('error', (error) => (this.#firstError = error)),
              ),
            (error: Error) => callback(error, null),
          );
      },
    });
  }

  get isOpen(): boolean {
    return !this.#dialing && this.#socket?.destroyed === false;
  }

  /** Whether the socket is done with every chunk that it was given. */
  get isFlushed(): boolean {
    return this.isOpen && this.#socket?.writableLength === 0;
  }

  /** Whether silence is the other side's doing. Dialling has its own time-out. */
  get expectsProgress(): boolean {
    return this.borrower !== undefined && !this.#paused && !this.#dialing;
  }

  dispatch(options: Dispatcher.DispatchOptions): void {
    // A program that was busy has not yet seen a close that arrived meanwhile. undici waits for one more turn of the
    // event loop's check phase; only a second one puts a poll for I/O in between.
    if (performance.now() - this.#idleSince > FRESH_MS) setImmediate(() => this.#client.dispatch(options, this));
    else this.#client.dispatch(options, this);
  }

  resume(): void {
    // undici's parser is shared by all connections and cannot be entered from one of its own callbacks.
    queueMicrotask(() => {
      if (!this.#paused || !this.borrower) return;
      this.#paused = false;
      this.quietMs = 0;
      while (!this.#paused && this.borrower) {
        const next = this.#backlog.shift();
        if (next === 'end') return this.borrower.onEnd();
        if (next === undefined) return this.#resume?.();
        this.#backlogBytes -= next.length;
        this.#paused = !this.borrower.onData(next);
      }
    });
  }

  /** Resolves once the socket is closed. */
  destroy(): Promise<void> {
    this.borrower = undefined;
    this.#backlog = [];
    if (this.#dialing) this.#socket?.destroy(new Error('The connection is no longer needed.'));
    return this.#client.destroy();
  }

  onConnect(): void {
    this.quietMs = 0;
    this.borrower?.onSending();
  }

  onHeaders(status: number, headers: Buffer[], resume: () => void): boolean {
    this.quietMs = 0;
    this.#resume = resume;
    if (status >= 200) this.borrower?.onHead(status, headers);
    return true;
  }

  onData(chunk: Buffer): boolean {
    this.quietMs = 0;
    if (chunk.length === 0) return true;
    if (this.#paused) {
      this.#backlog.push(chunk);
      this.#backlogBytes += chunk.length;
      // Paused at the last byte, undici would take a close for a cut.
      return this.#backlogBytes < BACKLOG_BYTES || this.#backlogBytes === this.borrower?.bytesToCome;
    }
    this.#paused = this.borrower?.onData(chunk) === false;
    return true;
  }

  onComplete(): void {
    this.#idleSince = performance.now();
    this.replies++;
    if (this.#paused) this.#backlog.push('end');
    else this.borrower?.onEnd();
  }

  onError(error: Error): void {
    this.borrower?.onError(this.#firstError ?? error);
  }
}
