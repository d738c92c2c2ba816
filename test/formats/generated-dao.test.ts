import { once } from 'node:events';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { describe, expect, it, onTestFinished } from 'vitest';
import { createConnectionFactory, XmlElement } from '../../connector/index.js';
import { projectRoot, runProcess } from '../support/processes.js';
// dao-gen 0.1.0 wrote these. Users' projects hold the like, so they are never changed or generated anew.
import { MathDAO } from './fixtures/format-1/MathDAO.js';
import { NoStock, ShopDAO } from './fixtures/format-1/ShopDAO.js';

const SOAP_11 = 'http://schemas.xmlsoap.org/soap/envelope/';
const SOAP_12 = 'http://www.w3.org/2003/05/soap-envelope';

/** A connection to a server that gives one fixed reply, so that nothing of ours stands on the other side. */
async function answering(namespace: string, body: string, status = 200) {
  const requests = [];
  const server = createServer(async (request, response) => {
    requests.push({ headers: request.headers, xml: XmlElement.parse(await text(request)) });
    response.writeHead(status, { 'content-type': namespace === SOAP_11 ? 'text/xml' : 'application/soap+xml' });
    response.end(`<e:Envelope xmlns:e="${namespace}"><e:Body>${body}</e:Body></e:Envelope>`);
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const factory = createConnectionFactory({ ConnectionURL: `http://127.0.0.1:${server.address().port}/` });
  onTestFinished(() => factory.close().finally(() => server.close()));
  return { connection: await factory.getConnection(), requests };
}

/** Each element's namespace-free name, with its text or its children. */
function outline({ name, elements, text }) {
  return `${name}(${elements.length > 0 ? elements.map(outline).join(' ') : text})`;
}

describe('a DAO of format 1', () => {
  const order = {
    id: 9223372036854775807n,
    due: null,
    sizes: [1, 2],
    locker: 7,
    line: [{ $type: 'Gift', sku: 'A', amount: { value: '1.50', unit: 'kg' }, card: new Uint8Array([1, 2, 3]) }],
  };

  it('calls an Info*Engine class', async () => {
    const reply =
      '<m:averageResponse xmlns:m="http://www.ptc.com/infoengine/soap/rpc/message/"><return>4.5</return></m:averageResponse>';
    const { connection, requests } = await answering(SOAP_11, reply);
    expect(await new MathDAO(connection).average([4, 5])).toBe(4.5);
    expect(requests[0].headers.soapaction).toBe('"urn:ie-soap-rpc:org.myOrg.Math!average"');
    expect(outline(requests[0].xml)).toBe('Envelope(Body(average(nums(item(4) item(5)))))');
  });

  it('sends and reads a document, with a header', async () => {
    const reply = `<placeResponse xmlns="urn:shop" xmlns:i="http://www.w3.org/2001/XMLSchema-instance">
      <id>9223372036854775807</id><due i:nil="true"/><sizes>1 2</sizes><locker>7</locker>
      <line i:type="Gift"><sku>A</sku><amount unit="kg">1.50</amount><card>AQID</card></line></placeResponse>`;
    const { connection, requests } = await answering(SOAP_12, reply);
    const result = await new ShopDAO(connection).place(order, { headers: { Session: 's' } });
    expect({ ...result, line: result.line.map((line) => ({ ...line, card: new Uint8Array(line.card) })) }).toEqual(
      order,
    );
    expect(requests[0].xml.namespace).toBe(SOAP_12);
    expect(outline(requests[0].xml)).toBe(
      'Envelope(Header(Session(s)) Body(place(id(9223372036854775807) due() sizes(1 2) locker(7) line(sku(A) amount(1.50) card(AQID)))))',
    );
  });

  it('checks facets, and throws its own fault class', async () => {
    const fault = `<e:Fault><e:Code><e:Value>e:Sender</e:Value></e:Code><e:Reason><e:Text xml:lang="en">Sold out</e:Text></e:Reason>
      <e:Detail><NoStock xmlns="urn:shop"><available>3</available></NoStock></e:Detail></e:Fault>`;
    const dao = new ShopDAO((await answering(SOAP_12, fault, 500)).connection);
    const options = { headers: { Session: 's' } };
    const tooLong = { ...order, line: [{ ...order.line[0], sku: 'ABCDE' }] };
    await expect(dao.place(tooLong, options)).rejects.toMatchObject({ code: 'INVALID_VALUE' });
    const error = await dao.place(order, options).catch((thrown) => thrown);
    expect([error instanceof NoStock, error.detail]).toEqual([true, { available: 3 }]);
  });

  it('still compiles', async () => {
    const files = ['MathDAO.ts', 'ShopDAO.ts'].map((name) => join('test', 'formats', 'fixtures', 'format-1', name));
    const options = '--ignoreConfig --noEmit --strict --skipLibCheck --module nodenext --target esnext --types node';
    const tsc = join('node_modules', 'typescript', 'bin', 'tsc');
    const result = await runProcess(process.execPath, [tsc, ...options.split(' '), ...files], { cwd: projectRoot });
    expect(result).toMatchObject({ code: 0, stdout: '' });
  });
});
