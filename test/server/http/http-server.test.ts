import { setTimeout as sleep } from 'node:timers/promises';
import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { parseKeys } from '../../../connector/configuration/parse-keys.js';
import { addressToBind } from '../../../server/http/bind-address.js';
import { refuseCrossSite } from '../../../server/http/cross-site.js';
import { httpServerKeys } from '../../../server/http/http-server-keys.js';
import { client, failure, streamed } from '../../connector/transports/http/harness.js';
import { eventually } from '../../support/processes.js';
import { ask, bareSocket, postHead, serve, serveEndpoint, whole } from './harness.js';

const MIB = 1024 * 1024;

/** A server that answers only when told to. */
async function holding(options) {
  const held = [];
  return { ...(await serve((exchange) => held.push(() => exchange.sendText(200, 'done')), options)), held };
}

describe('the listener', () => {
  it('binds to loopback, and says where a port is taken', async () => {
    const { origin, port } = await serve(() => {});
    expect(origin).toBe(`http://127.0.0.1:${port}`);
    expect((await failure(serve(() => {}, { port }))).message).toContain('the port is in use');
  });

  it.each(['0.0.0.0', '::', '0'])('takes host=%s only with a login, or when told to', async (host) => {
    const address = (keys, hasLogin) => addressToBind(parseKeys(httpServerKeys, { host, ...keys }), hasLogin);
    expect((await failure(address({}, false))).message).toMatch(/no login.*allowAnonymous=true/);
    expect(await address({}, true)).toMatch(/^(0.0.0.0|::)$/);
    expect(await address({ allowAnonymous: 'true' }, false)).toMatch(/^(0.0.0.0|::)$/);
  });

  it("hides a handler's error from the caller, and reports it", async () => {
    const error = new Error('at /srv/secret.js');
    const { url, reported } = await serve(() => Promise.reject(error));
    expect(await ask(url)).toMatchObject({ status: 500, text: expect.not.stringContaining('secret') });
    expect(reported).toEqual([error]);
  });

  it('gives a handler an origin that is safe to print', async () => {
    const { url, origin } = await serve((exchange) => exchange.sendText(200, exchange.origin));
    expect((await ask(url, { host: 'plm.test:81' })).text).toBe('http://plm.test:81\n');
    expect((await ask(url, { host: 'a"><b' })).text).toBe(`${origin}\n`);
  });

  it('on closing answers the requests under way, and drops other connections', async () => {
    const { url, port, held, close } = await holding({ drainTimeout: 600_000 });
    const unused = bareSocket(port, '');
    const reply = client(url).call();
    await eventually(() => held.length === 1);
    const closed = close();
    expect((await failure(ask(url))).code).toBe('ECONNREFUSED');
    held[0]();
    expect((await reply).text).toBe('done\n');
    expect((await reply).head.headers().connection).toBe('close');
    await Promise.all([closed, unused.heard]);
  });

  it('cuts them after drainTimeout', async () => {
    const { url, held, close } = await holding({ drainTimeout: 20 });
    const cut = failure(client(url).call());
    await eventually(() => held.length === 1);
    await close();
    expect((await cut).code).toBe('CONNECTION_LOST');
  });
});

