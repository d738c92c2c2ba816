// Answers /STYLE/OPERATION/COUNT with prepared bytes, and prints its port.
import { createServer, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { Readable } from 'node:stream';
import { ENVELOPE_END, ENVELOPE_START, groupXml, itemsXml, itemXml, message, type Style } from './messages.js';

const prepared = new Map<string, Buffer>();

function reply(style: Style, operation: string, count: number): string {
  if (operation === 'list') return message('listResponse', itemsXml(count, style));
  if (operation === 'group') return message('groupResponse', groupXml(count));
  return message(
    `${operation}Response`,
    `<result${style === 'encoded' ? ' xsi:type="xsd:int"' : ''}>${count}</result>`,
  );
}

function* endlessList(count: number): Generator<string> {
  yield `${ENVELOPE_START}<t:listResponse>`;
  for (let start = 0; start < count; start += 500) {
    yield Array.from({ length: 500 }, (_, index) => itemXml(start + index, 'literal')).join('');
  }
  yield `</t:listResponse>${ENVELOPE_END}`;
}

function send(response: ServerResponse, style: Style, operation: string, count: number): void {
  const key = [style, operation, count].join();
  const body = prepared.get(key) ?? Buffer.from(reply(style, operation, count));
  prepared.set(key, body);
  response.writeHead(200, { 'content-type': 'text/xml; charset=utf-8', 'content-length': body.length }).end(body);
}

const server = createServer({ keepAliveTimeout: 60_000 }, (request, response) => {
  const [, style, operation = '', count] = (request.url ?? '').split('/');
  const chunks: Buffer[] = [];
  request.on('data', (chunk: Buffer) => chunks.push(chunk));
  request.on('end', () => {
    if (operation === 'stream')
      Readable.from(endlessList(Number(count))).pipe(response.setHeader('content-type', 'text/xml'));
    // The answer to `store` is the number of items that really came.
    else if (operation === 'store')
      send(
        response,
        style as Style,
        operation,
        Buffer.concat(chunks)
          .toString('latin1')
          .match(/<\/(\w+:)?changed>/g)?.length ?? 0,
      );
    else send(response, style as Style, operation, Number(count));
  });
});
server.listen(0, '127.0.0.1', () => console.log((server.address() as AddressInfo).port));
