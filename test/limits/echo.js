// A service that takes any value, and the ways to put bytes before its client and its server.
import { once } from 'node:events';
import { createServer, request } from 'node:http';
import { pipeline, Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { createGzip } from 'node:zlib';
import { createConnectionFactory, Dao } from 'ie-connector';
import { mockService } from 'ie-connector/testing';

const message = { wrapper: 'echo', encoded: true, parts: [{ name: 'v', type: 'xsd:anyType' }] };
class EchoDAO extends Dao {
  static service = {
    format: 1,
    name: 'Echo',
    namespace: '',
    soapVersion: '1.1',
    schema: { namespaces: {}, types: {} },
    operations: { echo: { action: '', input: message, output: message } },
  };
}

export function* envelope(content, after = '') {
  yield '<e:Envelope xmlns:e="http://schemas.xmlsoap.org/soap/envelope/" xmlns:c="http://schemas.xmlsoap.org/soap/encoding/"><e:Body><echo>';
  yield* typeof content === 'string' ? [content] : content;
  yield `</echo>${after}</e:Body></e:Envelope>`;
}

export async function startEcho(keys) {
  return (await mockService(EchoDAO, { echo: () => 1 }, { port: 0, ...keys })).url;
}

export async function call(ConnectionURL, keys, value = 1) {
  const connection = await createConnectionFactory({ ConnectionURL, ...keys }).getConnection();
  return connection.call(EchoDAO.service, 'echo', [value]).then(
    () => 'ok',
    (error) => error.message,
  );
}

/** Starts a POST. `outcome` gives "ok", or the text of the refusal. */
export function post(url, headers) {
  const sending = request(url, {
    method: 'POST',
    agent: false,
    headers: { 'content-type': 'text/xml', connection: 'keep-alive', ...headers },
  });
  const outcome = once(sending, 'response').then(async ([response]) => {
    const answer = await text(response);
    sending.on('error', () => {}).destroy();
    return response.statusCode === 200 ? 'ok' : answer;
  });
  return { sending, outcome };
}

/** What a client and a server each make of the chunks that `make` gives. */
export async function onBothSides(make, headers = {}, keys = {}) {
  const coding = () => (headers['content-encoding'] ? [createGzip({ level: 1 })] : []);
  const send = (target) => pipeline(Readable.from(make()), ...coding(), target, () => {});
  const canned = createServer((incoming, response) => {
    incoming.resume();
    send(response.writeHead(200, { 'content-type': 'text/xml', ...headers }));
  });
  await once(canned.listen(0, '127.0.0.1'), 'listening');
  const read = await call(`http://127.0.0.1:${canned.address().port}/`, keys);
  const { sending, outcome } = post(await startEcho(keys), headers);
  send(sending);
  return [read, await outcome];
}
