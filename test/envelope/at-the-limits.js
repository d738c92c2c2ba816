// Sends each kind of large message to the client and to a server, with the default limits, and prints what came of it.
import { once } from 'node:events';
import { createServer } from 'node:http';
import { Readable } from 'node:stream';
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

function* envelope(content, after = '') {
  yield '<e:Envelope xmlns:e="http://schemas.xmlsoap.org/soap/envelope/" xmlns:c="http://schemas.xmlsoap.org/soap/encoding/"><e:Body><echo>';
  yield* typeof content === 'string' ? [content] : content;
  yield `</echo>${after}</e:Body></e:Envelope>`;
}

function* mebibytes(count) {
  const filler = `<added>${'x'.repeat(1024 * 1024 - 15)}</added>`;
  yield '<v>1</v>';
  for (let index = 0; index < count; index++) yield filler;
}

const repeat = (count, make) => Array.from({ length: count }, (_, index) => make(index)).join('');
const nested = (depth) => envelope(`<v>${'<a>'.repeat(depth)}${'</a>'.repeat(depth)}</v>`);
const attributes = (count) => envelope(`<v${repeat(count, (index) => ` a${index}=""`)}/>`);
const sparse = (size) => envelope(`<v c:arrayType="c:int[${size}]"><i c:position="[1]">1</i></v>`);
const doubling = (levels) =>
  envelope(
    '<v href="#0"/>',
    repeat(levels, (at) => `<m id="${at}"><a href="#${at + 1}"/><a href="#${at + 1}"/></m>`) + `<m id="${levels}"/>`,
  );

const cases = {
  'limits.messageBytes': [() => envelope(mebibytes(127)), () => envelope(mebibytes(4096))],
  'limits.depth': [() => nested(496), () => nested(1_000_000)],
  'limits.attributes': [() => attributes(1000), () => attributes(500_000)],
  'limits.referenceExpansion': [() => doubling(20), () => doubling(100)],
  'limits.arraySize': [() => sparse(1_000_000), () => sparse(2 ** 40)],
};

const gzipped = (chunks) => Readable.from(chunks).pipe(createGzip({ level: 1 }));
let reply;
const canned = createServer((request, response) => {
  request.resume();
  gzipped(reply()).pipe(response.writeHead(200, { 'content-type': 'text/xml', 'content-encoding': 'gzip' }));
}).listen(0, '127.0.0.1');
await once(canned, 'listening');
const factory = createConnectionFactory({ ConnectionURL: `http://127.0.0.1:${canned.address().port}/` });
const connection = await factory.getConnection();
const mock = await mockService(EchoDAO, { echo: () => 1 }, { port: 0 });

const outcomes = {};
for (const [limit, messages] of Object.entries(cases)) {
  outcomes[limit] = [];
  for (const make of messages) {
    reply = make;
    const read = await connection.call(EchoDAO.service, 'echo', [1]).then(
      () => 'ok',
      (error) => error.message,
    );
    const headers = { 'content-type': 'text/xml', 'content-encoding': 'gzip' };
    const response = await fetch(mock.url, { method: 'POST', headers, body: gzipped(make()), duplex: 'half' });
    const text = await response.text();
    outcomes[limit].push(read, response.ok ? 'ok' : text);
  }
}
console.log(JSON.stringify(outcomes));
process.exit(0);
