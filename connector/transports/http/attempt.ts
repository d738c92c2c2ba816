import type { Readable } from 'node:stream';
import { markSingleUse } from '../../attachments/single-use.js';
import type { HttpSettings } from '../../configuration/keys/http-keys.js';
import { ConnectorError, messageOf } from '../../errors/connector-error.js';
import type { Progress, WireMessage, WireRequest } from '../transport.js';
import { shownUrl } from './addresses.js';
import type { Dialer } from './dialer.js';
import { hangUpHint, lostError, tlsError } from './network-errors.js';
import type { Applicant, Pool, Ticket } from './pool.js';
import type { PooledConnection } from './pooled-connection.js';
import { HttpReplyHead } from './reply-head.js';
import type { Route } from './route.js';
import type { HeaderSources, Session } from './session.js';
import { SLICE_BYTES } from './slices.js';
import { prepareUpload } from './upload.js';

/** A SOAP request, or a plain one, which has no target and is a GET where it has no message. */
export interface OutgoingRequest extends Omit<WireRequest, 'target' | 'message'>, HeaderSources {
  readonly message: WireMessage | undefined;
  /** For a plain request: its URL, given an endpoint's. The origin stays. */
  readonly locate?: (endpoint: URL) => URL;
}

/** The call that an attempt belongs to. */
export interface AttemptOwner {
  readonly request: OutgoingRequest;
  readonly session: Session;
  readonly pool: Pool;
  readonly settings: HttpSettings;
  chooseRoute(): Route;
  onHead(head: HttpReplyHead): void;
  onData(chunk: Buffer): boolean;
  onEnd(): void;
  /** The owner cancels the attempt. */
  onFailure(error: ConnectorError): void;
}

/** Sends a request once, on one connection, and passes on what comes back. */
export class Attempt implements Applicant {
  route: Route;
  /** Some of the request may have reached the server. */
  sent = false;
  /** The request's body cannot be read again. */
  spent = false;
  /** It failed on a socket that had been used before, with no sign of a reply. */
  stale = false;
  /** How long it tried to connect before it failed. */
  dialingMs = 0;
  head: HttpReplyHead | undefined;
  readonly #owner: AttemptOwner;
  readonly #isResend: boolean;
  #headers: readonly string[] = [];
  #ticket: Ticket | undefined;
  #connection: PooledConnection | undefined;
  #received = 0;

  constructor(owner: AttemptOwner, route: Route, isResend: boolean) {
    this.#owner = owner;
    this.route = route;
    this.#isResend = isResend;
  }

  get authorization(): string | undefined {
    const index = this.#headers.findIndex((text, at) => at % 2 === 0 && text === 'Authorization');
    return index < 0 ? undefined : this.#headers[index + 1];
  }

  get bytesToCome(): number | undefined {
    const total = this.head?.length;
    return total === undefined ? undefined : total - this.#received;
  }

  start(): void {
    this.#ticket = this.#owner.pool.acquire(this);
  }

  resume(): void {
    this.#connection?.resume();
  }

