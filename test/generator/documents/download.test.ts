import { once } from 'node:events';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, it, onTestFinished } from 'vitest';
import { readServices } from '../../../generator/index.js';
import { freePort } from '../../support/processes.js';
import { echoWsdl, folderWith, read, schema, sequence } from '../small-wsdl.js';

const TYPES = schema(sequence('T', ''));
const including = (...locations: string[]) =>
  echoWsdl(locations.map((each) => `<include schemaLocation="${each}"/>`).join(''), { echo: 't:T' });
const BASIC = `Basic ${btoa('me:s3cret')}`;

/** A page is a body, or `[status, headers, body]`. */
async function serve(pages) {
  const requests = [];
  const server = createServer((request, response) => {
    requests.push([request.url, request.headers.authorization, request.headers['x-key']]);
    const page = pages[request.url] ?? [404, {}, ''];
    const [status, headers, body] = Array.isArray(page) ? page : [200, {}, page];
    response.writeHead(status, headers).end(body);
  }).listen(0, '127.0.0.1');
  onTestFinished(() => void server.close());
  await once(server, 'listening');
  const host = `127.0.0.1:${server.address().port}`;
  return { url: `http://${host}`, withLogin: `http://me:s3cret@${host}`, requests };
}

it('resolves imports against the address after a redirect, and sends the login only to the origin given', async () => {
  const other = await serve({ '/other.xsd': schema('') });
  const own = await serve({
    '/s?wsdl': [302, { location: '/v2/s?wsdl' }, ''],
    '/v2/s?wsdl': including('s?xsd=1', `${other.url}/other.xsd`),
    '/v2/s?xsd=1': TYPES,
  });
  const { schema: result, warnings } = await readServices({ wsdl: `${own.withLogin}/s?wsdl` });
  expect([Object.keys(result.types), warnings]).toEqual([['t:T'], []]);
  expect(own.requests.map(([, login]) => login)).toEqual([BASIC, BASIC, BASIC]);
  expect(other.requests).toEqual([['/other.xsd', undefined, undefined]]);
});

it("takes the endpoint, login and headers from a connection's properties", async () => {
  const other = await serve({ '/t.xsd': TYPES });
  const own = await serve({ '/RPC?CLASS=a.B&VERSION=1.1': including(`${other.url}/t.xsd`) });
  const baseDir = folderWith({
    'http.properties': `ConnectionURL=${own.withLogin}/RPC\nhttp.headers.X-Key=k\nsignRequests=true`,
  });
  await readServices({ baseDir, properties: 'http.properties', soapClass: 'a.B', style: 'literal' });
  expect(own.requests).toEqual([['/RPC?CLASS=a.B&VERSION=1.1', BASIC, 'k']]);
  expect(other.requests).toEqual([['/t.xsd', undefined, undefined]]);
});

it('fetches nothing for a WSDL on disk unless it is allowed to', async () => {
  const { url, requests } = await serve({ '/t.xsd': TYPES });
  await expect(read(including(`${url}/t.xsd`))).rejects.toThrow(
    /a\.wsdl:1: .*t\.xsd is on the network\. Add --allow-network/,
  );
  expect(requests).toEqual([]);
  expect(Object.keys((await read(including(`${url}/t.xsd`), {}, { allowNetwork: true })).types)).toEqual(['t:T']);
});

it('reads no local file for a fetched document', async () => {
  const local = pathToFileURL(join(folderWith({ 't.xsd': TYPES }), 't.xsd'));
  const { url } = await serve({
    '/a': including(local.href),
    '/b.xsd': schema(`<include schemaLocation="${local}"/>`),
  });
  await expect(readServices({ wsdl: `${url}/a` })).rejects.toThrow('may not import a local file');
  await expect(read(including(`${url}/b.xsd`), {}, { allowNetwork: true })).rejects.toThrow(
    'may not import a local file',
  );
});

it('decodes by the charset of the Content-Type', async () => {
  const body = Buffer.from(echoWsdl(sequence('\xf8', '')), 'latin1');
  const { url } = await serve({ '/a': [200, { 'content-type': 'text/xml; charset=windows-1250' }, body] });
  expect(Object.keys((await readServices({ wsdl: `${url}/a` })).schema.types)).toEqual(['t:ř']);
});

it.each([
  [[401, { 'www-authenticate': 'Basic realm="x"' }, ''], 'AUTHENTICATION_FAILED', /401/],
  [[200, { 'content-type': 'text/html' }, '<html><form>Log in'], 'INVALID_WSDL', /HTML page.*login/],
  [[404, { 'content-type': 'text/plain' }, 'No such\nclass.'], 'HTTP_STATUS', /status 404: No such class\.$/],
  [
    [500, {}, '<Envelope><Body><Fault><faultstring>Broken</faultstring></Fault></Body></Envelope>'],
    'HTTP_STATUS',
    /500: Broken$/,
  ],
  [[200, { 'content-length': 9999, connection: 'close' }, '<definitions'], 'CONNECTION_LOST', /./],
])('explains the answer %j, and shows no secret', async (page, code, message) => {
  const { withLogin } = await serve({ '/a?token=s3cret': page });
  const error = await readServices({ wsdl: `${withLogin}/a?token=s3cret` }).catch((thrown) => thrown);
  expect(error).toMatchObject({ code, message: expect.stringMatching(message) });
  expect(error.message).not.toContain('s3cret');
});

it('explains a refused connection', async () => {
  const endPoint = `http://127.0.0.1:${await freePort()}/RPC`;
  await expect(readServices({ endPoint, soapClass: 'a.B' })).rejects.toMatchObject({ code: 'CONNECTION_FAILED' });
});
