import { once } from 'node:events';
import { createServer } from 'node:http';
import { createServer as createSecureServer } from 'node:https';
import { createServer as createTcpServer } from 'node:net';
import { buffer } from 'node:stream/consumers';
import { onTestFinished } from 'vitest';
import { httpKeys } from '../../../../connector/configuration/keys/http-keys.js';
import { limitKeys } from '../../../../connector/configuration/keys/limit-keys.js';
import { securityKeys } from '../../../../connector/configuration/keys/security-keys.js';
import { parseKeys } from '../../../../connector/configuration/parse-keys.js';
import { createHttpTransport } from '../../../../connector/transports/http/http-transport.js';

/** Listens on loopback until the test ends, and counts sockets. */
async function listen(server, scheme: string, port = 0) {
  const sockets = new Set();
  const counts = { opened: 0 };
  server.on('connection', (socket) => {
    counts.opened++;
    sockets.add(socket.on('close', () => sockets.delete(socket)).on('error', () => {}));
  });
  await once(server.listen(port, '127.0.0.1'), 'listening');
  const stop = async () => {
    sockets.forEach((socket) => socket.destroy());
    await new Promise((resolve) => server.close(resolve));
  };
  onTestFinished(stop);
  const origin = `${scheme}://127.0.0.1:${server.address().port}`;
  return { server, origin, url: `${origin}/rpc`, port: server.address().port, sockets, counts, stop };
}

/** A server whose handler gets the request unread. */
export function streamingServer(handler, { tls = undefined, port = 0 } = {}) {
  const server = tls ? createSecureServer(tls, handler) : createServer(handler);
  server.keepAliveTimeout = 0;
  return listen(server, tls ? 'https' : 'http', port);
}

/** A server that records each whole request. By default it echoes the body. */
export async function httpServer(answer = (request, response) => response.end(request.body), options = {}) {
  const requests = [];
  const handler = async (request, response) => {
    request.body = await buffer(request).catch(() => undefined);
    if (request.body) answer(request, response, requests.push(request));
  };
  return { ...(await streamingServer(handler, options)), requests };
}

/** A server that writes its own bytes once a request begins. */
export function rawServer(answer) {
  const server = createTcpServer((socket) => socket.once('data', (bytes) => answer(socket, String(bytes))));
  return listen(server, 'http');
}

export function settingsOf(keys = {}) {
  return parseKeys(
    { ...httpKeys, ...limitKeys, ...securityKeys },
    { 'proxy.url': 'none', 'http.connectTimeout': 60_000, ...keys },
  );
}

export const target = { className: 'c', functionName: 'f', action: 'urn:c!f', soapVersion: '1.1', oneWay: false };

export function streamed(open, length?: number, repeatable = false) {
  return { open, length, repeatable };
}

/** A body that never ends, and what has been read of it. */
export function endlessBody() {
  const source = { bytes: 0, closed: false };
  function* open() {
    try {
      for (const chunk = Buffer.alloc(1024 * 1024); ; source.bytes += chunk.length) yield chunk;
    } finally {
      source.closed = true;
    }
  }
  return { source, body: streamed(open) };
}

/** A transport, and a way to call through it as one handle unless another identity is given. */
export function client(ConnectionURL, keys = {}) {
  const transport = createHttpTransport(settingsOf({ ConnectionURL, 'retry.delay': 1, ...keys }));
  const exchanges = [];
  onTestFinished(() => {
    exchanges.forEach((exchange) => exchange.abort());
    return transport.close();
  });
  const handle = {};
  function call(body = 'hello', { onData, ...request } = {}) {
    let exchange;
    const reply = new Promise((resolve, reject) => {
      const chunks = [];
      let head;
      exchange = transport.send(
        { target, identity: handle, message: { contentType: 'text/xml', body }, idempotent: false, ...request },
        {
          start: (given) => (head = given),
          data: onData ?? ((chunk) => chunks.push(chunk) > 0),
          end: () => resolve({ head, status: head.status, text: Buffer.concat(chunks).toString() }),
          fail: reject,
        },
      );
    });
    exchanges.push(exchange);
    return Object.assign(reply, { exchange });
  }
  return { transport, call };
}

/** The error that a promise rejects with. */
export function failure(promise) {
  return promise.then(
    () => Promise.reject(new Error('It did not fail.')),
    (error) => error,
  );
}
