import { once } from 'node:events';
import { request } from 'node:http';
import { connect } from 'node:net';
import { buffer } from 'node:stream/consumers';
import { onTestFinished } from 'vitest';
import { startHttpServer } from '../../../server/http/http-server.js';
import { serveSoap } from '../../../server/http/serve-soap.js';

export async function serve(handler, options = {}) {
  const reported = [];
  const server = await startHttpServer({ port: 0, drainTimeout: 0, ...options }, handler, (e) => reported.push(e));
  onTestFinished(() => server.close());
  return { ...server, url: `${server.origin}/rpc`, reported };
}

/** Serves an endpoint whose reply body is what `answer` gives; by default that is the request's own. */
export async function serveEndpoint(answer = async ({ body }) => String(await whole(body)), options = {}) {
  const log = { requests: [], replies: [], released: 0 };
  const endpoint = async (soapRequest) => {
    log.requests.push(soapRequest);
    const reply = (status, body, error?) => {
      log.replies.push({ status, error });
      return { status, message: body && { contentType: 'text/xml', body }, error, release: () => log.released++ };
    };
    return (async () => answer(soapRequest))().then(
      (body) => reply(body ? 200 : 202, body || undefined),
      (error) => reply(500, error.message, error),
    );
  };
  return { ...(await serve((exchange, fail) => serveSoap(endpoint, exchange, fail), options)), log };
}

export function whole(body) {
  return body instanceof Uint8Array ? body : buffer(body);
}

/** A request with exactly these headers, on its own connection; a POST where it has a body. */
export async function ask(url, headers = {}, body = undefined) {
  const sending = request(url, { method: body === undefined ? 'GET' : 'POST', headers, agent: false });
  const [response] = await once(sending.end(body), 'response');
  const bytes = await buffer(response);
  return { status: response.statusCode, headers: response.headers, bytes, text: String(bytes) };
}

/** Writes bytes on a bare socket. `heard` gives all that came back, once the socket has closed. */
export function bareSocket(port, bytes) {
  const socket = connect(port, '127.0.0.1').on('error', () => {});
  onTestFinished(() => void socket.destroy());
  const received = { text: '' };
  socket.on('data', (chunk) => (received.text += chunk)).write(bytes);
  return { socket, received, heard: new Promise((resolve) => socket.on('close', () => resolve(received.text))) };
}

export function postHead(length) {
  return `POST /rpc HTTP/1.1\r\nHost: localhost\r\nContent-Length: ${length}\r\n\r\n`;
}
