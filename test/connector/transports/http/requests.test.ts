import { setTimeout as sleep } from 'node:timers/promises';
import { inspect } from 'node:util';
import { gunzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { client, failure, httpServer, streamed, target } from './harness.js';

async function requestSeen(keys = {}, request = {}, address = (url) => url, body = 'héllo') {
  const server = await httpServer();
  await client(address(server.url), keys).call(body, request);
  return server.requests[0];
}

const basic = (login) => `Basic ${Buffer.from(login).toString('base64')}`;

describe('a request', () => {
  it('carries its length in bytes, its type and a quoted action', async () => {
    const { headers, method } = await requestSeen();
    expect(method).toBe('POST');
    expect(headers).toMatchObject({ 'content-length': '6', 'content-type': 'text/xml', soapaction: '"urn:c!f"' });
    expect(headers).not.toHaveProperty('authorization');
  });

  it('has no SOAPAction in SOAP 1.2, and never a raw line break or quote in one', async () => {
    const action = async (changes) => (await requestSeen({}, { target: { ...target, ...changes } })).headers.soapaction;
    expect(await action({ soapVersion: '1.2' })).toBeUndefined();
    expect(await action({ action: 'urn:部品"\r\nX: 1' })).toBe('"urn:%E9%83%A8%E5%93%81%22%0D%0AX: 1"');
  });

  it("adds the query keys that ConnectionURL lacks, and keeps the URL's own as written", async () => {
    const query = { VERSION: '1.1', URN: 'a b&c' };
    const { url } = await requestSeen({}, { target: { ...target, query } }, (url) => `${url}?VERSION=2&x=a,b`);
    expect(url).toBe('/rpc?VERSION=2&x=a,b&URN=a%20b%26c');
  });

  it.each([
    ['large text', 'é'.repeat(400_000), '800000'],
    ['a stream of known size', streamed(() => [Buffer.from('abc')], 3), '3'],
    ['a stream of unknown size', streamed(() => [Buffer.from('abc')]), undefined],
  ])('states the length of %s where it is known', async (_, body, length) => {
    const request = await requestSeen({}, {}, undefined, body);
    expect(request.headers['content-length']).toBe(length);
    expect(String(request.body) === (typeof body === 'string' ? body : 'abc')).toBe(true);
  });

  it('takes the login from the URL, unless the handle has one', async () => {
    const withLogin = (url) => url.replace('//', '//j%C3%B6rg:p%40ss:100%@');
    expect((await requestSeen({}, {}, withLogin)).headers.authorization).toBe(basic('jörg:p@ss:100%'));
    const identity = { userName: '田中', password: 'a:b' };
    expect((await requestSeen({}, { identity }, withLogin)).headers.authorization).toBe(basic('田中:a:b'));
  });

  it.each([
    ['en_US', 'en-US'],
    ['de_DE.UTF-8', 'de-DE'],
    ['zh-Hant-TW', 'zh-Hant-TW'],
  ])('sends the locale %s as %s', async (locale, tag) => {
    expect((await requestSeen({}, { identity: { locale } })).headers['accept-language']).toBe(tag);
  });

  it("lets a call's headers override the configured ones, for that call alone", async () => {
    const server = await httpServer();
    const { call } = client(server.url, { 'http.headers.X-Site': 'a', 'http.headers': { 'User-Agent': 'mine' } });
    await call('x', { httpHeaders: { 'x-site': 'b' } });
    await call();
    expect(server.requests.map(({ headers }) => [headers['x-site'], headers['user-agent']])).toEqual([
      ['b', 'mine'],
      ['a', 'mine'],
    ]);
  });

  it.each([
    { httpHeaders: { 'X-A': 'MARKER\r\nX-B: 1' } },
    { httpHeaders: { 'X-A: MARKER': '1' } },
    { httpHeaders: { 'Content-Length': '1' } },
    { identity: { locale: 'en\r\nX: MARKER' } },
    { identity: { userName: 'a:b', password: 'MARKER' } },
  ])('is refused before it is sent: %j', async (request) => {
    const server = await httpServer();
    const error = await failure(client(server.url).call('x', request));
    expect(error).toMatchObject({ code: 'INVALID_ARGUMENT', outcome: 'not-sent' });
    expect(inspect(error)).not.toContain('MARKER');
    expect(server.counts.opened).toBe(0);
  });

  it('has no Basic login where a UsernameToken carries it', async () => {
    const identity = { userName: 'ann', password: 'pw' };
    expect((await requestSeen({ usernameToken: 'digest' }, { identity })).headers).not.toHaveProperty('authorization');
  });

  it('asks for a bearer token for each call', async () => {
    const server = await httpServer();
    let count = 0;
    const { call } = client(server.url, { 'http.bearerToken': async ({ userName }) => `${userName}.${++count}` });
    const identity = { userName: 'ann', password: 'unused' };
    await call('x', { identity });
    await call('x', { identity });
    expect(server.requests.map(({ headers }) => headers.authorization)).toEqual(['Bearer ann.1', 'Bearer ann.2']);
  });

  it.each([
    [() => Promise.reject(new Error('down')), 'AUTHENTICATION_FAILED'],
    [() => 'two\nlines', 'AUTHENTICATION_FAILED'],
    [() => new Promise(() => {}), 'TIMEOUT'],
  ])('is not sent where the token function fails (%#)', async (source, code) => {
    const { call } = client((await httpServer()).url, { 'http.bearerToken': source, 'http.timeout': 50 });
    expect(await failure(call())).toMatchObject({ code, outcome: 'not-sent' });
  });

  it('is compressed on request, and text keeps a length', async () => {
    const keys = { 'http.compressRequests': true };
    const text = await requestSeen(keys);
    expect(text.headers).toMatchObject({ 'content-encoding': 'gzip', 'content-length': String(text.body.length) });
    expect(String(gunzipSync(text.body))).toBe('héllo');
    const stream = await requestSeen(
      keys,
      {},
      undefined,
      streamed(() => [Buffer.from('abc')], 3),
    );
    expect(String(gunzipSync(stream.body))).toBe('abc');
  });

  it.each(['ftp://host/x', 'host/rpc', 'http://user:MARKER/1@host/', 'http://user:12/MARKER@host/', 'http://'])(
    'cannot go to ConnectionURL=%s',
    (url) => {
      expect(() => client(url)).toThrow(/^ConnectionURL must be a valid URL(?!.*MARKER)/);
    },
  );
});

describe('cookies', () => {
  /** Sets the cookies that the body lists, and answers with those it got. */
  const cookieServer = () =>
    httpServer(({ body, headers }, response) => {
      response.setHeader('set-cookie', JSON.parse(body)).end(headers.cookie);
    });

  it('stay with their handle', async () => {
    const { call } = client((await cookieServer()).url);
    const [ann, bob] = [{ identity: {} }, { identity: {} }];
    await Promise.all([call('["id=ann", "lb=1"]', ann), call('["id=bob"]', bob)]);
    expect((await call('["id=ann2"]', ann)).text).toBe('id=ann; lb=1');
    expect((await call('[]', ann)).text).toBe('id=ann2; lb=1');
    expect((await call('[]', bob)).text).toBe('id=bob');
    expect((await call('[]', { identity: {} })).text).toBe('');
  });

  it('keep to path, domain and expiry', async () => {
    const { call } = client((await cookieServer()).url);
    await call('["a=1; Path=/other", "b=1; Domain=other.test", "c=1", "d=1", "e=1; Max-Age=1", "=; ;"]');
    await call('["c=; Max-Age=0"]');
    await sleep(1100);
    expect((await call('[]')).text).toBe('d=1');
  });

  it('can be turned off', async () => {
    const { call } = client((await cookieServer()).url, { 'http.cookies': false });
    await call('["a=1"]');
    expect((await call('[]')).text).toBe('');
  });
});
