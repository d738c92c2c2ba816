import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, it } from 'vitest';
import { eventually, projectRoot, runProcess } from '../../../support/processes.js';
import { client, failure, httpServer, target } from './harness.js';

/** A server that answers only when told to. */
async function heldServer() {
  const held = [];
  const server = await httpServer((request, response) => held.push(() => response.end(request.body)));
  return { ...server, held, holding: (count) => eventually(() => held.length === count) };
}

/** Runs a program with `call(body)` on the built transport, and gives what it printed. */
async function runProgram(url, keys, program) {
  const built = (path) => JSON.stringify(pathToFileURL(join(projectRoot, 'dist', '.modules', 'connector', path)));
  const source = `
    import { httpKeys } from ${built('configuration/keys/http-keys.js')};
    import { parseKeys } from ${built('configuration/parse-keys.js')};
    import { createHttpTransport } from ${built('transports/http/http-transport.js')};
    const transport = createHttpTransport(parseKeys(httpKeys, ${JSON.stringify({ ConnectionURL: url, 'proxy.url': 'none', ...keys })}));
    const call = (body) => new Promise((end, fail) => transport.send(
      { target: ${JSON.stringify(target)}, identity: {}, message: { contentType: 'text/xml', body } },
      { start() {}, data: (chunk) => console.log(String(chunk)) ?? true, end, fail },
    ));
    ${program}`;
  return runProcess(process.execPath, ['--input-type=module'], { input: source });
}

describe('the pool', () => {
  it('gives 1,000 calls under five identities their own answers over 8 sockets', async () => {
    const server = await httpServer((request, response) => {
      const user = atob(request.headers.authorization.slice(6));
      setTimeout(() => response.end(`${user} ${request.body}`), request.body.at(-1) % 3);
    });
    const { call, transport } = client(server.url, { 'pool.size': 8 });
    const identities = [0, 1, 2, 3, 4].map((n) => ({ userName: `user${n}`, password: `pw${n}` }));
    const calls = Array.from({ length: 1000 }, (_, n) => call(`n${n}`, { identity: identities[n % 5] }));
    expect(transport.statistics()).toEqual({ connections: 0, active: 8, waiting: 992 });
    const texts = (await Promise.all(calls)).map(({ text }) => text);
    expect(texts).toEqual(texts.map((_, n) => `user${n % 5}:pw${n % 5} n${n}`));
    expect(server.counts.opened).toBe(8);
    expect(transport.statistics()).toEqual({ connections: 8, active: 0, waiting: 0 });
  });

  it('uses one socket for calls in turn, and closes it when it has been idle', async () => {
    const server = await httpServer();
    const lasting = client(server.url, { 'pool.idleTimeout': 600_000 });
    for (let n = 0; n < 5; n++) await lasting.call();
    expect(server.counts.opened).toBe(1);
    const brief = client(server.url, { 'pool.idleTimeout': 20 });
    await brief.call();
    await eventually(() => server.sockets.size === 1);
    expect(brief.transport.statistics().connections).toBe(0);
    expect((await brief.call('again')).text).toBe('again');
  });

  it.each([0, 40])('refuses a call that has waited for pool.wait=%i', async (wait) => {
    const server = await heldServer();
    const { call } = client(server.url, { 'pool.size': 1, 'pool.wait': wait });
    const first = call('first');
    expect(await failure(call())).toMatchObject({
      code: 'POOL_EXHAUSTED',
      outcome: 'not-sent',
      message: expect.stringContaining('pool.size or pool.wait'),
    });
    await server.holding(1);
    server.held[0]();
    expect((await first).text).toBe('first');
  });

  it('frees the place of an aborted call, and says whether it had left', async () => {
    const server = await heldServer();
    const { call, transport } = client(server.url, { 'pool.size': 1 });
    const [sent, queued, next] = [call('sent'), call('queued'), call('next')];
    await server.holding(1);
    expect(queued.exchange.abort()).toBe('not-sent');
    expect(sent.exchange.abort()).toBe('unknown');
    await server.holding(2);
    server.held[1]();
    expect((await next).text).toBe('next');
    expect(transport.statistics()).toEqual({ connections: 1, active: 0, waiting: 0 });
  });

  it('sends nothing for a call that is aborted while it connects', async () => {
    const server = await httpServer();
    const { call } = client(server.url);
    expect(call('aborted').exchange.abort()).toBe('not-sent');
    await call('kept');
    expect(server.requests.map(({ body }) => String(body))).toEqual(['kept']);
  });

  it('on closing fails the calls that wait, finishes those under way, and leaves no socket', async () => {
    const server = await heldServer();
    const { call, transport } = client(server.url, { 'pool.size': 1 });
    const [active, waiting] = [call('active'), failure(call())];
    await server.holding(1);
    const closed = transport.close();
    expect(await waiting).toMatchObject({ code: 'CLOSED', outcome: 'not-sent' });
    server.held[0]();
    expect((await active).text).toBe('active');
    await closed;
    expect(transport.statistics()).toEqual({ connections: 0, active: 0, waiting: 0 });
    expect((await failure(call())).code).toBe('CLOSED');
    await eventually(() => server.sockets.size === 0);
  });

  it('survives a long queue of calls that each fail at once', async () => {
    const { call } = client((await httpServer()).url, { 'pool.size': 1 });
    const identity = { userName: 'a:b' };
    const [good, ...bad] = [call(), ...Array.from({ length: 5000 }, () => failure(call('x', { identity })))];
    await good;
    expect(new Set((await Promise.all(bad)).map(({ code }) => code))).toEqual(new Set(['INVALID_ARGUMENT']));
  });

  it('lets an idle process exit though nothing was closed', async () => {
    const server = await httpServer();
    const result = await runProgram(server.url, { 'pool.idleTimeout': 3_600_000 }, `await call('bye');`);
    expect(result).toEqual({ code: 0, stdout: 'bye\n', stderr: '' });
  });

  it('notices that the server closed a socket while the program was busy', async () => {
    const server = await httpServer((request, response) => {
      response.end(request.body, () => setTimeout(() => request.socket.destroy(), 100));
    });
    const busy = `Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1500);`;
    const result = await runProgram(server.url, {}, `await call('one'); ${busy} await call('two');`);
    expect(result).toEqual({ code: 0, stdout: 'one\ntwo\n', stderr: '' });
  });
});