// A machine that is starved for longer than a short stallTimeout drops callers too early.
describe('limits', { retry: 2, timeout: 40_000 }, () => {
  it('refuse the request beyond limits.concurrentRequests, though not the health address', async () => {
    const { url, origin, held } = await holding({ 'limits.concurrentRequests': 2 });
    const admitted = [ask(url), ask(url)];
    await eventually(() => held.length === 2);
    expect(await ask(url)).toMatchObject({ status: 503, text: expect.stringContaining('limits.concurrentRequests') });
    expect(await ask(`${origin}/health`)).toMatchObject({ status: 200, text: '{"status":"ok"}\n' });
    held.forEach((answer) => answer());
    expect((await Promise.all(admitted)).map(({ status }) => status)).toEqual([200, 200]);
  });

  it('free the places of pipelined requests whose connection has closed', async () => {
    const { url, port, held } = await holding({ 'limits.concurrentRequests': 3, 'limits.stallTimeout': 400 });
    const { socket } = bareSocket(port, `${postHead(1)}x`.repeat(3));
    await eventually(() => held.length === 3);
    socket.destroy();
    await eventually(() => {
      if (held.length < 6) ask(url).catch(() => {});
      return held.length >= 6;
    });
  });

  it('count a body after decompression', async () => {
    const { url } = await serve(async (exchange) => {
      exchange.sendText(200, String((await exchange.bytes(MIB, 'limits.form')).length));
    });
    const post = (size) => ask(url, { 'content-encoding': 'gzip' }, gzipSync(Buffer.alloc(size)));
    expect((await post(MIB)).text).toBe(`${MIB}\n`);
    expect(await post(32 * MIB)).toMatchObject({ status: 413, text: expect.stringContaining('limits.form') });
  });

  it.each([
    ['nothing', '', /^$|408/],
    ['half its headers', 'POST /rpc HTTP/1.1\r\n', /408/],
    ['half a small body', `${postHead(10)}abc`, /408.*limits.stallTimeout/s],
    ['half a large body', `${postHead(MIB)}abc`, /408.*limits.stallTimeout/s],
  ])('drop a caller that sends %s', async (_, bytes, answer) => {
    const { port, log } = await serveEndpoint(undefined, { 'limits.stallTimeout': 200 });
    expect(await bareSocket(port, bytes).heard).toMatch(answer);
    await eventually(() => log.released === log.requests.length);
  });

  it('drop a caller that drips its body, and one that reads no reply', async () => {
    const answer = async ({ body }) => String(await whole(body)).repeat(32 * MIB);
    const { port, log } = await serveEndpoint(answer, { 'limits.stallTimeout': 400 });
    const { socket, heard } = bareSocket(port, postHead(MIB));
    const dripping = setInterval(() => socket.write('x'), 50);
    await heard.finally(() => clearInterval(dripping));
    bareSocket(port, `${postHead(1)}x`).socket.pause();
    await eventually(() => log.released === 2);
    expect(log.replies.map(({ status }) => status)).toEqual([500, 200]);
  });

  it('spare an upload that keeps moving, and one that the server itself holds up', async () => {
    const answer = async ({ body, query }) => {
      if (query) await sleep(1200);
      let size = 0;
      for await (const chunk of body) size += chunk.length;
      return String(size);
    };
    const { url } = await serveEndpoint(answer, { 'limits.stallTimeout': 600 });
    async function* steady() {
      for (let n = 0; n < 30; n++) yield await sleep(40, Buffer.alloc(1000));
    }
    const replies = await Promise.all([
      client(url).call(streamed(steady)),
      client(`${url}?slow`).call('x'.repeat(MIB)),
    ]);
    expect(replies.map(({ text }) => Number(text))).toEqual([30_000, MIB]);
  });
});

describe('the check on browsers', () => {
  const link = { 'sec-fetch-site': 'cross-site', 'sec-fetch-dest': 'document' };

  it.each([
    [200, '/', {}],
    [200, '/', { host: 'localhost:1', origin: 'http://localhost:1', 'sec-fetch-site': 'same-origin' }],
    [200, '/', { host: '[::1]:1', 'sec-fetch-site': 'none' }],
    [200, '/', { host: 'plm.test' }],
    [200, '/', { origin: 'https://plm.test' }],
    [200, '/page', link],
    [403, '/', link],
    [403, '/page', { ...link, 'sec-fetch-dest': 'iframe' }],
    [403, '/', { host: 'localhost:1', origin: 'http://localhost:2' }],
    [403, '/', { origin: 'null' }],
    [403, '/', { host: 'other.test', origin: 'http://other.test' }],
    [403, '/', { host: 'other.test', authorization: `Basic ${btoa('a:b')}` }],
  ])('answers %i at %s to %j', async (status, path, headers) => {
    const handler = (exchange) =>
      refuseCrossSite(exchange, { followLinks: exchange.path === '/page' }) || exchange.sendText(200, 'ok');
    const { origin } = await serve(handler, { allowedHosts: 'PLM.test, b.test' });
    expect((await ask(origin + path, headers)).status).toBe(status);
  });

  it("keeps another site's page from making SOAP calls", async () => {
    const { url, log } = await serveEndpoint();
    expect((await ask(url, { origin: 'http://other.test' }, 'x')).status).toBe(403);
    expect(log.requests).toEqual([]);
  });
});
