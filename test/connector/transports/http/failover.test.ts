import { inspect } from 'node:util';
import { describe, expect, it } from 'vitest';
import { eventually, freePort } from '../../../support/processes.js';
import { client, failure, httpServer, rawServer, streamed } from './harness.js';

const named = (name, port = 0) => httpServer((_, response) => response.end(name), { port });
const dropping = () => httpServer((request) => request.socket.destroy());
const urlOf = (port) => `http://127.0.0.1:${port}/rpc`;

describe('a call that never left', () => {
  it('names the refused connection and shows no password', async () => {
    const port = await freePort();
    const { call, transport } = client(`http://ann:MARKER@127.0.0.1:${port}/rpc?key=MARKER`);
    const reply = call();
    expect(inspect([transport, reply.exchange], { depth: null, getters: true })).not.toContain('MARKER');
    const error = await failure(reply);
    expect(error).toMatchObject({ code: 'CONNECTION_FAILED', outcome: 'not-sent', cause: { code: 'ECONNREFUSED' } });
    expect(error.message).toContain(`127.0.0.1:${port}: the connection was refused`);
    expect(inspect(error, { depth: null })).not.toContain('MARKER');
  });

  it('goes to the next endpoint, with a stream that can be read only once', async () => {
    const second = await httpServer();
    const { call } = client(`${urlOf(await freePort())}, ${second.url}`, { 'retry.count': 0 });
    const once = [Buffer.from('once')].values();
    expect((await call(streamed(() => once))).text).toBe('once');
  });

  it('is sent, signed afresh, once the server is back', async () => {
    const port = await freePort();
    const { call, transport } = client(urlOf(port), { 'retry.count': 10_000, 'retry.delay': 30, 'retry.maxDelay': 30 });
    const reply = call('old', { renew: async () => ({ contentType: 'text/xml', body: 'renewed' }) });
    await eventually(() => transport.statistics().waiting === 1);
    await httpServer(undefined, { port });
    expect((await reply).text).toBe('renewed');
  });

  it('waits for no retry beyond its deadline, nor beyond closing', async () => {
    const { call, transport } = client(urlOf(await freePort()), { 'retry.delay': 1e7, 'retry.maxDelay': 1e7 });
    expect((await failure(call('x', { deadline: Date.now() + 1e6 }))).code).toBe('CONNECTION_FAILED');
    const delayed = failure(call());
    await eventually(() => transport.statistics().waiting === 1);
    await transport.close();
    expect(await delayed).toMatchObject({ code: 'CLOSED', outcome: 'not-sent' });
  });

  it('spares the calls behind it an endpoint that does not answer', async () => {
    const [silent, good] = [await rawServer(() => {}), await named('good')];
    const keys = { 'pool.size': 1, 'http.connectTimeout': 1000, 'retry.delay': 1e6, 'retry.maxDelay': 1e6 };
    const { call } = client([silent.url.replace('http', 'https'), good.url], keys);
    const replies = await Promise.all([1, 2, 3, 4].map(() => call('x', { identity: {} })));
    expect(replies.map(({ text }) => text)).toEqual(Array(4).fill('good'));
    expect(silent.counts.opened).toBe(1);
  });
});

describe('a handle', () => {
  it('stays with its server while that lives', async () => {
    const port = await freePort();
    const second = await named('second');
    const { call, transport } = client([urlOf(port), second.url], { 'pool.size': 1, 'retry.maxDelay': 1 });
    expect((await call()).text).toBe('second');
    await named('first', port);
    await eventually(async () => (await call('x', { identity: {} })).text === 'first');
    expect((await call()).text).toBe('second');
    await second.stop();
    await eventually(() => transport.statistics().connections === 0);
    expect((await call()).text).toBe('first');
  });
});

describe('a call that may have arrived', () => {
  it('is not sent again, and says that its outcome is unknown', async () => {
    const [first, second] = [await dropping(), await named('second')];
    const error = await failure(client([first.url, second.url]).call());
    expect(error).toMatchObject({ code: 'CONNECTION_LOST', outcome: 'unknown' });
    expect(error.message).toContain('The outcome is unknown');
    expect([first.requests.length, second.requests.length]).toEqual([1, 0]);
  });

  it('is sent again where it is idempotent, for retry.count more rounds', async () => {
    const [first, second] = [await dropping(), await named('second')];
    expect((await client([first.url, second.url]).call('x', { idempotent: true })).text).toBe('second');
    const error = await failure(client(first.url, { 'retry.count': 3 }).call('x', { idempotent: true }));
    expect(error.outcome).toBe('unknown');
    expect(first.requests).toHaveLength(1 + 4);
  });

  it('keeps its unknown outcome though later attempts never left', async () => {
    const { call } = client([(await dropping()).url, urlOf(await freePort())], { 'retry.count': 0 });
    const error = await failure(call('x', { idempotent: true }));
    expect(error).toMatchObject({ code: 'CONNECTION_FAILED', outcome: 'unknown' });
  });

  it('is not sent again once its stream is spent or its reply has begun', async () => {
    const server = await dropping();
    await failure(
      client(server.url).call(
        streamed(() => [Buffer.from('a')]),
        { idempotent: true },
      ),
    );
    const cut = await rawServer((socket) => socket.end('HTTP/1.1 200 OK\r\nContent-Length: 9\r\n\r\nabc'));
    await failure(client(cut.url).call('x', { idempotent: true }));
    expect([server.counts.opened, cut.counts.opened]).toEqual([1, 1]);
  });

  it('on a stale socket is repeated on the same server only where it is idempotent', async () => {
    const first = await httpServer(({ socket }, response) => {
      if (socket.used) socket.destroy();
      else response.end('first');
      socket.used = true;
    });
    const { call } = client([first.url, (await named('second')).url], { 'pool.idleTimeout': 600_000 });
    await call();
    expect((await call('x', { idempotent: true })).text).toBe('first');
    expect(await failure(call())).toMatchObject({
      outcome: 'unknown',
      message: expect.stringContaining('pool.idleTimeout'),
    });
  });
});
