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

interface OpenRequest {
  readonly exchange: HttpExchange;
  /** Its place in the list; -1 once it has closed. */
  index: number;
  pace: Pace | undefined;
}

/**
 * The requests being answered. One timer looks at them all for callers that send or read too slowly. Only time that
 * the server spends waiting for the caller counts, so neither a long task nor a large transfer is ever cut.
 */
export class OpenRequests {
  /** In no order. A Map would build a new table every few requests. */
  readonly #open: OpenRequest[] = [];
  readonly #settings: HttpServerSettings;
  readonly #timer: NodeJS.Timeout;
  #onEmpty: (() => void) | undefined;

  constructor(settings: HttpServerSettings) {
    this.#settings = settings;
    const tick = Math.min(1000, Math.ceil(settings['limits.stallTimeout'] / 4));
    this.#timer = setInterval(() => [...this.#open].forEach((each) => this.#look(each, tick)), tick).unref();
  }

  get size(): number {
    return this.#open.length;
  }

  add(exchange: HttpExchange): void {
    const open = { exchange, index: this.#open.length, pace: undefined };
    this.#open.push(open);
    if (this.#onEmpty) exchange.response.shouldKeepAlive = false;
    exchange.response.on('close', () => this.#remove(open));
  }

  /** Whether a reply has begun on a connection, so that nothing else may be written to it. */
  isReplying(socket: Duplex): boolean {
    return this.#open.some(({ exchange: { response } }) => response.socket === socket && response.headersSent);
  }

  /** Resolves once every request is answered, or `drainTimeout` is over. */
  async drain(): Promise<void> {
    for (const { exchange } of this.#open) exchange.response.shouldKeepAlive = false;
    let deadline: NodeJS.Timeout | undefined;
    await new Promise<void>((resolve) => {
      this.#onEmpty = resolve;
      deadline = setTimeout(resolve, this.size === 0 ? 0 : Math.min(this.#settings.drainTimeout, 2 ** 31 - 1));
    });
    clearTimeout(deadline);
    clearInterval(this.#timer);
  }

  #remove(open: OpenRequest): void {
    if (open.index < 0) return;
    const last = this.#open.pop() as OpenRequest;
    if (last !== open) this.#open[(last.index = open.index)] = last;
    open.index = -1;
    const { request } = open.exchange;
    if (!request.complete) this.#discardRest(request);
    if (this.#open.length === 0) this.#onEmpty?.();
  }

  /** Many clients read no reply until they have sent everything, and closing now would lose it for them. */
  #discardRest(request: IncomingMessage): void {
    if (request.socket.destroyed) return;
    const timer = setTimeout(() => request.socket.destroy(), Math.min(this.#settings['limits.stallTimeout'], 30_000));
    timer.unref();
    request.unpipe().removeAllListeners('readable').removeAllListeners('data');
    request.once('end', () => clearTimeout(timer)).resume();
  }

  #look(open: OpenRequest, tick: number): void {
    const { exchange, pace } = open;
    const { 'limits.stallTimeout': timeout, 'limits.minBytesPerSecond': rate } = this.#settings;
    const { request, response } = exchange;
    const { socket } = request;
    // A pipelined response that waited for its turn is never told that the connection has closed.
    if (socket.destroyed && !response.socket) return void response.emit('close');
    const moved = socket.bytesRead + socket.bytesWritten - socket.writableLength;
    if (!pace) return void (open.pace = { moved, credit: timeout });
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
