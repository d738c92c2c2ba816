import { once } from 'node:events';
import { createServer, type Server, type ServerOptions, type ServerResponse } from 'node:http';
import type { AddressInfo, Socket } from 'node:net';
import type { Duplex } from 'node:stream';
import type { TLSSocket } from 'node:tls';
import { parseKeys } from '../../connector/configuration/parse-keys.js';
import { ConnectorError } from '../../connector/errors/connector-error.js';
import { readTlsFiles } from '../../connector/transports/http/tls-files.js';
import { addressToBind, cannotListen } from './bind-address.js';
import { andThen, guarded, type Fail } from '../and-then.js';
import { HttpExchange } from './http-exchange.js';
import { httpServerKeys, type HttpServerOptions, type HttpServerSettings } from './http-server-keys.js';
import { createLogin } from './login.js';
import { OpenRequests } from './open-requests.js';
import { BadRequest } from './request-body.js';
import { explainUnreadable } from './unreadable-requests.js';

/** Answers one request. What it throws, or hands to `fail`, is reported, and becomes a 500 unless it is the request's own fault. */
export type HttpHandler = (exchange: HttpExchange, fail: Fail) => unknown;

export interface HttpServer {
  /** Such as `http://127.0.0.1:8080`. */
  readonly origin: string;
  readonly port: number;
  /** Stops listening, lets the requests under way finish for up to `drainTimeout`, and closes every connection. */
  close(): Promise<void>;
}

async function createListener(settings: HttpServerSettings): Promise<Server> {
  const timeout = Math.min(settings['limits.stallTimeout'], 2 ** 31 - 1);
  const options: ServerOptions = {
    // It would cut a large upload that is still moving. OpenRequests watches bodies instead.
    requestTimeout: 0,
    headersTimeout: timeout,
    connectionsCheckingInterval: Math.min(5000, Math.ceil(timeout / 4)),
    // Longer than the 60 s of common load balancers, so that it is the other side that closes.
    keepAliveTimeout: 65_000,
  };
  const files = readTlsFiles(settings);
  if (files.cert || files.pfx) {
    const https = await import('node:https');
    return https.createServer({ ...options, ...files, requestCert: files.ca !== undefined, handshakeTimeout: timeout });
  }
  if (!files.ca) return createServer(options);
  throw new ConnectorError('INVALID_CONFIGURATION', 'tls.ca needs HTTPS: set tls.cert and tls.key, or tls.pfx.');
}

/** `code` is OpenSSL's, such as `CERT_HAS_EXPIRED`. */
function refusedCertificate(code: string): ConnectorError {
  const cause = /^CERT_(HAS_EXPIRED|NOT_YET_VALID)/.test(code)
    ? 'it has expired or is not valid yet'
    : 'no authority in tls.ca has issued it for a client';
  return new ConnectorError('TLS_FAILED', `A client certificate was refused: ${cause} (${code}).`);
}

/**
 * Listens for HTTP or HTTPS. Limits, the health address and the login come before `handler`. `report` gets no exchange
 * for a connection that was refused before its first request.
 */
export async function startHttpServer(
  options: HttpServerOptions,
  handler: HttpHandler,
  report?: (error: unknown, exchange?: HttpExchange) => void,
): Promise<HttpServer> {
  const settings = parseKeys(httpServerKeys, options);
  const login = await createLogin(settings);
  const server = await createListener(settings);
  const address = await addressToBind(settings, login !== undefined);
  await once(server.listen({ port: settings.port, host: address, backlog: 4096 }), 'listening').catch((cause) => {
    throw cannotListen(cause, settings);
  });

  const requests = new OpenRequests(settings);
  const limit = settings['limits.concurrentRequests'];
  const answer = (exchange: HttpExchange): void => {
    const fail = (error: unknown): void => {
      if (exchange.response.headersSent) exchange.response.destroy();
      else if (error instanceof BadRequest) exchange.sendText(error.status, error.message);
      else exchange.sendText(500, 'The server failed to answer. Its log says why.');
      report?.(error, exchange);
    };
    guarded(() => andThen(login?.(exchange) ?? true, (admitted) => admitted && handler(exchange, fail)), fail);
  };
  server.on('request', (_request, response: ServerResponse) => {
    const exchange = new HttpExchange(response, settings);
    requests.add(exchange);
    if (exchange.path === '/health') {
      void exchange.send(200, { contentType: 'application/json', body: '{"status":"ok"}\n' });
    } else if (requests.size > limit) {
      const reason = `The server is at its limits.concurrentRequests (${limit}). Try again.`;
      exchange.sendText(503, reason, { 'retry-after': '1' });
    } else answer(exchange);
  });
  server.on('clientError', (error: Error, socket: Duplex) => {
    if (!requests.isReplying(socket)) explainUnreadable(error, socket, settings);
    socket.destroy(error);
  });
  // Node hangs up on such a caller with no TLS alert, so only this side can name the cause.
  server.on('tlsClientError', (_error, { authorizationError }: TLSSocket) => {
    if (authorizationError) report?.(refusedCertificate(String(authorizationError)));
  });
  // Node's own list lacks the connections that are still in their TLS handshake.
  const sockets = new Set<Socket>();
  server.on('connection', (socket: Socket) => sockets.add(socket.on('close', () => sockets.delete(socket))));

  const drain = async (): Promise<void> => {
    const closed = once(server.close(), 'close');
    await requests.drain();
    for (const socket of sockets) socket.destroy();
    await closed;
  };
  let closing: Promise<void> | undefined;
  const { port } = server.address() as AddressInfo;
  const host = { '0.0.0.0': '127.0.0.1', '::': '::1' }[address] ?? settings.host;
  const scheme = settings['tls.cert'] || settings['tls.pfx'] ? 'https' : 'http';
  return {
    origin: `${scheme}://${host.includes(':') ? `[${host}]` : host}:${port}`,
    port,
    close: () => (closing ??= drain()),
  };
}
