import type { HttpSettings } from '../../configuration/keys/http-keys.js';
import { Failover, splitUrls } from '../recovery/failover.js';
import type { Identity, PoolStatistics, ReplyReceiver, Transport } from '../transport.js';
import type { OutgoingRequest } from './attempt.js';
import { Dialer } from './dialer.js';
import { HttpCall, type CallContext } from './http-call.js';
import { authorizationIn, parseHttpUrl } from './http-url.js';
import { closedError, Pool } from './pool.js';
import { checkHeaders, type HeaderMap } from './request-headers.js';
import { Route } from './route.js';
import { Session } from './session.js';
import { readTlsFiles } from './tls-files.js';

export interface EndpointAddress {
  readonly url: URL;
  /** The credentials of the settings and of the caller may go there. */
  readonly trusted: boolean;
}

export class HttpTransport implements Transport {
  readonly #context: CallContext;
  readonly #headers: HeaderMap;
  readonly #sessions = new WeakMap<Identity, Session>();
  #closing: Promise<void> | undefined;

  /** Throws where a setting, or a file that one names, cannot be used. */
  constructor(addresses: readonly EndpointAddress[], given: HttpSettings) {
    // Parsed settings hide their secrets behind getters, which are slow to read in every call.
    const settings = { ...given };
    const tls = readTlsFiles(settings);
    const route = ({ url, trusted }: EndpointAddress, authorization?: string): Route =>
      new Route(url, new Dialer(url, settings, trusted ? tls : { ca: tls.ca }), trusted, authorization);
    const endpoints = addresses.map((address) => route(address, authorizationIn(address.url)));
    this.#headers = checkHeaders(settings['http.headers'] ?? {}, 'http.headers', 'INVALID_CONFIGURATION');
    this.#context = {
      settings,
      pool: new Pool(settings),
      failover: new Failover(endpoints, settings),
      delayed: new Set(),
      foreignRoute: (url) => route({ url, trusted: false }),
    };
  }

  send(request: OutgoingRequest, receiver: ReplyReceiver): HttpCall {
    const { identity } = request;
    let session = this.#sessions.get(identity);
    if (!session)
      this.#sessions.set(identity, (session = new Session(identity, this.#context.settings, this.#headers)));
    return new HttpCall(this.#context, session, request, receiver);
  }

  statistics(): PoolStatistics {
    const { pool, delayed } = this.#context;
    const statistics = pool.statistics();
    return { ...statistics, waiting: statistics.waiting + delayed.size };
  }

  /** Calls that are being sent or answered run to their end. */
  close(): Promise<void> {
    for (const call of this.#context.delayed) call.giveUp(closedError());
    return (this.#closing ??= this.#context.pool.close());
  }
}

/** The endpoints in `ConnectionURL`. */
export function endpointUrls(settings: HttpSettings): URL[] {
  return splitUrls(settings.ConnectionURL ?? '').map((text) => parseHttpUrl(text, 'ConnectionURL'));
}

export function createHttpTransport(settings: HttpSettings): Transport {
  const addresses = endpointUrls(settings).map((url) => ({ url, trusted: true }));
  return new HttpTransport(addresses, settings);
}
