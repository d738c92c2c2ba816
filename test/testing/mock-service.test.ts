import { beforeAll, describe, expect, it } from 'vitest';
import { SoapFault, XmlElement } from '../../connector/index.js';
import { readServices } from '../../generator/read-source.js';
import { mockService } from '../../testing/index.js';
import { anOrder, shop } from '../support/shop.js';
import { envelope } from '../support/wire.js';

describe.each([
  ['in memory', {}, {}],
  ['on a port', { port: 0 }, {}],
  ['on a port, in SOAP 1.2 with WS-Addressing', { port: 0 }, { soap12: true, addressing: true }],
])('a mock %s', (_, options, wsdl) => {
  let TestDAO, NoStock;
  beforeAll(async () => ({ TestDAO, NoStock } = await shop(wsdl)));

  it('passes values and headers through the codec', async () => {
    const order = ({ lines }, { headers, reply, user }) => {
      reply.headers = { Quota: { left: lines.length } };
      return { id: 2 ** 40, total: `${headers.Session.sessionId}.${user.length}` };
    };
    await using mock = await mockService(TestDAO, { order, notify: () => {} }, options);
    const dao = new TestDAO(await mock.factory.getConnection({ userName: 'ann', password: 'x' }));
    let reply;
    const result = await dao.order(anOrder, {
      headers: { Session: { sessionId: '7' } },
      onReply: (info) => (reply = info),
    });
    expect([result, reply.headers]).toEqual([{ id: 2n ** 40n, total: '7.3' }, { Quota: { left: 1 } }]);
    expect(reply.xmlHeaders.map(({ name }) => name)).toEqual(
      wsdl.addressing ? ['Action', 'RelatesTo', 'Quota'] : ['Quota'],
    );
    expect(await dao.notify({ text: 'hi' })).toBeUndefined();
    expect(mock.calls).toMatchObject([{ method: 'order', args: [anOrder] }, { method: 'notify' }]);
  });

  it('sends declared and plain faults', async () => {
    const order = () =>
      Promise.reject(new NoStock('Sold out', { faultCode: 'Client', detail: { sku: 'A', available: 0 } }));
    const time = () =>
      Promise.reject(new SoapFault('No \0 clock', { detail: XmlElement.parse('<why>x</why>'), exceptionClass: 'a.B' }));
    await using mock = await mockService(TestDAO, { order, time }, options);
    const declared = await mock.dao.order(anOrder).catch((error) => error);
    expect(declared).toBeInstanceOf(NoStock);
    expect(declared).toMatchObject({
      message: 'Sold out',
      faultCode: wsdl.soap12 ? 'Sender' : 'Client',
      detail: { available: 0 },
    });
    const plain = await mock.dao.time().catch((error) => error);
    expect([plain.message, plain.exceptionClass, plain.detail.selectText('why')]).toEqual([
      'No \ufffd clock',
      'a.B',
      'x',
    ]);
    await expect(mock.dao.list({ count: 1 })).rejects.toThrow('has no handler for list');
  });

  it("turns a handler's wrong result or error into a fault with no stack or folder", async () => {
    const time = () =>
      Promise.reject(
        new Error(
          "ENOENT: open '/srv/my app/clock.json' in /srv/lib/a.js, C:\\app\\b.js, see http://x.test/a/b\n    at f (/srv/a.js:1:1)",
        ),
      );
    await using mock = await mockService(TestDAO, { order: () => ({ id: 'one' }), time }, options);
    await expect(mock.dao.order(anOrder)).rejects.toThrow('In the result of order, id must be a bigint');
    expect((await mock.dao.time().catch((error) => error)).message).toBe(
      "ENOENT: open 'clock.json' in a.js, b.js, see http://x.test/a/b",
    );
  });

  it('keeps concurrent calls apart', async () => {
    const order = async (_, { headers }) => ({ id: BigInt(headers.Session.sessionId), total: '0' });
    await using mock = await mockService(TestDAO, { order }, options);
    const ids = [...Array(100).keys()].map(BigInt);
    const results = await Promise.all(
      ids.map((id) => mock.dao.order(anOrder, { headers: { Session: { sessionId: `${id}` } } })),
    );
    expect(results.map(({ id }) => id)).toEqual(ids);
  });

  it("passes an abort on to the handler's signal", async () => {
    const controller = new AbortController();
    let noticed;
    const aborted = new Promise((resolve) => (noticed = resolve));
    const time = ({ signal }) => {
      signal.addEventListener('abort', () => noticed(signal.aborted));
      controller.abort();
      return aborted;
    };
    await using mock = await mockService(TestDAO, { time }, options);
    await expect(mock.dao.time({ signal: controller.signal })).rejects.toMatchObject({ code: 'ABORTED' });
    expect(await aborted).toBe(true);
  });
});

describe('a served WSDL', () => {
  let TestDAO;
  beforeAll(async () => ({ TestDAO } = await shop()));

  it('describes the same service at ?wsdl', async () => {
    await using mock = await mockService(TestDAO, {}, { port: 0 });
    const [{ service }] = (await readServices({ wsdl: `${mock.url}?wsdl` })).services;
    expect(JSON.parse(JSON.stringify(service.operations).replace(/"(?!urn:|xsd:)\w+:/g, '"t:'))).toEqual(
      TestDAO.service.operations,
    );
  });

  it.each([
    [envelope('<t:ordr/>'), 'Client', 'nearest known one is "order"'],
    [envelope('<t:list/>'), 'Client', 'count is required'],
    [envelope('<t:list><t:count xsi:nil="true"/></t:list>'), 'Client', 'count cannot be nil'],
    [envelope('<t:time/>', { header: '<o:x e:mustUnderstand="1"/>' }), 'MustUnderstand', '{urn:other}x'],
    [envelope('<t:time/>', { soap12: true }), 'VersionMismatch', 'speaks SOAP 1.1'],
    ['<a', 'Client', 'not well-formed'],
  ])('answers a bad request with a fault (%#)', async (body, code, message) => {
    await using mock = await mockService(TestDAO, {}, { port: 0 });
    const response = await fetch(mock.url, { method: 'POST', body, headers: { 'content-type': 'text/xml' } });
    const fault = XmlElement.parse(await response.text()).select('//soap:Fault')[0];
    expect([response.status, fault.child('faultcode').text, fault.child('faultstring').text]).toEqual([
      500,
      `soap:${code}`,
      expect.stringContaining(message),
    ]);
  });

  it('refuses a handler for no method', async () => {
    await expect(mockService(TestDAO, { ordr: () => {} })).rejects.toThrow('nearest known one is "order"');
  });
});
