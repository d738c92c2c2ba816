import { once } from 'node:events';
import { connect } from 'node:net';
import { inspect } from 'node:util';
import { afterEach, beforeAll, describe, expect, it, vi } from 'vitest';
import { chooseProxy } from '../../../../connector/transports/http/proxy-choice.js';
import { createAuthority } from '../../../support/certificates.js';
import { freePort } from '../../../support/processes.js';
import { describeWith } from '../../../support/requirements.js';
import { client, failure, httpServer, rawServer, settingsOf } from './harness.js';
import { startTinyproxy, tinyproxy } from './tinyproxy.js';

const authority = createAuthority();
const [own, ann] = [authority.issue('server'), authority.issue('ann')];
const tlsKeys = { 'tls.ca': authority.certFile, 'tls.cert': ann.certFile, 'tls.key': ann.keyFile };

function demandingServer() {
  const answer = ({ socket }, response) => response.end(socket.getPeerCertificate().subject.CN);
  return httpServer(answer, { tls: { ...own, ca: authority.cert, requestCert: true } });
}

afterEach(() => vi.unstubAllEnvs());

describe('the choice of a proxy', () => {
  const chosen = (url, environment, keys = {}) =>
    chooseProxy(new URL(url), settingsOf({ 'proxy.url': undefined, ...keys }), environment)?.url.host;
  const environment = { HTTPS_PROXY: 'secure.test:1', http_proxy: 'http://plain.test:2' };

  it('goes by the setting, else by the variable for the scheme', () => {
    expect(chosen('https://a.test', environment)).toBe('secure.test:1');
    expect(chosen('http://a.test', environment)).toBe('plain.test:2');
    expect(chosen('http://a.test', { ...environment, NO_PROXY: '*' }, { 'proxy.url': 'set.test:3' })).toBe(
      'set.test:3',
    );
    expect(chosen('http://a.test', environment, { 'proxy.url': 'none' })).toBeUndefined();
    expect(chosen('http://a.test', { HTTP_PROXY: '' })).toBeUndefined();
  });

  it("sends no call for loopback to the environment's proxy on another machine", () => {
    expect(['localhost', '127.0.0.2', '[::1]'].map((host) => chosen(`http://${host}`, environment))).toEqual(
      Array(3).fill(undefined),
    );
  });

  it.each([
    ['*', 'a.test', true],
    ['x.test, .Corp.test', 'plm.corp.test', true],
    ['*.corp.test', 'corp.test', true],
    ['corp.test', 'notcorp.test', false],
    ['corp.test:443', 'corp.test', true],
    ['corp.test:443', 'corp.test:8443', false],
    ['192.0.2.0/24', '192.0.2.7', true],
    ['192.0.2.0/30 192.0.2.0/99', '192.0.2.7', false],
    ['2.7', '192.0.2.7', false],
    ['2001:db8::1', '[2001:db8::1]', true],
    ['[2001:db8::1]:443', '[2001:db8::1]', true],
  ])('with NO_PROXY=%s reaches %s directly: %s', (list, host, direct) => {
    expect(chosen(`https://${host}`, { ...environment, NO_PROXY: list }) === undefined).toBe(direct);
    expect(chosen(`https://${host}`, environment, { 'proxy.bypass': list }) === undefined).toBe(direct);
  });

  it('names the source of an address that it cannot use', () => {
    expect(() => chosen('https://a.test', { HTTPS_PROXY: 'socks5://u:pw@b.test' })).toThrow(/^HTTPS_PROXY must be/);
  });
});

