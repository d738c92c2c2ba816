import { getEventListeners } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { inspect } from 'node:util';
import { beforeAll, describe, expect, it, vi } from 'vitest';
import { maskXml } from '../../connector/connection/wire-log.js';
import { IeConnectionSpec, IeManagedConnectionFactory } from '../../connector/index.js';
import { mockService } from '../../testing/index.js';
import { temporaryFolder } from '../support/processes.js';
import { anOrder, orderReply, shop } from '../support/shop.js';
import { cannedFactory, envelope } from '../support/wire.js';

let TestDAO;
beforeAll(async () => ({ TestDAO } = await shop()));

async function canned(configuration = {}, answer = () => envelope(orderReply), chunkBytes?) {
  const { factory, requests } = cannedFactory(answer, configuration, chunkBytes);
  const connection = await factory.getConnection({ userName: 'ann', password: 'open&sesame' });
  return { dao: new TestDAO(connection), factory, connection, requests };
}
const never = () => new Promise(() => {});

describe('call options', () => {
  it.each([
    [{ timeout: 5 }, 'The nearest known one is "timeoutMs"'],
    [{ timeoutMs: -1 }, 'timeoutMs must be a number above 0'],
    [{ params: {} }, '"params" is not a call option here'],
    [3, 'an argument too many'],
  ])('refuse %j before sending', async (options, message) => {
    const { dao, requests } = await canned();
    await expect(dao.order(anOrder, options)).rejects.toThrow(message);
    expect(requests).toEqual([]);
  });

  it('end a call at its deadline', async () => {
    const { dao } = await canned({}, never);
    await expect(dao.order(anOrder, { timeoutMs: 5 })).rejects.toMatchObject({ code: 'TIMEOUT', outcome: 'unknown' });
  });

  it('end many calls on one signal, and leave no listener', async () => {
    const { dao, requests } = await canned({}, never);
    const controller = new AbortController();
    const calls = Array.from({ length: 50 }, () =>
      dao.order(anOrder, { signal: controller.signal }).catch((error) => error),
    );
    expect(getEventListeners(controller.signal, 'abort')).toHaveLength(1);
    controller.abort('enough');
    for (const error of await Promise.all(calls)) expect(error).toMatchObject({ code: 'ABORTED', cause: 'enough' });
    expect(getEventListeners(controller.signal, 'abort')).toHaveLength(0);
    await expect(dao.order(anOrder, { signal: controller.signal })).rejects.toMatchObject({ outcome: 'not-sent' });
    expect(requests.length).toBeLessThanOrEqual(50);
  });
});

describe('handles and factories', () => {
  it('refuse calls once closed', async () => {
    const { dao, connection, factory } = await canned();
    await connection[Symbol.asyncDispose]();
    await expect(dao.order(anOrder)).rejects.toMatchObject({ code: 'CLOSED', message: 'The connection is closed.' });
    await factory[Symbol.asyncDispose]();
    await expect(factory.getConnection()).rejects.toThrow('The connection factory is closed.');
  });

  it('copy a spec, check it, and never show its password', async () => {
    const { factory, requests } = cannedFactory(() => envelope(orderReply));
    const spec = new IeConnectionSpec({ userName: 'ann' });
    spec.setPassword('hidden-word');
    const connection = await factory.getConnection(spec);
    spec.setPassword('hidden-other');
    await new TestDAO(connection).order(anOrder);
    expect(requests[0].identity.password).toBe('hidden-word');
    expect(inspect([spec, connection, factory], { depth: 9, showHidden: true }) + JSON.stringify(spec)).not.toContain(
      'hidden',
    );
    await expect(factory.getConnection({ username: 'ann' })).rejects.toThrow('nearest known one is "userName"');
    expect(() => new TestDAO(factory.getConnection())).toThrow('await factory.getConnection()');
  });

  it('can be built step by step, from a path, a stream or text', async () => {
    await using mock = await mockService(TestDAO, { time: () => new Date(0) }, { port: 0 });
    const text = `ConnectionURL=${mock.url}\n`;
    const file = join(temporaryFolder(), 'http.properties');
    writeFileSync(file, text);
    const steps = [
      (it) => it.loadConnectionProperties(file),
      (it) => it.loadConnectionProperties(Readable.from([text])),
      (it) => it.setConnectionProperties(text),
    ];
    for (const configure of steps) {
      const managed = new IeManagedConnectionFactory();
      managed.setConnectionImplementation('com.infoengine.connector.HTTPConnection');
      await configure(managed);
      await using factory = managed.createConnectionFactory();
      expect(await new TestDAO(await factory.getConnection(), factory.getRecordFactory()).time()).toEqual(new Date(0));
    }
  });

  it('refuse a descriptor of a later format', async () => {
    const { connection } = await canned();
    await expect(connection.call({ ...TestDAO.service, format: 99 }, 'time', [])).rejects.toThrow(
      'Upgrade ie-connector',
    );
  });
});

