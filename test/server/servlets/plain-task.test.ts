import { createHash } from 'node:crypto';
import { readdirSync } from 'node:fs';
import { request } from 'node:http';
import { join } from 'node:path';
import { rootCertificates } from 'node:tls';
import iconv from 'iconv-lite';
import { Attachment, readGroupXml } from 'ie-connector';
import { beforeAll, describe, expect, it } from 'vitest';
import { eventually, temporaryFolder } from '../../support/processes.js';
import { createGroup, moduleTask, soapComment, writeTaskRoot } from '../../support/task-roots.js';
import { serveRoot } from '../served-root.js';

const JSON_ONLY = { accept: 'application/json' };
const FORM = 'application/x-www-form-urlencoded';
const spool = temporaryFolder();
const FILES = {
  'k/Size.bean': '@field long width\n@field string[] units',
  ...moduleTask('k/echo', [], 'export default (params) => params'),
  ...moduleTask(
    'k/typed',
    [
      '@param int n',
      '@param boolean[] flags',
      '@param dateTime at',
      '@param k.Size size',
      '@return string $(out[]text[])',
    ],
    'export default ({ n, flags, at, size }) => [n + 1, flags, at?.getTime(), size && size.width + 1n, size?.units].join(" ")',
  ),
  ...moduleTask(
    'k/upload',
    ['@param javax.activation.DataSource file', '@param string note'],
    `import { createHash } from 'node:crypto';
     export default async ({ file, note }) => ({
       note, name: file?.name, type: file?.contentType, sum: file ? createHash('sha256').update(await file.bytes()).digest('hex') : 'none' })`,
  ),
  ...moduleTask(
    'k/back',
    ['@param javax.activation.DataSource file', '@return java.io.InputStream'],
    'export default ({ file }) => file',
  ),
  ...moduleTask(
    'k/headers',
    ['@param string link'],
    `export default ({ link }, { response, baseUrl }) => {
       response.setStatus(303, 'Look There');
       response.setHeader('Location', baseUrl + link);
       response.setHeader('Set-Cookie', ['a=1', 'b=2']);
       response.setHeader('Cache-Control', 'max-age=5');
     }`,
  ),
  'k/page.xml': `<%@page access="http"%>${createGroup('g', 'a=$(@FORM[]a[])')}<p><ie:getValue name="a"/></p>`,
  'k/thrown.xml': `<%@page access="http"%><ie:webject name="Throw-Exception" type="MGT">
    <ie:param name="CLASS" data="a.Gone"/><ie:param name="MESSAGE" data="No $(@FORM[]a[])."/></ie:webject>`,
  'k/soapOnly.xml': soapComment(),
};

let served;
beforeAll(async () => {
  served = await serveRoot(FILES, {
    'attachment.temporaryFolder': spool,
    'limits.parts': 20,
    'limits.attachmentBytes': 2_000_000,
  });
});

const elementOf = async (path, init = {}) =>
  (await (await served.plain(path, { ...init, headers: { ...JSON_ONLY, ...init.headers } })).json())[0].elements[0];
const posted = (type, body) => ({ method: 'POST', headers: { 'content-type': type }, body });
const part = (name, value, more = '') =>
  `--b\r\nContent-Disposition: form-data; name="${name}"${more}\r\n\r\n${value}\r\n`;
const multipart = (text, more = '') => posted(`multipart/form-data; boundary=b${more}`, Buffer.from(text, 'latin1'));

/** Sends a path and headers exactly as given, which fetch does not. */
function raw(path, headers = {}) {
  return new Promise((resolve, reject) => {
    const options = {
      host: '127.0.0.1',
      port: served.server.port,
      path: `/Windchill/servlet/IE/tasks/${path}`,
      headers,
      agent: false,
    };
    request(options, (response) => resolve(response.resume().statusCode))
      .on('error', reject)
      .end();
  });
}

