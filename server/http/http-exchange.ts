import type { IncomingMessage, ServerResponse } from 'node:http';
import { pipeline } from 'node:stream/promises';
import { gzipped } from '../../connector/transports/http/content-coding.js';
import { SLICE_BYTES, slices, textBytes } from '../../connector/transports/http/slices.js';
import type { StreamedBody, WireMessage } from '../../connector/transports/transport.js';
import { HttpCaller } from './http-caller.js';
import type { HttpServerSettings } from './http-server-keys.js';
import { BadRequest, streamedBody } from './request-body.js';

/** Below this, compression saves less than it costs. */
const SMALLEST_COMPRESSED = 1024;

type Headers = Readonly<Record<string, string>>;

function sliced(body: string | StreamedBody, isFlushed?: () => boolean): AsyncIterable<Uint8Array> {
  return slices(typeof body === 'string' ? textBytes(body) : body, isFlushed);
}

/** One request and its response. */
export class HttpExchange {
  /** The URL's path, still percent-encoded. */
  readonly path: string;
  readonly caller: HttpCaller;
  readonly #response: ServerResponse;
  readonly #settings: HttpServerSettings;
  readonly #search: string;
  #query: URLSearchParams | undefined;

  constructor(response: ServerResponse, settings: HttpServerSettings) {
    const given = response.req.url ?? '/';
    // RFC 9112, 3.2.2: a server must take a whole URL here too.
    const target = given.startsWith('/') ? given : given.replace(/^https?:\/\/[^/?]*\/?/i, '/');
    const mark = target.indexOf('?');
    this.path = mark < 0 ? target : target.slice(0, mark);
    this.#search = mark < 0 ? '' : target.slice(mark + 1);
    this.caller = new HttpCaller(response);
    this.#response = response;
    this.#settings = settings;
  }

  get request(): IncomingMessage {
    return this.#response.req;
  }

  get response(): ServerResponse {
    return this.#response;
  }

  get settings(): HttpServerSettings {
    return this.#settings;
  }

  get method(): string {
    return this.request.method ?? 'GET';
  }

  /** Absent where the URL has none. */
  get query(): URLSearchParams | undefined {
    return this.#search === '' ? undefined : (this.#query ??= new URLSearchParams(this.#search));
  }

  /** Scheme, host and port, as the caller addressed the server. */
  get origin(): string {
    const { headers, socket } = this.request;
    const { localAddress = '', localPort } = socket;
    const local = `${localAddress.includes(':') ? `[${localAddress}]` : localAddress}:${localPort}`;
    const host = /^([\w.-]+|\[[\da-f:.]+\])(:\d{1,5})?$/i.exec(headers.host ?? '')?.[0] ?? local;
    return `${'encrypted' in socket ? 'https' : 'http'}://${host}`;
  }

  /** The decompressed body, as it arrives. */
  body(): AsyncIterable<Uint8Array> {
    return streamedBody(this.request);
  }

  /** The whole decompressed body. `setting` is the name of the limit, for the error. */
  async bytes(limit: number, setting: string): Promise<Buffer> {
    const chunks: Uint8Array[] = [];
    let size = 0;
    for await (const chunk of this.body()) {
      if ((size += chunk.length) > limit) {
        const message = `The request is larger than ${limit} bytes. Raise ${setting} to allow it.`;
        throw new BadRequest(413, 'LIMIT_EXCEEDED', message);
      }
      chunks.push(chunk);
    }
    return Buffer.concat(chunks);
  }

  /** Answers with a line of plain text. */
  sendText(status: number, text: string, headers?: Headers): void {
    const body = `${text}\n`;
    this.#writeHead(status, 'text/plain; charset=utf-8', Buffer.byteLength(body), {
      'x-content-type-options': 'nosniff',
      ...headers,
    })?.end(body);
  }

  /**
   * Answers with a message; a promise is returned only where that takes time. It rejects where the body cannot be read.
   * The connection is cut then, so that the caller cannot take a part for the whole.
   */
  send(status: number, message: WireMessage | undefined, headers?: Headers): Promise<void> | undefined {
    const { contentType, body = '' } = message ?? {};
    const length = typeof body === 'string' ? Buffer.byteLength(body) : body.length;
    if (this.#compresses(length)) {
      const coded = { ...headers, 'content-encoding': 'gzip', vary: 'accept-encoding' };
      return this.#writeHead(status, contentType, undefined, coded) && this.#stream(gzipped(sliced(body)));
    }
    if (!this.#writeHead(status, contentType, length, headers)) return undefined;
    if (typeof body !== 'string' || body.length > SLICE_BYTES) {
      return this.#stream(sliced(body, () => !this.#response.destroyed && this.#response.writableLength === 0));
    }
    this.#response.end(body);
    return undefined;
  }

  #compresses(length: number | undefined): boolean {
    if (!this.#settings['http.compressReplies'] || (length ?? Infinity) < SMALLEST_COMPRESSED) return false;
    return /(^|[\s,])gzip\b(?!\s*;\s*q=0(\.0*)?\s*(,|$))/i.test(this.request.headers['accept-encoding'] ?? '');
  }

  /** Gives `undefined` where the caller has gone or was already refused. */
  #writeHead(status: number, type?: string, length?: number, headers?: Headers): ServerResponse | undefined {
    if (this.#response.headersSent || this.#response.destroyed) return undefined;
    const all = headers ? Object.entries(headers).flat() : [];
    if (type !== undefined) all.push('Content-Type', type);
    if (length !== undefined) all.push('Content-Length', String(length));
    return this.#response.writeHead(status, all);
  }

  async #stream(chunks: AsyncIterable<Uint8Array>): Promise<void> {
    try {
      await pipeline(chunks, this.#response);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'ERR_STREAM_PREMATURE_CLOSE') throw error;
    }
  }
}
