import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { gunzipSync, gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { client, endlessBody, failure, streamed, target } from '../../connector/transports/http/harness.js';
import { eventually } from '../../support/processes.js';
import { ask, bareSocket, postHead, serveEndpoint } from './harness.js';

const MIB = 1024 * 1024;

describe('serveSoap', () => {
  it('hands over a small request as bytes, with its caller, and releases the reply', async () => {
    const { url, log } = await serveEndpoint();
    const headers = { authorization: `Basic ${btoa('j\xf6rg:x')}`, 'accept-language': '*, en;q=0.5, de-CH;q=0.9' };
    const reply = await ask(`${url}?CLASS=a%20b`, { ...headers, 'content-type': 'text/xml' }, 'héllo');
    expect(reply).toMatchObject({ status: 200, text: 'héllo', headers: { 'content-length': '6' } });
    const [{ caller, query, body, contentType }] = log.requests;
    expect([caller.user, caller.claimedUser, caller.locale]).toEqual([undefined, 'jörg', 'de-CH']);
    expect([query.get('CLASS'), contentType, body]).toEqual(['a b', 'text/xml', Buffer.from('héllo')]);
    await eventually(() => log.released === 1);
    expect(caller.signal.aborted).toBe(false);
  });

  it.each([
    [{ soapaction: '"urn:a%20b!c"' }, 'urn:a%20b!c'],
    [{ soapaction: 'urn:a!b' }, 'urn:a!b'],
    [{ soapaction: '""' }, ''],
    [{}, undefined],
    [{ 'content-type': 'application/soap+xml; charset=utf-8; action="urn:a;b"' }, 'urn:a;b'],
    [{ 'content-type': 'application/soap+xml;action=urn:a', soapaction: '""' }, 'urn:a'],
    [{ 'content-type': 'multipart/related; start-info="application/soap+xml; action=\\"urn:a\\""' }, 'urn:a'],
  ])('reads the action of %j', async (headers, action) => {
    const { url, log } = await serveEndpoint();
    await ask(url, headers, 'x');
    expect(log.requests[0].action).toBe(action);
  });

  it('reads an action in any script as the client writes it', async () => {
    const { url, log } = await serveEndpoint();
    await client(url).call('x', { target: { ...target, action: 'urn:部品!größe' } });
    expect(log.requests[0].action).toBe('urn:部品!größe');
  });

  it('answers a one-way call with an empty body', async () => {
    expect(await ask((await serveEndpoint()).url, {}, '')).toMatchObject({ status: 202, text: '' });
  });

  it('takes and gives gzip', async () => {
    const { url } = await serveEndpoint(undefined, { 'http.compressReplies': true });
    const text = 'é'.repeat(MIB);
    const reply = await ask(url, { 'content-encoding': 'gzip', 'accept-encoding': 'br, gzip' }, gzipSync(text));
    expect(String(gunzipSync(reply.bytes)) === text).toBe(true);
    expect((await ask(url, { 'accept-encoding': 'gzip;q=0' }, text)).text === text).toBe(true);
    expect((await client(url, { 'http.compressRequests': true }).call(text)).text === text).toBe(true);
    expect((await ask(url, { 'content-encoding': 'gzip' }, 'plain')).text).toContain('not compressed as');
    expect((await ask(url, { 'content-encoding': 'lzma' }, 'plain')).text).toContain('not known');
  });

  it('delivers a fault to a client that sends everything first, and keeps the connection', async () => {
    const { port } = await serveEndpoint(async ({ body }) => {
      if (body instanceof Uint8Array) return 'second';
      for await (const chunk of body) throw new Error(`refused at ${chunk.length > 0}`);
    });
    const { socket, received } = bareSocket(port, postHead(32 * MIB));
    await new Promise((resolve) => socket.pause().write(Buffer.alloc(32 * MIB), resolve));
    socket.resume().write(`${postHead(1)}x`);
    await eventually(() => received.text.endsWith('second'));
    expect(received.text).toMatch(/^HTTP\/1.1 500.*refused at true/s);
  });

  it.each([10, MIB])('never passes a request of %i bytes that is cut short for a whole one', async (length) => {
    const { port, log } = await serveEndpoint();
    await once(bareSocket(port, `${postHead(length)}abc`).socket.end(), 'close');
    // A small request reaches the endpoint whole or not at all.
    const outcomes = length === MIB ? ['CONNECTION_LOST'] : [];
    await eventually(() => log.released === outcomes.length);
    expect(log.replies.map(({ error }) => error?.code)).toEqual(outcomes);
    expect(log.requests).toHaveLength(outcomes.length);
  });

  it("aborts the caller's signal when the client gives up, whether it is read before or after", async () => {
    const { url, log } = await serveEndpoint(({ caller, body }) =>
      String(body) === 'early' ? once(caller.signal, 'abort').then(() => 'late') : new Promise(() => {}),
    );
    const { call } = client(url);
    const calls = [call('after'), call('early')];
    await eventually(() => log.requests.length === 2);
    for (const { exchange } of calls) exchange.abort();
    await eventually(() => log.released === 1 && log.requests.every(({ caller }) => caller.signal.aborted));
    expect(log.requests.map(({ caller }) => caller.signal.reason.code)).toEqual(['ABORTED', 'ABORTED']);
  });

  it('reads a reply only as fast as the client takes it, and stops when that leaves', async () => {
    const { source, body } = endlessBody();
    const { url, log } = await serveEndpoint(() => body);
    const { exchange } = client(url).call('x', { onData: () => false });
    await eventually(() => source.bytes > 0);
    await sleep(200);
    expect(source.bytes).toBeLessThan(64 * MIB);
    exchange.abort();
    await eventually(() => source.closed && log.released === 1);
  });

  it.each([undefined, 9])(
    'cuts the connection where a reply of length %s cannot be read to its end',
    async (length) => {
      async function* failing() {
        yield Buffer.from('abc');
        if (length === undefined) throw new Error('disk gone');
      }
      const { url, log, reported } = await serveEndpoint(() => streamed(failing, length));
      expect((await failure(client(url).call())).code).toBe('CONNECTION_LOST');
      await eventually(() => log.released === 1);
      await eventually(() => reported.length > 0);
      expect(reported).toEqual([expect.any(Error)]);
    },
  );
});