describe('parameters', () => {
  it('come from the query and then the form', async () => {
    expect(await elementOf('k/echo.xml?a=1&b=x+y%2B&c&__proto__=p', posted(FORM, 'a=2&d=%E2%82%AC'))).toEqual(
      JSON.parse('{ "a": ["1", "2"], "b": "x y+", "c": "", "__proto__": "p", "d": "€" }'),
    );
  });

  it.each([
    ['a stated charset', '', posted(`${FORM}; charset=Shift_JIS`, 'a=%95%94%95i'), '部品'],
    ['Latin-1 that would also be UTF-8', '', posted(`${FORM};charset="ISO-8859-1"`, 'a=%C3%A9'), 'Ã©'],
    ['the field _charset_', '?a=%E4%E0&_charset_=windows-1251', {}, 'да'],
    ['an old link', '?a=gr%F6%DFer%80', {}, 'größer€'],
    ['a UTF-8 URL beside a Latin-1 body', '?a=%C3%A9', posted(`${FORM}; charset=ISO-8859-1`, 'b=1'), 'é'],
    [
      'multipart',
      '',
      multipart(`${part('a', iconv.encode('部品', 'sjis').toString('latin1'))}--b--`, '; charset=Shift_JIS'),
      '部品',
    ],
  ])('are decoded by %s', async (_name, query, init, value) => {
    expect((await elementOf(`k/echo.xml${query}`, init)).a).toBe(value);
  });

  it('get their declared types', async () => {
    const size = encodeURIComponent('{"width":9007199254740993,"units":["2 mm"]}');
    expect(await elementOf(`k/typed.xml?N=4&flags=TRUE&flags=0&at=1970-01-01T00:01&size=${size}`)).toEqual({
      text: '5 true,false 60000 9007199254740994 2 mm',
    });
    expect(await elementOf('k/typed.xml?n=1&at=')).toEqual({ text: '2    ' });
  });

  it('may be uploads, of which nothing is left', async () => {
    const content = Buffer.alloc(1_000_000, '\r\n--x');
    const body = new FormData();
    body.set('file', new File([content], 'dir/Träger.stp', { type: 'model/step' }));
    body.set('note', 'größer');
    const sum = createHash('sha256').update(content).digest('hex');
    expect(await elementOf('k/upload.xml', { method: 'POST', body })).toEqual({
      note: 'größer',
      name: 'Träger.stp',
      type: 'model/step',
      sum,
    });
    const back = await served.plain('k/back.xml', { method: 'POST', body });
    expect(back.headers.get('content-disposition')).toContain("filename*=UTF-8''Tr%C3%A4ger.stp");
    expect(content.equals(Buffer.from(await back.arrayBuffer()))).toBe(true);
    expect((await elementOf('k/upload.xml', multipart(`${part('file', '', '; filename=""')}--b--`))).sum).toBe('none');
    expect(readdirSync(spool)).toEqual([]);
  });

  it.each([
    ['k/typed.xml', {}, 400, 'The parameter n has no value.'],
    ['k/typed.xml?n=1.5', {}, 400, 'The parameter n must be an integer, not "1.5".'],
    ['k/typed.xml?n=1&n=2', {}, 400, 'takes one value, but has 2'],
    ['k/typed.xml?n=1&size={"widht":1}', {}, 400, 'size.widht is no field. The nearest known one is "width".'],
    ['k/typed.xml?n=1&size={width}', {}, 400, 'size must be JSON'],
    ['k/upload.xml?file=text', {}, 400, 'must be a file'],
    ['k/echo.xml', posted(`${FORM}; charset=klingon`, 'a=1'), 415, 'The charset "klingon" is not known.'],
    ['k/echo.xml', posted(`${FORM}; charset=utf-8`, 'a=%E9'), 400, 'not in UTF-8'],
    ['k/echo.xml', posted('application/json', '{}'), 415, 'must be sent as'],
    ['k/echo.xml', posted(FORM, 'a&'.repeat(21)), 413, 'limits.parts'],
    ['k/echo.xml', multipart(`${part('a', '1').repeat(21)}--b--`), 413, 'limits.parts'],
    [
      'k/upload.xml',
      multipart(`${part('file', 'x'.repeat(2_100_000), '; filename="a"')}--b--`),
      413,
      'limits.attachmentBytes',
    ],
    ['k/upload.xml', multipart(part('file', 'x'.repeat(200_000), '; filename="a"')), 400, 'malformed or cut short'],
    ['k/upload.xml', multipart('no parts'), 400, 'malformed or cut short'],
    ['k/upload.xml', posted('multipart/form-data', 'x'), 400, 'malformed or cut short'],
    ['k/echo.xml', { method: 'PUT' }, 405, 'GET and POST'],
    ['k/ecko.xml', {}, 404, 'The nearest known one is "k/echo.xml".'],
    ['k/soapOnly.xml', {}, 403, 'Its access must include http.'],
  ])('are refused at %s (%#)', async (path, init, status, message) => {
    const response = await served.plain(path, init);
    expect([response.status, await response.text()]).toEqual([status, expect.stringContaining(message)]);
  });
});

