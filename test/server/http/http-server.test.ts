import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { parseKeys } from '../../../connector/configuration/parse-keys.js';
import { addressToBind } from '../../../server/http/bind-address.js';
import { refuseCrossSite } from '../../../server/http/cross-site.js';
import { httpServerKeys } from '../../../server/http/http-server-keys.js';
import { client, failure, streamed } from '../../connector/transports/http/harness.js';
import { manualClock } from '../../support/clock.js';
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

describe('limits', () => {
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
    const pass = manualClock();
    const { url, port, held } = await holding({ 'limits.concurrentRequests': 3 });
    const { socket } = bareSocket(port, `${postHead(1)}x`.repeat(3));
    await eventually(() => held.length === 3);
    socket.destroy();
    await eventually(async () => {
      await pass(1000);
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

  // Node times the headers itself, on the real clock.
  it.each([
    ['nothing', '', /^$|408/],
    ['half its headers', 'POST /rpc HTTP/1.1\r\n', /408.*limits.stallTimeout/s],
  ])('drop a caller that sends %s', async (_, bytes, answer) => {
    const { port } = await serveEndpoint(undefined, { 'limits.stallTimeout': 200 });
    expect(await bareSocket(port, bytes).heard).toMatch(answer);
  });

  it.each([
    [`GET / HTTP/1.1\r\nCookie: ${'x'.repeat(20_000)}\r\n\r\n`, /^HTTP\/1.1 431 .*--max-http-header-size/s],
    ['no request\r\n\r\n', /^HTTP\/1.1 400 .*not well-formed/s],
  ])('say why a request cannot be read (%#)', async (bytes, answer) => {
    expect(await bareSocket((await serveEndpoint()).port, bytes).heard).toMatch(answer);
  });

  it('write no such reason into a reply that has begun', async () => {
    const { port } = await serve(({ response }) => response.writeHead(200, { 'content-length': 99 }).write('begun'));
    const { socket, received, heard } = bareSocket(port, postHead(0));
    await eventually(() => received.text.endsWith('begun'));
    socket.write('no request\r\n\r\n');
    expect(await heard).toMatch(/begun$/);
  });

  it.each([
    ['stops within a small body', 10, ''],
    ['stops within a large body', MIB, ''],
    ['drips its body', MIB, 'x'.repeat(500)],
  ])('drop a caller that %s', async (_, length, drip) => {
    const pass = manualClock();
    const { port, log } = await serveEndpoint();
    const { socket, received, heard } = bareSocket(port, `${postHead(length)}abc`);
    await eventually(async () => {
      socket.write(drip);
      await pass(10_000);
      return received.text;
    });
    expect(await heard).toMatch(/408.*limits.stallTimeout/s);
    await eventually(() => log.released === log.requests.length);
  });

  it('drop a caller that reads no reply', async () => {
    const pass = manualClock();
    const { port, log } = await serveEndpoint(() => 'x'.repeat(32 * MIB));
    bareSocket(port, `${postHead(1)}x`).socket.pause();
    await eventually(() => pass(10_000).then(() => log.released === 1));
    expect(log.replies.map(({ status }) => status)).toEqual([200]);
  });

  it('spare an upload that keeps moving', async () => {
    const pass = manualClock();
    let size = 0;
    const { url } = await serveEndpoint(async ({ body }) => {
      for await (const chunk of body) size += chunk.length;
      return String(size);
    });
    async function* steady() {
      for (let sent = 6000; sent <= 30_000; sent += 6000) {
        yield Buffer.alloc(6000);
        await eventually(() => size === sent);
        await pass(50_000);
      }
    }
    expect((await client(url).call(streamed(steady))).text).toBe('30000');
  });

  it('spare an upload that the server itself holds up', async () => {
    const pass = manualClock();
    const { url } = await serve(async (exchange) => {
      await eventually(() => exchange.request.readableLength > 0);
      await pass(600_000);
      exchange.sendText(200, String((await whole(exchange.body())).length));
    });
    expect((await ask(url, {}, Buffer.alloc(MIB))).text).toBe(`${MIB}\n`);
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
