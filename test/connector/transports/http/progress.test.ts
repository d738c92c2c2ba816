import { once } from 'node:events';
import { describe, expect, it } from 'vitest';
import { manualClock } from '../../../support/clock.js';
import { eventually } from '../../../support/processes.js';
import { client, endlessBody, failure, httpServer, rawServer, streamed, streamingServer } from './harness.js';

const MIB = 1024 * 1024;

describe('the time-out', () => {
  it.each([
    ['no reply', () => {}],
    ['a reply that stops', (socket) => socket.write('HTTP/1.1 200 OK\r\nContent-Length: 9\r\n\r\nabc')],
  ])('ends a call with %s', async (_, answer) => {
    const { call, transport } = client((await rawServer(answer)).url, { 'http.timeout': 100 });
    const error = await failure(call());
    expect(error).toMatchObject({
      code: 'TIMEOUT',
      outcome: 'unknown',
      message: expect.stringContaining('http.timeout'),
    });
    expect(transport.statistics()).toEqual({ connections: 0, active: 0, waiting: 0 });
  });

  it('ends an upload that nobody reads, having read little of it, and closes its source', async () => {
    const pass = manualClock();
    const server = await rawServer((socket) => socket.pause());
    const { source, body } = endlessBody();
    let error;
    void failure(client(server.url).call(body)).then((thrown) => (error = thrown));
    await eventually(() => source.bytes > 0);
    await eventually(() => pass(30_000).then(() => error));
    expect(error.code).toBe('TIMEOUT');
    expect(source.bytes).toBeLessThan(64 * MIB);
    await eventually(() => source.closed);
  });

  it('spares transfers that keep moving for longer than it', async () => {
    const pass = manualClock();
    const moved = { upload: 0, download: 0 };
    async function* trickle(direction) {
      for (let count = 1; count <= 5; count++) {
        yield Buffer.from('x');
        await eventually(() => moved[direction] === count);
        await pass(59_000);
      }
    }
    const server = await httpServer(async (_, response) => {
      for await (const chunk of trickle('download')) response.write(chunk);
      response.end();
    });
    const onProgress = ({ direction, bytes }) => (moved[direction] = bytes);
    const { call } = client(server.url, { 'http.timeout': 60_000 });
    expect(
      (
        await call(
          streamed(() => trickle('upload')),
          { onProgress },
        )
      ).text,
    ).toBe('xxxxx');
  });

  it('spares a receiver that pauses, whose pause holds the server back', async () => {
    const pass = manualClock();
    const [size, chunk] = [128 * MIB, Buffer.alloc(MIB)];
    let [written, received, flowing] = [0, 0, false];
    const server = await streamingServer((_, response) => {
      const write = () => ((written += MIB) < size ? response.write(chunk, write) : response.end(chunk));
      write();
    });
    const onData = (bytes) => (received += bytes.length) > 0 && flowing;
    const reply = client(server.url, { 'http.timeout': 60_000 }).call('x', { onData });
    await eventually(() => received > 0);
    await pass(600_000);
    expect(written).toBeLessThan(size / 2);
    flowing = true;
    reply.exchange.resume();
    await reply;
    expect(received).toBe(size);
  });

  it.each([
    'HTTP/1.1 200 OK\r\nContent-Length: 3\r\n\r\nabc',
    'HTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\n\r\n3\r\nabc\r\n0\r\n\r\n',
    'HTTP/1.0 200 OK\r\n\r\nabc',
  ])('takes no close during a pause for a cut (%#)', async (bytes) => {
    const { call } = client((await rawServer((socket) => socket.end(bytes))).url);
    let text = '';
    const onData = (chunk) => {
      text += chunk;
      setTimeout(() => reply.exchange.resume(), 50);
      return false;
    };
    const reply = call('x', { onData });
    await reply;
    expect(text).toBe('abc');
  });
});