describe('the reply', () => {
  it.each([
    ['*/*', 'text/html'],
    ['text/html,application/xml;q=0.9,*/*;q=0.8', 'text/html'],
    ['text/xml', 'text/xml'],
    ['application/json, text/plain, */*', 'application/json'],
    ['application/json;q=0.5, application/xml', 'application/xml'],
  ])('to Accept: %s is %s, and data stays data', async (accept, type) => {
    const a = '<b>$(@SERVER[]host[]):c=d';
    const response = await served.plain(`k/page.xml?${new URLSearchParams({ a })}`, { headers: { accept } });
    const text = await response.text();
    expect(response.headers.get('content-type')).toBe(`${type}; charset=utf-8`);
    expect(response.headers.get('cache-control')).toBe('no-store');
    if (type === 'text/html') expect(text.trim()).toBe('<p>&lt;b&gt;$(@SERVER[]host[]):c=d</p>');
    else expect((type.endsWith('xml') ? readGroupXml(text).toJSON() : JSON.parse(text))[0].elements).toEqual([{ a }]);
  });

  it('has the status and headers that the task sets, and links by the public URL', async () => {
    const { plain } = await serveRoot(FILES, { publicUrl: 'https://plm.example.com/apps/' });
    const { status, statusText, headers } = await plain('k/headers.xml?link=/x', { redirect: 'manual' });
    expect([status, statusText, headers.get('location')]).toEqual([
      303,
      'Look There',
      'https://plm.example.com/apps/x',
    ]);
    expect([headers.getSetCookie(), headers.get('cache-control')]).toEqual([['a=1', 'b=2'], 'max-age=5']);
    const injected = await plain('k/headers.xml?link=%0D%0AX-Own:1', { redirect: 'manual' });
    expect([injected.status, injected.headers.get('x-own')]).toEqual([500, null]);
  });

  it('carries an exception as text or JSON', async () => {
    const response = await served.plain('k/thrown.xml?a=<b>');
    expect([response.status, response.headers.get('content-type'), await response.text()]).toEqual([
      500,
      'text/plain; charset=utf-8',
      'No <b>.\n',
    ]);
    const json = await served.plain('k/thrown.xml?a=1', { headers: JSON_ONLY });
    expect(await json.json()).toEqual({ error: { message: 'No 1.', exceptionClass: 'a.Gone' } });
  });

  it("reaches a connection's runTask", async () => {
    const groups = await served.connection.runTask('k/upload.xml', {
      file: Attachment.from('x', { name: 'a.txt' }),
      note: 'ü',
    });
    expect(groups.at(0).at(0).toJSON()).toMatchObject({ name: 'a.txt', note: 'ü' });
    await expect(served.connection.runTask('k/thrown.xml', { a: 1 })).rejects.toMatchObject({
      exceptionClass: 'a.Gone',
    });
  });
});

describe('a request', () => {
  it('that is cut in an upload is logged as failed, and its task does not run', async () => {
    const headers = { 'content-type': 'multipart/form-data; boundary=b', 'content-length': 900_000 };
    const cut = request(new URL('IE/tasks/k/back.xml', served.server.url), { method: 'POST', headers, agent: false });
    cut.on('error', () => {}).write(part('file', 'x'.repeat(200_000), '; filename="a"'), () => cut.socket.end());
    const line = await eventually(() =>
      served.lines.find((each) => each.includes('k/back.xml') && each.includes('cut short')),
    );
    expect(line).toContain('[-] - k/back.xml 400 ');
  });

  it('is refused where requests must be signed', async () => {
    const trustStoreFilename = join(writeTaskRoot({ 'trusted.pem': rootCertificates[0] }), 'trusted.pem');
    const { plain, call } = await serveRoot(FILES, { requireSignedRequests: true, trustStoreFilename });
    expect((await plain('k/echo.xml')).status).toBe(403);
    await expect(call('k!echo')).rejects.toThrow(/sign/);
  });

  it.each([
    '../k/echo.xml',
    'k/../k/echo.xml',
    '%2e%2e/k/echo.xml',
    'k%5Cecho.xml',
    'k/echo.ts',
    'k/echo.xml%00',
    'k/%',
  ])('finds no task at %s', async (path) => expect(await raw(path)).toBe(404));

  it.each([
    [{ origin: 'https://other.example' }, 403],
    [{ origin: 'null' }, 403],
    [{ 'sec-fetch-site': 'cross-site', 'sec-fetch-dest': 'document' }, 403],
    [{ host: 'rebound.example' }, 403],
    [{ 'sec-fetch-site': 'none' }, 200],
  ])('with %j gets %i', async (headers, status) => expect(await raw('k/echo.xml', headers)).toBe(status));
});
