import type { IncomingMessage } from 'node:http';
import type { Duplex } from 'node:stream';
import type { HttpExchange } from './http-exchange.js';
import type { HttpServerSettings } from './http-server-keys.js';

interface Pace {
  /** Bytes that had crossed the socket at the last look. */
  moved: number;
  /** Milliseconds that the caller may still keep the server waiting. */
  credit: number;
}

/**
 * The requests being answered. One timer looks at them all for callers that send or read too slowly. Only time that
 * the server spends waiting for the caller counts, so neither a long task nor a large transfer is ever cut.
 */
export class OpenRequests {
  readonly #paces = new Map<HttpExchange, Pace | undefined>();
  readonly #settings: HttpServerSettings;
  readonly #timer: NodeJS.Timeout;
  #onEmpty: (() => void) | undefined;

  constructor(settings: HttpServerSettings) {
    this.#settings = settings;
    const tick = Math.min(1000, Math.ceil(settings['limits.stallTimeout'] / 4));
    this.#timer = setInterval(() => this.#paces.forEach((pace, each) => this.#look(each, pace, tick)), tick).unref();
  }

  get size(): number {
    return this.#paces.size;
  }

  add(exchange: HttpExchange): void {
    this.#paces.set(exchange, undefined);
    if (this.#onEmpty) exchange.response.shouldKeepAlive = false;
    exchange.response.on('close', () => {
      this.#paces.delete(exchange);
      if (!exchange.request.complete) this.#discardRest(exchange.request);
      if (this.#paces.size === 0) this.#onEmpty?.();
    });
  }

  /** Whether a reply has begun on a connection, so that nothing else may be written to it. */
  isReplying(socket: Duplex): boolean {
    return [...this.#paces.keys()].some(({ response }) => response.socket === socket && response.headersSent);
  }

  /** Resolves once every request is answered, or `drainTimeout` is over. */
  async drain(): Promise<void> {
    for (const { response } of this.#paces.keys()) response.shouldKeepAlive = false;
    let deadline: NodeJS.Timeout | undefined;
    await new Promise<void>((resolve) => {
      this.#onEmpty = resolve;
      deadline = setTimeout(resolve, this.size === 0 ? 0 : Math.min(this.#settings.drainTimeout, 2 ** 31 - 1));
    });
    clearTimeout(deadline);
    clearInterval(this.#timer);
  }

  /** Many clients read no reply until they have sent everything, and closing now would lose it for them. */
  #discardRest(request: IncomingMessage): void {
    if (request.socket.destroyed) return;
    const timer = setTimeout(() => request.socket.destroy(), Math.min(this.#settings['limits.stallTimeout'], 30_000));
    timer.unref();
    request.unpipe().removeAllListeners('readable').removeAllListeners('data');
    request.once('end', () => clearTimeout(timer)).resume();
  }

  #look(exchange: HttpExchange, pace: Pace | undefined, tick: number): void {
    const { 'limits.stallTimeout': timeout, 'limits.minBytesPerSecond': rate } = this.#settings;
    const { request, response } = exchange;
    const { socket } = request;
    // A pipelined response that waited for its turn is never told that the connection has closed.
    if (socket.destroyed && !response.socket) return void response.emit('close');
    const moved = socket.bytesRead + socket.bytesWritten - socket.writableLength;
    if (!pace) return void this.#paces.set(exchange, { moved, credit: timeout });
    const awaitsBody = !request.complete && request.readableLength === 0;
    const waited = awaitsBody || socket.writableLength > 0 ? tick : 0;
    pace.credit = Math.min(timeout, pace.credit - waited + ((moved - pace.moved) / rate) * 1000);
    pace.moved = moved;
    if (pace.credit > 0) return;
    if (response.headersSent) return void socket.destroy();
    const limits = `limits.stallTimeout (${timeout} ms) and limits.minBytesPerSecond (${rate})`;
    exchange.sendText(408, `The request arrives too slowly for the server's ${limits}.`, { connection: 'close' });
    // Whoever reads the body must learn that no more will come.
    response.once('finish', () => request.destroy(new Error('The request arrived too slowly.')));
  }
}