  /** Gives up the place in the queue or the connection. The owner hears nothing more. */
  cancel(): void {
    const connection = this.#connection;
    this.#connection = undefined;
    if (this.#ticket) this.#owner.pool.cancel(this.#ticket);
    if (connection) this.#owner.pool.discard(connection);
  }

  chooseDialer(): Dialer {
    if (this.#ticket && !this.#isResend) this.route = this.#owner.chooseRoute();
    return this.route.dialer;
  }

  onRefusal(error: ConnectorError): void {
    this.#owner.onFailure(error);
  }

  /** Headers are made only now, so that a call which has waited carries the newest cookies and token. */
  onConnection(connection: PooledConnection): void {
    this.#connection = connection;
    const { request, session, settings } = this.#owner;
    const { message } = request;
    const body = message?.body ?? '';
    const isSimple =
      !this.#isResend &&
      request.onProgress === undefined &&
      session.cookies?.pending === undefined &&
      settings['http.bearerToken'] === undefined &&
      !settings['http.compressRequests'];
    if (!isSimple || typeof body !== 'string' || body.length > SLICE_BYTES) {
      this.#prepareAndDispatch(connection).catch((error) => this.#reject(error));
      return;
    }
    try {
      this.#dispatch(session.headers(this.route, request, message?.contentType, undefined), message && body);
    } catch (error) {
      this.#reject(error);
    }
  }

  onSending(): void {
    this.sent = true;
  }

  onHead(status: number, headers: Buffer[]): void {
    this.#owner.onHead((this.head = new HttpReplyHead(status, headers)));
  }

  onData(chunk: Buffer): boolean {
    const total = this.head?.length;
    this.#received += chunk.length;
    if (this.#owner.request.onProgress && !this.#report('download', this.#received, total)) return true;
    // After the last byte there is nothing to hold back, and the connection can serve another call.
    return this.#owner.onData(markSingleUse(chunk)) || this.#received === total;
  }

  onEnd(): void {
    const connection = this.#connection!;
    this.#connection = undefined;
    this.#owner.pool.release(connection);
    this.#owner.onEnd();
  }

  onError(cause: unknown): void {
    this.dialingMs = this.#connection?.dialingMs ?? 0;
    if (cause instanceof ConnectorError) return this.#fail(cause);
    if ((cause as { code?: string }).code === 'UND_ERR_INVALID_ARG') return this.#reject(cause);
    const { url, dialer } = this.route;
    const isReused = (this.#connection?.replies ?? 0) > 0;
    const refusal = this.head || isReused ? undefined : tlsError(cause, url.origin);
    // In TLS 1.3 a server refuses the client's certificate only after the client has begun to write.
    if (refusal && /certificate/.test(refusal.message)) this.sent = false;
    this.stale = isReused && !this.head;
    const hint = isReused
      ? ' If it drops idle connections, set pool.idleTimeout below its own.'
      : hangUpHint(url, dialer.certificate);
    this.#fail(refusal ?? lostError(cause, shownUrl(url), this.head !== undefined, hint));
  }

  onStall(): void {
    const timeout = this.#owner.settings['http.timeout'];
    const message = `The call to ${shownUrl(this.route.url)} made no progress for ${timeout} ms, which is http.timeout.`;
    this.#fail(new ConnectorError('TIMEOUT', message));
  }

  async #prepareAndDispatch(connection: PooledConnection): Promise<void> {
    const { request, session, settings } = this.#owner;
    const message = this.#isResend && request.renew ? await request.renew() : request.message;
    const token = this.route.trusted ? await session.token() : undefined;
    await session.cookies?.pending;
    const headers = session.headers(this.route, request, message?.contentType, token);
    const body = message?.body;
    const upload =
      body === undefined
        ? undefined
        : await prepareUpload(body, settings['http.compressRequests'], {
            onOpen: () => (this.spent = typeof body !== 'string' && !body.repeatable),
            onProgress: (bytes, total) => {
              if (this.#connection) connection.quietMs = 0;
              return this.#report('upload', bytes, total);
            },
            onFailure: (error) => this.#fail(error),
            isFlushed: () => connection.isFlushed,
          });
    // undici takes any async iterable, though its types name only streams.
    this.#dispatch([...headers, ...(upload?.headers ?? [])], upload?.chunks as Readable | undefined);
  }

  #dispatch(headers: string[], body: string | Readable | undefined): void {
    this.#headers = headers;
    const method = body === undefined ? 'GET' : 'POST';
    const { path, dialer } = this.route;
    // Some proxies, tinyproxy among them, close after each reply without saying so, which would lose the next call.
    const reset = dialer.forwardingProxy !== undefined;
    this.#connection?.dispatch({ path, method, headers, body: body ?? null, blocking: false, reset });
  }

  /** Returns whether the attempt is still under way, since the user's function may end it. */
  #report(direction: Progress['direction'], bytes: number, total: number | undefined): boolean {
    try {
      if (this.#connection) this.#owner.request.onProgress?.({ direction, bytes, total });
    } catch (cause) {
      this.#fail(new ConnectorError('ABORTED', `The onProgress function threw: ${messageOf(cause)}`, { cause }));
    }
    return this.#connection !== undefined;
  }

  #reject(cause: unknown): void {
    if (cause instanceof ConnectorError) return this.#fail(cause);
    this.#fail(new ConnectorError('INVALID_ARGUMENT', `The request cannot be sent: ${messageOf(cause)}.`, { cause }));
  }

  #fail(error: ConnectorError): void {
    if (this.#connection) this.#owner.onFailure(error);
  }
}