describe('interceptors', () => {
  it('wrap a call, outermost first, and may change or repeat it', async () => {
    const events = [];
    const outer = async (call, next) => {
      events.push(`${call.userName} ${call.className}.${call.functionName}`);
      return next(call).catch(() => next({ ...call, args: [{ lines: [{ sku: 'second', count: 2 }] }] }));
    };
    const inner = (call, next) => (events.push('inner'), next({ ...call, options: { httpHeaders: { 'x-a': 'b' } } }));
    const { dao, requests } = await canned({ interceptors: [outer, inner] }, (sent) =>
      sent.includes('second') ? envelope(orderReply) : '',
    );
    expect((await dao.order(anOrder)).id).toBe(1n);
    expect(events).toEqual(['ann Test.order', 'inner', 'inner']);
    expect(requests[1].httpHeaders).toEqual({ 'x-a': 'b' });
  });
});

describe('the wire log', () => {
  it('shows request and reply with secrets masked', async () => {
    const entries = [];
    const { dao } = await canned({ logWire: (entry) => entries.push(entry) });
    await dao.order(
      { lines: [{ sku: 'open&sesame', count: 1 }], password: 'pw' },
      { headers: { Session: { sessionId: 'abc123' } } },
    );
    expect(entries).toMatchObject([
      { direction: 'request', functionName: 'order' },
      { direction: 'reply', status: 200, id: entries[0].id },
    ]);
    expect(entries[0].xml).toContain('<t:count>1</t:count>');
    expect(entries[0].xml).not.toMatch(/sesame|>pw<|abc123/);
    expect(entries[1].xml).toBe(envelope(orderReply));
  });

  it('goes to standard error when simply turned on', async () => {
    const write = vi.spyOn(process.stderr, 'write').mockReturnValue(true);
    await (await canned({ logWire: 'TRUE' })).dao.order(anOrder);
    const text = write.mock.calls.join('');
    write.mockRestore();
    expect(text).toMatch(/request Test\.order\n {2}<\?xml[^]*reply Test\.order HTTP 200/);
  });

  it.each([
    ['<a apiKey="x" id="1">y</a>', '<a apiKey="****" id="1">y</a>'],
    ['<w:Password><![CDATA[<x>]]></w:Password><b>y</b>', '<w:Password>****</w:Password><b>y</b>'],
    ['<token href="#1"/><m id="1">x</m><m id="2">y</m>', '<token href="#1"/><m id="1">****</m><m id="2">y</m>'],
    ['<secret>cut', '<secret>****'],
  ])('masks %s', (xml, masked) => expect(maskXml(xml)).toBe(masked));
});

describe('$stream', () => {
  const lines = (count) =>
    Array.from({ length: count }, (_, index) => `<t:line><t:sku>s</t:sku><t:count>${index}</t:count></t:line>`).join(
      '',
    );
  const reply = (content) => () =>
    envelope(`<t:listResponse><t:page><t:title>x</t:title>${content}</t:page></t:listResponse>`);

  it.each([1, 100, Infinity])('gives every item in order, in chunks of %d bytes', async (chunkBytes) => {
    for (const count of [0, 1, 40]) {
      const counts = [];
      const { dao } = await canned({}, reply(lines(count)), chunkBytes);
      for await (const line of dao.$stream('list', 'line', { count })) counts.push(line.count);
      expect(counts).toEqual([...Array(count).keys()]);
    }
  });

  it('gives items before the reply ends, and is not bound by the limits on size', async () => {
    const { dao } = await canned(
      { 'limits.messageBytes': 2000, 'limits.nodes': 100 },
      reply(`${lines(500)}<t:line><t:count>x</t:count></t:line>`),
      200,
    );
    const counts = [];
    const reading = (async () => {
      for await (const line of dao.$stream('list', 'line', { count: 0 })) counts.push(line.count);
    })();
    await expect(reading).rejects.toMatchObject({ code: 'INVALID_VALUE' });
    expect(counts.length).toBeGreaterThan(490);
  });

  it('frees its connection when the loop is left', async () => {
    const line = Array.from({ length: 50_000 }, (_, count) => ({ sku: 's', count }));
    await using mock = await mockService(TestDAO, { list: () => ({ line }) }, { port: 0, client: { 'pool.size': 1 } });
    for await (const { count } of mock.dao.$stream('list', 'line', { count: 0 })) if (count === 3) break;
    expect((await mock.dao.list({ count: 0 })).line).toHaveLength(50_000);
  });
});