describe('a slow receiver', () => {
  it('holds the server back although the reply comes in small HTTP chunks, and gets all in order', async () => {
    const piece = (index) => String(index).padStart(1024);
    let [written, received, more] = [0, '', true];
    const server = await streamingServer(async (_, response) => {
      while (more) if (!response.write(piece(written++))) await once(response, 'drain');
      response.end();
    });
    let ahead;
    const onData = (chunk) => {
      received += chunk;
      if (!more) return true;
      // The system's buffers hold some megabytes.
      ahead = written * 1024 - received.length;
      more = received.length < 2 * MIB && ahead < 24 * MIB;
      setImmediate(() => reply.exchange.resume());
      return false;
    };
    const reply = client(server.url).call('x', { onData });
    await reply;
    expect(ahead).toBeLessThan(24 * MIB);
    expect(received === Array.from({ length: written }, (_, index) => piece(index)).join('')).toBe(true);
  });

  it('gets a whole reply whose last byte fills the backlog, from a server that then closes unannounced', async () => {
    const rest = 'x'.repeat(128 * 1024);
    const server = await rawServer((socket) =>
      socket.write(`HTTP/1.1 200 OK\r\nContent-Length: ${rest.length + 1}\r\n\r\nx`),
    );
    let received = 0;
    const reply = client(server.url).call('x', { onData: (chunk) => (received += chunk.length) > 1 });
    await eventually(() => received === 1);
    for (const socket of server.sockets) socket.end(rest);
    await eventually(() => server.sockets.size === 0);
    reply.exchange.resume();
    await reply;
    expect(received).toBe(rest.length + 1);
  });

  it('hears nothing while it pauses, not even the end', async () => {
    const bytes = 'HTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\n\r\n1\r\na\r\n1\r\nb\r\n0\r\n\r\n';
    const heard = [];
    const onData = (chunk) => heard.push(String(chunk)) < 0;
    const reply = client((await rawServer((socket) => socket.end(bytes))).url).call('x', { onData });
    void reply.then(() => heard.push('end'));
    for (const expected of [['a'], ['a', 'b'], ['a', 'b', 'end']]) {
      await eventually(() => heard.length >= expected.length);
      expect(heard).toEqual(expected);
      reply.exchange.resume();
    }
  });
});

describe('progress', () => {
  it.each([
    ['small', 5],
    ['large', 3 * MIB],
  ])('of a %s call rises to the total in both directions', async (_, size) => {
    const reports = [];
    await client((await httpServer()).url).call('x'.repeat(size), { onProgress: (report) => reports.push(report) });
    for (const direction of ['upload', 'download']) {
      const own = reports.filter((report) => report.direction === direction);
      expect(own.at(-1)).toEqual({ direction, bytes: size, total: size });
      expect(own.every(({ bytes }, n) => bytes > (own[n - 1]?.bytes ?? 0))).toBe(true);
      expect(own.length).toBeGreaterThanOrEqual(size / MIB);
    }
  });

  it.each(['upload', 'download'])('that throws in the %s fails the call', async (when) => {
    const onProgress = ({ direction }) => {
      if (direction === when) throw new Error('enough');
    };
    const error = await failure(client((await httpServer()).url).call('x'.repeat(MIB), { onProgress }));
    expect(error).toMatchObject({ code: 'ABORTED', message: expect.stringContaining('enough') });
  });
});

describe('a body that cannot be read', () => {
  function* failing() {
    yield Buffer.from('abc');
    throw new Error('disk gone');
  }

  it.each([
    [streamed(failing), {}, 'disk gone'],
    [streamed(failing), { 'http.compressRequests': true }, 'disk gone'],
    [streamed(() => [Buffer.from('abc')], 4), {}, 'ended after 3 of 4 bytes'],
    [streamed(() => [Buffer.from('abc')], 2), {}, 'longer than the 2 bytes'],
  ])('fails the call, and never reaches the server as a whole one (%#)', async (body, keys, words) => {
    const server = await httpServer();
    const { call } = client(server.url, keys);
    expect(await failure(call(body))).toMatchObject({
      code: 'ATTACHMENT_FAILED',
      message: expect.stringContaining(words),
    });
    await call();
    expect(server.requests).toHaveLength(1);
  });
});
