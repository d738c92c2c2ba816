import { randomBytes } from 'node:crypto';
import { Readable } from 'node:stream';
import { inspect } from 'node:util';
import { Attachment, SoapFault } from 'ie-connector';
import { expect, it } from 'vitest';
import { eventually, freePort } from '../../support/processes.js';
import {
  envelope,
  failureOf,
  freshKeys,
  gate,
  oneWayService,
  openClient,
  openPeer,
  openRelay,
  openWorker,
} from './support.js';

const echoed = (text: string) => envelope(`<m:echoResponse xmlns:m="urn:m"><return>${text}</return></m:echoResponse>`);

/** What a DAO does on any broker. `broker` gives `url`, `secureUrl` and `caFile` once it runs. */
export function clientBehaviour(broker) {
  const keysWith = (more?) => freshKeys(broker().url, more);

  it('keeps every character of a text, and gives a fault as it is', async () => {
    const keys = keysWith();
    await openWorker(keys, (text) => {
      if (text === 'no') throw new SoapFault('Größe: no.', { faultCode: 'Client' });
      return text;
    });
    const { dao } = await openClient(keys);
    for (const text of [' Größe\r\n\t𝄞 <&> \\n: ', '', 'ü'.repeat(300_000)]) expect(await dao.echo(text)).toBe(text);
    await expect(dao.echo('no')).rejects.toMatchObject({
      code: 'SOAP_FAULT',
      faultCode: 'Client',
      message: 'Größe: no.',
    });
  });

  it('carries many calls at once on one connection, and gives each client its own replies', async () => {
    const keys = keysWith();
    await Promise.all([openWorker(keys), openWorker(keys)]);
    const clients = await Promise.all([1, 2, 3].map(() => openClient(keys)));
    const texts = Array.from({ length: 900 }, (_, index) => `call ${index}`);
    expect(await Promise.all(texts.map((text, index) => clients[index % 3].dao.echo(text)))).toEqual(texts);
    expect(clients[0].factory.statistics()).toEqual({ connections: 1, active: 0, waiting: 0 });
  });

  it('sends the SOAP over JMS and Info*Engine properties, an expiry, and no password', async () => {
    const keys = keysWith({ 'out.queue.wait': 600_000 });
    const requests = await (await openPeer(keys)).take(keys['in.queue']);
    const userName = 'CORP\\nancy\ndestination:/queue/é';
    const { dao } = await openClient(keys, { userName, password: 'top-secret', locale: 'de-CH' });
    const before = Date.now();
    void failureOf(dao.echo('a'));
    void failureOf(dao.echo('b', { timeoutMs: 300_000 }));
    const after = Date.now();
    await eventually(() => requests.length === 2);
    expect({ ...requests[0].properties }).toEqual({
      SOAPJMS_bindingVersion: '1.0',
      SOAPJMS_requestURI: expect.stringContaining(`jms:queue:${keys['in.queue']}`),
      SOAPJMS_contentType: 'text/xml; charset=utf-8',
      SOAPJMS_soapAction: 'urn:ie-soap-rpc:demo.Queue!echo',
      com_infoengine_SOAP_class: 'demo.Queue',
      com_infoengine_SOAP_method: 'echo',
      com_infoengine_user: userName,
      com_infoengine_locale: 'de_CH',
    });
    expect(requests[0].replyTo).toContain(keys['out.queue']);
    expect(requests[0].correlationId).not.toBe(requests[1].correlationId);
    [600_000, 300_000].forEach((wait, index) => {
      expect(requests[index].expiresAt).toBeGreaterThanOrEqual(before + wait);
      expect(requests[index].expiresAt).toBeLessThanOrEqual(after + wait);
    });
    expect(String(requests[0].body)).not.toContain('top-secret');
  });

  it("gives onReply the reply's properties", async () => {
    const keys = keysWith();
    await openWorker(keys);
    const replies = [];
    await (await openClient(keys)).dao.echo('a', { onReply: ({ httpHeaders }) => replies.push({ ...httpHeaders }) });
    expect(replies).toMatchObject([
      {
        SOAPJMS_bindingVersion: '1.0',
        SOAPJMS_contentType: 'text/xml; charset=utf-8',
        SOAPJMS_requestURI: expect.stringContaining(`jms:queue:${keys['in.queue']}`),
      },
    ]);
  });

  it('is not harmed by a late, duplicate, foreign or malformed reply', async () => {
    const keys = keysWith();
    const peer = await openPeer(keys);
    const requests = await peer.take(keys['in.queue']);
    const { dao } = await openClient(keys);
    const leaving = new AbortController();
    const calls = [
      failureOf(dao.echo('0', { signal: leaving.signal })),
      failureOf(dao.echo('1')),
      dao.echo('2'),
      dao.echo('3'),
    ];
    const [late, malformed, doubled, last] = await eventually(() => requests.length === 4 && requests);
    expect(late.expiresAt).toBeUndefined();
    leaving.abort();
    await peer.reply(late, { body: echoed('late') });
    await peer.reply(last, { body: echoed('foreign'), correlationId: `${last.correlationId}0` });
    await peer.reply(last, { body: echoed('nameless'), correlationId: undefined });
    await peer.reply(malformed, { body: Buffer.from([0, 255, 60, 0]) });
    await peer.reply(doubled, { body: echoed('first') });
    await peer.reply(doubled, { body: echoed('second') });
    const properties = { SOAPJMS_contentType: 'text/xml; charset=ISO-8859-1' };
    await peer.reply(last, { body: Buffer.from(echoed('Größe'), 'latin1'), properties });
    expect(await Promise.all(calls)).toMatchObject([
      { code: 'ABORTED', outcome: 'unknown' },
      { code: 'INVALID_MESSAGE' },
      'first',
      'Größe',
    ]);
  });

  it('carries attachments as MIME both ways, and reports progress', async () => {
    const keys = keysWith();
    await openWorker(keys);
    const { dao } = await openClient(keys);
    const bytes = randomBytes(3_000_000);
    const directions = [];
    const file = Attachment.from(Readable.from([bytes]), { name: 'Größe.bin', contentType: 'image/png' });
    const copy = await dao.copy(file, { onProgress: ({ direction }) => directions.push(direction) });
    expect(bytes.equals(await copy.bytes())).toBe(true);
    expect([copy.name, directions]).toEqual(['Größe.bin', ['upload', 'download']]);
  });

  it('refuses a message that is too large, wherever that shows, and goes on', async () => {
    const keys = keysWith();
    const limit = (bytes: number) => ({ ...keys, 'limits.queueMessageBytes': bytes });
    await openWorker(limit(200_000), (text) => (/^\d+$/.test(text) ? 'x'.repeat(Number(text)) : text));
    const [strict, lax] = [await openClient(limit(100_000)), await openClient(keys)];
    const endless = Readable.from(
      (function* () {
        for (;;) yield Buffer.alloc(1000);
      })(),
    );
    const message = expect.stringMatching(/too many bytes.*limits\.queueMessageBytes/);
    const notSent = { code: 'LIMIT_EXCEEDED', outcome: 'not-sent', message };
    await expect(strict.dao.echo('é'.repeat(50_000))).rejects.toMatchObject(notSent);
    await expect(strict.dao.copy(Attachment.from(endless))).rejects.toMatchObject(notSent);
    await expect(strict.dao.echo('150000')).rejects.toMatchObject({ code: 'LIMIT_EXCEEDED', message });
    await expect(lax.dao.echo('x'.repeat(300_000))).rejects.toMatchObject({ faultCode: 'Client', message });
    await expect(lax.dao.echo('300000')).rejects.toThrow(/^The call was carried out\. The reply has too many bytes/);
    expect([await strict.dao.echo('a'), await lax.dao.echo('b')]).toEqual(['a', 'b']);
  });

  it("names the broker's own limit where a message is past it", async () => {
    const keys = keysWith();
    await openWorker(keys);
    const { dao } = await openClient(keys);
    await expect(dao.copy(Attachment.from(Buffer.alloc(8_100_000)))).rejects.toThrow(/broker's own limit/);
    expect(await dao.echo('a')).toBe('a');
  });

  it('ends a one-way call once the broker has it', async () => {
    const keys = keysWith({ 'out.queue.wait': 60_000 });
    const { connection } = await openClient(keys);
    expect(await connection.call(oneWayService, 'echo', ['later'])).toBeUndefined();
    const { calls } = await openWorker(keys, () => {}, oneWayService);
    expect((await eventually(() => calls[0])).args).toEqual(['later']);
  });

  it('gives up after out.queue.wait', async () => {
    const { dao, factory } = await openClient(keysWith({ 'out.queue.wait': 300 }));
    await eventually(async () => (await failureOf(dao.echo('a'))).outcome === 'unknown');
    const message = expect.stringMatching(/No reply came within 300 ms, which is out.queue.wait.*outcome is unknown/);
    await expect(dao.echo('a')).rejects.toMatchObject({ code: 'TIMEOUT', message });
    expect(factory.statistics().active).toBe(0);
  });

  it('ends the calls that wait when the factory is closed', async () => {
    const keys = keysWith();
    const requests = await (await openPeer(keys)).take(keys['in.queue']);
    const [sent, unsent] = [await openClient(keys), await openClient(keys)];
    const calls = [failureOf(sent.dao.echo('a'))];
    await eventually(() => requests.length === 1);
    calls.push(failureOf(unsent.dao.echo('b')));
    await Promise.resolve();
    await Promise.all([sent.factory.close(), unsent.factory.close()]);
    expect(await Promise.all(calls)).toMatchObject([
      { code: 'CLOSED', outcome: 'unknown' },
      { code: 'CLOSED', outcome: 'not-sent' },
    ]);
    expect([sent, unsent].map(({ factory }) => factory.statistics().connections)).toEqual([0, 0]);
  });

  it('names a wrong login, and does not show the password', async () => {
    const keys = keysWith({ 'queueConnectionFactory.password': 'not-the-one' });
    for (const error of [await failureOf((await openClient(keys)).dao.echo('a')), await failureOf(openWorker(keys))]) {
      expect(error).toMatchObject({
        code: 'AUTHENTICATION_FAILED',
        message: expect.stringContaining('queueConnectionFactory.user'),
      });
      expect(inspect(error, { depth: 9 })).not.toContain('not-the-one');
    }
  });

  it('speaks TLS, and trusts only the authority that it is given', async () => {
    const keys = freshKeys(broker().secureUrl);
    const trusting = { ...keys, 'tls.ca': broker().caFile };
    await openWorker(trusting);
    expect(await (await openClient(trusting)).dao.echo('a')).toBe('a');
    const untrusted = { code: 'TLS_FAILED', outcome: 'not-sent', message: expect.stringContaining('tls.ca') };
    await expect((await openClient(keys)).dao.echo('a')).rejects.toMatchObject(untrusted);
  });

  it('sends a call again after a lost connection only if it is idempotent', async () => {
    const keys = keysWith();
    const { opened, open } = gate();
    const { calls } = await openWorker(keys, (text) => opened.then(() => text));
    const relay = await openRelay(keys.ConnectionURL);
    const { dao } = await openClient({ ...keys, ConnectionURL: relay.url });
    const [once, again] = [failureOf(dao.echo('once')), dao.echo('again', { idempotent: true })];
    await eventually(() => calls.length === 2);
    relay.cut();
    const message = expect.stringContaining('The outcome is unknown');
    expect(await once).toMatchObject({ code: 'CONNECTION_LOST', outcome: 'unknown', message });
    open();
    expect(await again).toBe('again');
    expect(calls.map(({ args }) => args[0])).toEqual(['once', 'again', 'again']);
  });

  it('fails over to the next broker, and stays with it while it lives', async () => {
    const keys = keysWith();
    await openWorker(keys);
    const [first, second] = [await openRelay(keys.ConnectionURL), await openRelay(keys.ConnectionURL)];
    const down = `${new URL(first.url).protocol}//127.0.0.1:${await freePort()}`;
    const { dao, factory } = await openClient({ ...keys, ConnectionURL: [down, first.url, second.url] });
    const lose = async (relay) => {
      relay.refuses = true;
      relay.cut();
      await eventually(() => factory.statistics().connections === 0);
    };
    expect(await dao.echo('a')).toBe('a');
    await lose(first);
    expect(await dao.echo('b')).toBe('b');
    first.refuses = false;
    expect(await dao.echo('c')).toBe('c');
    expect([first.connections, second.connections]).toEqual([1, 1]);
    first.refuses = true;
    await lose(second);
    const error = await failureOf(dao.echo('d'));
    expect(error).toMatchObject({ code: 'CONNECTION_FAILED', outcome: 'not-sent' });
    for (const url of [down, first.url, second.url]) expect(error.message).toContain(url);
  });

  it('notices a broker that has gone silent', async () => {
    const relay = await openRelay(broker().url);
    const { dao, factory } = await openClient(freshKeys(relay.url, { 'broker.heartbeat': 1000, 'retry.count': 20 }));
    const call = failureOf(dao.echo('a'));
    await eventually(() => factory.statistics().connections === 1);
    relay.silence();
    expect(await call).toMatchObject({ code: 'CONNECTION_LOST', outcome: 'unknown' });
  });
}