describe('a proxy', () => {
  it('may itself speak TLS', async () => {
    const [server, proxy] = [await demandingServer(), await httpServer(undefined, { tls: own })];
    const tunnels = once(proxy.server, 'connect').then(([request, socket]) => {
      socket.write('HTTP/1.1 200 OK\r\n\r\n');
      socket.pipe(connect(server.port, '127.0.0.1').on('error', () => {})).pipe(socket.on('error', () => {}));
      return request.url;
    });
    expect((await client(server.url, { ...tlsKeys, 'proxy.url': proxy.origin }).call()).text).toBe('ann');
    expect(await tunnels).toBe(`127.0.0.1:${server.port}`);
  });

  it.each([
    ['asks for NTLM', (socket) => socket.end('HTTP/1.1 407 No\r\nProxy-Authenticate: NTLM\r\n\r\n'), 60_000],
    ['closed the connection', (socket) => socket.end(), 60_000],
    ['http.connectTimeout', () => {}, 100],
  ])('that fails is named, with "%s"', async (words, answer, timeout) => {
    const [server, proxy] = [await demandingServer(), await rawServer(answer)];
    const error = await failure(
      client(server.url, { 'proxy.url': proxy.origin, 'http.connectTimeout': timeout }).call(),
    );
    expect(error).toMatchObject({ code: 'PROXY_FAILED', outcome: 'not-sent', message: expect.stringContaining(words) });
    expect(error.message).toContain(proxy.origin);
  });
});

describeWith(tinyproxy, 'tinyproxy', () => {
  let proxy;
  const through = (password = 'MARKER') => ({
    'proxy.url': proxy.url,
    'proxy.user': 'gate',
    'proxy.password': password,
  });
  beforeAll(async () => {
    proxy = await startTinyproxy();
  });

  it('tunnels calls to a server that demands a client certificate, which never sees its login', async () => {
    const server = await demandingServer();
    const { call } = client(server.url, { ...tlsKeys, ...through(), 'pool.idleTimeout': 600_000 });
    expect([(await call()).text, (await call()).text]).toEqual(['ann', 'ann']);
    await proxy.waitForOutput(new RegExp(`CONNECT 127.0.0.1:${server.port}`));
    expect(server.counts.opened).toBe(1);
    expect(server.requests[0].headers).not.toHaveProperty('proxy-authorization');
  });

  it('is found through HTTPS_PROXY', async () => {
    const server = await demandingServer();
    vi.stubEnv('https_proxy', proxy.url.replace('//', '//gate:MARKER@')).stubEnv('no_proxy', '');
    expect((await client(server.url, { ...tlsKeys, 'proxy.url': undefined }).call()).text).toBe('ann');
    await proxy.waitForOutput(new RegExp(`CONNECT 127.0.0.1:${server.port}`));
  });

  it('forwards plain HTTP, call after call', async () => {
    const server = await httpServer();
    const { call } = client(server.url, { ...through(), 'pool.size': 2 });
    const bodies = Array.from({ length: 50 }, (_, n) => `n${n}`);
    expect((await Promise.all(bodies.map((body) => call(body)))).map(({ text }) => text)).toEqual(bodies);
    expect(server.requests[0].headers.via).toContain('tinyproxy');
  });

  it.each([
    ['TLS', demandingServer],
    ['plain HTTP', () => httpServer()],
  ])('refuses a wrong or missing login for %s', async (_, start) => {
    const { url } = await start();
    const wrong = await failure(client(url, through('MARKER2')).call());
    expect(wrong).toMatchObject({ code: 'PROXY_FAILED', message: expect.stringContaining('refused the login') });
    expect(inspect(wrong, { depth: null })).not.toContain('MARKER');
    const missing = await failure(client(url, { 'proxy.url': proxy.url }).call());
    expect(missing).toMatchObject({
      code: 'PROXY_FAILED',
      status: 407,
      message: expect.stringContaining('needs a login'),
    });
  });

  it('says that it cannot reach the server, or may not', async () => {
    const dead = `https://127.0.0.1:${await freePort()}`;
    expect((await failure(client(dead, through()).call())).message).toContain('cannot reach 127.0.0.1');
    const strict = await startTinyproxy('ConnectPort 443');
    const error = await failure(
      client((await demandingServer()).url, { ...through(), 'proxy.url': strict.url }).call(),
    );
    expect(error).toMatchObject({ status: 403, message: expect.stringContaining('does not allow') });
  });
});
