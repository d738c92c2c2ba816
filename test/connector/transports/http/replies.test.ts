import { setTimeout as sleep } from 'node:timers/promises';
import { inspect } from 'node:util';
import { brotliCompressSync, deflateSync, gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { eventually } from '../../../support/processes.js';
import { client, failure, httpServer, rawServer } from './harness.js';

async function callAnsweredBy(bytes) {
  return client((await rawServer((socket) => socket.end(bytes))).url).call();
}

async function callWithReply(status, headers, body = '', request = {}) {
  const server = await httpServer((_, response) => response.writeHead(status, headers).end(body));
  return client(server.url).call('x', request);
}

describe('a reply', () => {
  it.each([200, 202, 400, 403, 404, 500, 503])('with status %i goes to the receiver', async (status) => {
    const reply = await callWithReply(status, { 'Content-TYPE': 'text/html', 'X-A': ['1', '2'] }, 'body');
    expect(reply).toMatchObject({ status, text: 'body', head: { contentType: 'text/html' } });
    expect(reply.head.headers()['x-a']).toEqual(['1', '2']);
  });

  it('may be HTTP/1.0 with no length, time after time', async () => {
    const server = await rawServer((socket) => socket.end('HTTP/1.0 200 OK\r\nContent-Type: text/xml\r\n\r\n<a/>'));
    const { call } = client(server.url, { 'pool.size': 2 });
    const replies = await Promise.all(Array.from({ length: 20 }, () => call()));
    expect(replies.map(({ text }) => text)).toEqual(Array(20).fill('<a/>'));
  });

  it('may follow an interim one', async () => {
    const reply = await callAnsweredBy('HTTP/1.1 102 Processing\r\n\r\nHTTP/1.1 200 OK\r\nContent-Length: 2\r\n\r\nok');
    expect(reply).toMatchObject({ status: 200, text: 'ok' });
  });

  it.each([
    ['HTTP/1.1 200 OK\r\nContent-Length: 9\r\n\r\nabc', 'CONNECTION_LOST', 'cut short'],
    ['HTTP/1.0 200 OK\r\nContent-Length: 9\r\n\r\nabc', 'CONNECTION_LOST', 'cut short'],
    ['HTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\n\r\n3\r\nabc\r\n', 'CONNECTION_LOST', 'cut short'],
    [
      'HTTP/1.1 200 OK\r\nConnection: close\r\nTransfer-Encoding: chunked\r\n\r\n3\r\nabc\r\n',
      'CONNECTION_LOST',
      'cut',
    ],
    ['HTTP/1.1 200 OK\r\nContent-', 'CONNECTION_LOST', 'before it replied'],
    ['', 'CONNECTION_LOST', 'before it replied'],
    ['HTTP/1.1 100 Continue\r\n\r\n', 'INVALID_MESSAGE', '100 Continue'],
    ['SSH-2.0-OpenSSH\r\n', 'INVALID_MESSAGE', 'not HTTP'],
    [`HTTP/1.1 200 OK\r\nX: ${'x'.repeat(70_000)}\r\n\r\n`, 'LIMIT_EXCEEDED', 'max-http-header-size'],
  ])('that is broken (%#) is an error whose outcome is unknown', async (bytes, code, words) => {
    const error = await failure(callAnsweredBy(bytes));
    expect(error).toMatchObject({ code, outcome: 'unknown', message: expect.stringContaining(words) });
    expect(error.message).toContain('outcome is unknown');
  });

  it.each([
    ['Basic realm="x"', undefined, 'needs a login'],
    ['Basic realm="NTLM, Negotiate"', 'ann', 'refused the user name or password'],
    [['Negotiate', 'Basic realm="x"'], 'ann', 'refused the user name or password'],
    [['Negotiate', 'NTLM'], 'ann', 'asks for Negotiate or NTLM authentication, which this client does not support'],
    ['Bearer realm="x"', 'ann', 'http.bearerToken'],
  ])('401 with the challenge %j is explained', async (challenge, userName, words) => {
    const identity = { userName, password: 'MARKER' };
    const error = await failure(callWithReply(401, { 'www-authenticate': challenge }, '<html/>', { identity }));
    expect(error).toMatchObject({
      code: 'AUTHENTICATION_FAILED',
      status: 401,
      message: expect.stringContaining(words),
    });
    expect(inspect(error)).not.toContain('MARKER');
  });

  it('407 is the failure of a proxy', async () => {
    expect(await failure(callWithReply(407, {}))).toMatchObject({ code: 'PROXY_FAILED', status: 407 });
  });
});

describe('a compressed reply', () => {
  const text = 'é'.repeat(200_000);

  it.each([
    ['gzip', gzipSync(text)],
    ['X-GZIP', Buffer.concat([gzipSync(text), Buffer.alloc(3)])],
    ['deflate', deflateSync(text)],
    ['br', brotliCompressSync(text)],
    ['identity', text],
  ])('in %s is inflated', async (coding, bytes) => {
    expect((await callWithReply(200, { 'content-encoding': coding }, bytes)).text === text).toBe(true);
  });

  it('may be empty', async () => {
    expect((await callWithReply(202, { 'content-encoding': 'gzip' })).text).toBe('');
  });

  it.each([
    ['gzip', gzipSync(text).subarray(0, -9)],
    ['gzip', 'plain text'],
    ['lzma', 'x'],
  ])('that cannot be inflated (%#) is an error', async (coding, bytes) => {
    expect((await failure(callWithReply(200, { 'content-encoding': coding }, bytes))).code).toBe('INVALID_MESSAGE');
  });

  it('is inflated no faster than it is taken', async () => {
    const size = 32 * 1024 * 1024;
    const bomb = gzipSync(Buffer.alloc(size));
    const server = await httpServer((_, response) => response.setHeader('content-encoding', 'gzip').end(bomb));
    let [bytes, flowing] = [0, false];
    const reply = client(server.url).call('x', { onData: (chunk) => (bytes += chunk.length) > 0 && flowing });
    await eventually(() => bytes > 0);
    await sleep(100);
    expect(bytes).toBeLessThanOrEqual(64 * 1024);
    flowing = true;
    reply.exchange.resume();
    await reply;
    expect(bytes).toBe(size);
  });
});
