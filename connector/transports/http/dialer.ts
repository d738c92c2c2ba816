import { once } from 'node:events';
import { request, type IncomingMessage } from 'node:http';
import { connect as connectTcp, isIP, type Socket } from 'node:net';
import {
  connect as connectTls,
  createSecureContext,
  type PeerCertificate,
  type SecureContext,
  type SecureContextOptions,
  type TLSSocket,
} from 'node:tls';
import type { HttpSettings } from '../../configuration/keys/http-keys.js';
import { ConnectorError } from '../../errors/connector-error.js';
import { LONGEST_DELAY } from '../recovery/back-off.js';
import { bareHost, portOf } from './addresses.js';
import { connectError } from './network-errors.js';
import { chooseProxy, type Proxy } from './proxy-choice.js';
import { proxyRefusal } from './status-errors.js';

/** Keeps firewalls from forgetting a connection on which a long task is silent. */
const TCP_KEEP_ALIVE_MS = 30_000;

/** Opens sockets to one origin, directly or through its proxy. */
export class Dialer {
  readonly url: URL;
  readonly proxy: Proxy | undefined;
  /** The client certificate, once a handshake has had it. */
  certificate: PeerCertificate | undefined;
  readonly #tls: SecureContextOptions;
  readonly #timeout: number;
  #context: SecureContext | undefined;
  #session: Buffer | undefined;

  constructor(url: URL, settings: HttpSettings, tls: SecureContextOptions) {
    this.url = new URL(url.origin);
    this.proxy = chooseProxy(url, settings, process.env);
    this.#tls = tls;
    this.#timeout = Math.min(settings['http.connectTimeout'], LONGEST_DELAY);
  }

  /** The proxy that reads the requests themselves, as it does for plain HTTP. */
  get forwardingProxy(): Proxy | undefined {
    return this.url.protocol === 'http:' ? this.proxy : undefined;
  }

  /** Rejects with a `ConnectorError`. `onSocket` gets each socket as it is made, so that the caller can give up. */
  async dial(onSocket: (socket: Socket) => void): Promise<Socket> {
    const { url, proxy } = this;
    const first = proxy?.url ?? url;
    let peer = proxy ? `the proxy ${first.origin}` : url.origin;
    let code: 'PROXY_FAILED' | 'CONNECTION_FAILED' = proxy ? 'PROXY_FAILED' : 'CONNECTION_FAILED';
    const address = { host: bareHost(first.hostname), port: portOf(first) };
    let socket = connectTcp({ ...address, noDelay: true, keepAlive: true, keepAliveInitialDelay: TCP_KEEP_ALIVE_MS });
    const timer = setTimeout(() => {
      const message = `Cannot reach ${peer}: no answer within ${this.#timeout} ms, which is http.connectTimeout.`;
      socket.destroy(new ConnectorError(code, message));
    }, this.#timeout);
    const established = (next: Socket, event: string): Promise<unknown> => {
      onSocket((socket = next.on('error', () => {})));
      return once(socket, event);
    };
    try {
      await established(socket, 'connect');
      if (proxy?.url.protocol === 'https:') {
        await established(secure(socket, proxy.url, createSecureContext({ ca: this.#tls.ca })), 'secureConnect');
      }
      if (url.protocol === 'http:') return socket;
      if (proxy) await tunnel(socket, proxy, `${url.hostname}:${portOf(url)}`);
      [peer, code] = [url.origin, 'CONNECTION_FAILED'];
      const secured = secure(socket, url, (this.#context ??= createSecureContext(this.#tls)), this.#session);
      // Node gives a session only once the certificate has been accepted.
      secured.on('session', (session: Buffer) => (this.#session = session));
      await established(secured, 'secureConnect');
      if (this.#tls.cert ?? this.#tls.pfx) this.certificate ??= secured.getCertificate() as PeerCertificate;
      return socket;
    } catch (cause) {
      this.#session = undefined;
      socket.destroy();
      throw connectError(cause, peer, code);
    } finally {
      clearTimeout(timer);
    }
  }
}

function secure(socket: Socket, url: URL, secureContext: SecureContext, session?: Buffer): TLSSocket {
  const host = bareHost(url.hostname);
  // RFC 6066, 3: an address is no server name.
  const name = isIP(host) === 0 && { servername: host };
  return connectTls({ socket, host, ...name, secureContext, session, ALPNProtocols: ['http/1.1'] });
}

async function tunnel(socket: Socket, proxy: Proxy, authority: string): Promise<void> {
  const login = proxy.authorization && { 'proxy-authorization': proxy.authorization };
  const headers = { host: authority, connection: 'keep-alive', ...login };
  const connecting = request({ method: 'CONNECT', path: authority, headers, createConnection: () => socket });
  const [{ statusCode = 0, headers: answer }] = (await once(connecting.end(), 'connect')) as [IncomingMessage];
  if (statusCode >= 300) throw proxyRefusal(proxy, authority, statusCode, answer['proxy-authenticate']);
}
