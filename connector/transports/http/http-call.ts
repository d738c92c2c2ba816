import type { HttpSettings } from '../../configuration/keys/http-keys.js';
import { ConnectorError } from '../../errors/connector-error.js';
import type { Failover } from '../recovery/failover.js';
import { withOutcome, type Outcome } from '../recovery/outcome.js';
import { Resending } from '../recovery/resending.js';
import type { Exchange, ReplyReceiver } from '../transport.js';
import { Attempt, type AttemptOwner, type OutgoingRequest } from './attempt.js';
import { isCoded } from './content-coding.js';
import { Cookies } from './cookies.js';
import { Decompression } from './decompression.js';
import { closedError, type Pool } from './pool.js';
import { followRedirect, isRedirect } from './redirects.js';
import type { HttpReplyHead } from './reply-head.js';
import type { Route } from './route.js';
import type { Session } from './session.js';
import { loginRefusal } from './status-errors.js';

/** What the calls of one transport share. */
export interface CallContext {
  readonly settings: HttpSettings;
  readonly pool: Pool;
  readonly failover: Failover<Route>;
  /** Calls that sit out a back-off. */
  readonly delayed: Set<HttpCall>;
  /** A route on which no credential travels. */
  foreignRoute(url: URL): Route;
}

/** One call, through all its attempts: redirects, failover and resending. */
export class HttpCall implements Exchange, AttemptOwner {
  readonly request: OutgoingRequest;
  readonly session: Session;
  readonly #context: CallContext;
  /** Absent once the call is over. */
  #receiver: ReplyReceiver | undefined;
  #endpoint!: Route;
  #attempt: Attempt;
  #decompression: Decompression | undefined;
  #resending: Resending<Route> | undefined;
  #timer: NodeJS.Timeout | undefined;
  #redirects = 0;
  #mayHaveArrived = false;
  #replacedStale = false;
  #replying = false;

  constructor(context: CallContext, session: Session, request: OutgoingRequest, receiver: ReplyReceiver) {
    this.#context = context;
    this.session = session;
    this.request = request;
    this.#receiver = receiver;
    this.#attempt = new Attempt(this, this.chooseRoute(), false);
    this.#attempt.start();
  }

  get pool(): Pool {
    return this.#context.pool;
  }

  get settings(): HttpSettings {
    return this.#context.settings;
  }

  /** Where the request went last. */
  get url(): URL {
    return this.#attempt.route.url;
  }

  resume(): void {
    (this.#decompression ?? this.#attempt).resume();
  }

  abort(): Outcome {
    this.#receiver = undefined;
    this.#attempt.cancel();
    this.#decompression?.destroy();
    clearTimeout(this.#timer);
    this.#context.delayed.delete(this);
    return this.#mayHaveArrived || this.#attempt.sent ? 'unknown' : 'not-sent';
  }

  chooseRoute(): Route {
    return this.#routeTo((this.#endpoint = this.#context.failover.choose(this.session.endpoint)!));
  }

  onHead(head: HttpReplyHead): void {
    const { session } = this;
    const { status, cookies } = head;
    const { route } = this.#attempt;
    this.#context.failover.reached((session.endpoint = this.#endpoint));
    if (cookies && this.settings['http.cookies']) (session.cookies ??= new Cookies()).store(cookies, route.url);
    if (status === 401 || status === 407) this.#fail(loginRefusal(route, head, this.#attempt.authorization));
    else if (isRedirect(status)) this.#redirect(head);
    else {
      this.#replying = true;
      this.#receiver?.start(head);
    }
  }

  onData(chunk: Buffer): boolean {
    const receiver = this.#receiver;
    const coding = this.#attempt.head?.contentEncoding;
    if (!receiver || !isCoded(coding)) return receiver?.data(chunk) ?? true;
    try {
      this.#decompression ??= new Decompression(
        coding,
        { data: (bytes) => receiver.data(bytes), end: () => this.#end(), fail: (error) => this.giveUp(error) },
        () => this.#attempt.resume(),
      );
    } catch (error) {
      this.giveUp(error as ConnectorError);
    }
    return this.#decompression?.write(chunk) ?? true;
  }

  onEnd(): void {
    if (this.#decompression) this.#decompression.end();
    else this.#end();
  }

  onFailure(error: ConnectorError): void {
    const { sent, spent, stale, dialingMs } = this.#attempt;
    const { code, status = 500 } = error;
    const unreachable = code === 'CONNECTION_FAILED' || code === 'PROXY_FAILED' || code === 'TLS_FAILED';
    if (unreachable) this.#context.failover.failed(this.#endpoint, dialingMs);
    const interrupted = code === 'CONNECTION_LOST' || (code === 'TIMEOUT' && sent);
    const mayResend = (!sent || this.request.idempotent) && !spent && !this.#replying;
    if (!mayResend || !(unreachable || interrupted)) return this.giveUp(error);
    this.#mayHaveArrived ||= sent;
    // A socket that the server had dropped says nothing against the server, so the handle stays.
    if (stale && !this.#replacedStale) {
      this.#replacedStale = true;
      return this.#resend(this.#routeTo(this.#endpoint), 0);
    }
    this.#resending ??= new Resending(this.#context.failover, this.settings);
    const next = this.#resending.next(this.#endpoint, code !== 'TLS_FAILED' && status >= 500, this.session.endpoint);
    if (!next || Date.now() + next.delayMs >= (this.request.deadline ?? Infinity)) return this.giveUp(error);
    this.#resend(this.#routeTo((this.#endpoint = next.server)), next.delayMs);
  }

  /** Ends a call that got no whole reply. */
  giveUp(error: ConnectorError): void {
    this.#fail(withOutcome(error, this.#mayHaveArrived || this.#attempt.sent ? 'unknown' : 'not-sent'));
  }

  #routeTo(endpoint: Route): Route {
    const { target, locate } = this.request;
    if (target) return endpoint.for(target);
    return locate ? endpoint.at(locate(endpoint.url)) : endpoint;
  }

  #redirect(head: HttpReplyHead): void {
    const { route, spent } = this.#attempt;
    const to = followRedirect({
      status: head.status,
      location: [head.headers().location].flat()[0],
      from: route.url,
      method: this.request.message ? 'POST' : 'GET',
      count: ++this.#redirects,
      repeatable: !spent,
    });
    if (to instanceof ConnectorError) return this.#fail(to);
    try {
      this.#resend(to.origin === route.url.origin ? route.at(to) : this.#context.foreignRoute(to), 0);
    } catch (error) {
      this.#fail(error as ConnectorError);
    }
  }

  /** Always from a timer, since undici may be in the middle of parsing. */
  #resend(route: Route, delayMs: number): void {
    if (this.pool.closed) return this.giveUp(closedError());
    this.#attempt.cancel();
    this.#attempt = new Attempt(this, route, true);
    this.#context.delayed.add(this);
    this.#timer = setTimeout(() => {
      this.#context.delayed.delete(this);
      this.#attempt.start();
    }, delayMs);
  }

  #end(): void {
    const receiver = this.#receiver;
    this.#receiver = undefined;
    receiver?.end();
  }

  /** The receiver is told later, because `send` may not have returned yet. An abort until then still silences it. */
  #fail(error: ConnectorError): void {
    const receiver = this.#receiver;
    this.abort();
    this.#receiver = receiver;
    queueMicrotask(() => {
      const waiting = this.#receiver;
      this.#receiver = undefined;
      waiting?.fail(error);
    });
  }
}
