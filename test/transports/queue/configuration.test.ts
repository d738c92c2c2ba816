import { once } from 'node:events';
import { createServer } from 'node:net';
import { inspect } from 'node:util';
import { createConnectionFactory } from 'ie-connector';
import { expect, it, onTestFinished } from 'vitest';
import { parseBrokerUrls } from '../../../connector/transports/queue/broker-url.js';
import { loadWorkerSettings } from '../../../server/queue/index.js';
import { freePort } from '../../support/processes.js';
import { failureOf, freshKeys, openClient, openWorker, propertiesFile } from './support.js';

it.each([
  [
    'amqp://a amqps://b,stomp://c, stomp+ssl://[::1]',
    ['amqp://a:5672', 'amqps://b:5671', 'stomp://c:61613', 'stomp+ssl://[::1]:61614'],
  ],
  ['failover:(stomp://a:1,tcp://b:2,STOMP://c:3)?randomize=false', ['stomp://a:1', 'stomp://c:3']],
  ['failover:stomp://a:1?trace=true', ['stomp://a:1']],
])('reads the brokers in %s', (list, origins) => {
  expect(parseBrokerUrls(list, 'It').map(({ origin }) => origin)).toEqual(origins);
});

it("reads a URL's login and virtual host", () => {
  expect(parseBrokerUrls('amqp://a%40b:p%2F%25@[::1]/%2Fx', 'It')).toMatchObject([
    { host: '::1', login: { user: 'a@b', password: 'p/%' }, virtualHost: '/x' },
  ]);
});

it.each([
  [{ 'in.queue': undefined }, 'The key in.queue is required'],
  [{ 'out.queue': undefined }, 'The key out.queue is required'],
  [{ ConnectionURL: undefined }, 'The key provider.url is required'],
  [{ ConnectionURL: undefined, 'provider.url': 'file:x' }, 'The key queueConnectionFactory is required'],
  [{ ConnectionURL: 'tcp://127.0.0.1:61616' }, 'ConnectionURL is for OpenWire'],
  [{ ConnectionURL: 'mqtt://127.0.0.1' }, 'starts with amqp://'],
  [{ ConnectionURL: 'stomp://app:12/hush@127.0.0.1' }, 'In a password, write /'],
  [{ 'queueConnectionFactory.user': undefined }, 'set queueConnectionFactory.user'],
  [{ 'in.queue': 'q', 'out.queue': 'q' }, 'in.queue and out.queue are one queue'],
  [{ 'out.queue.wait': -2 }, 'out.queue.wait must be an integer'],
])('refuses %o at once', async (change, message) => {
  const keys = freshKeys('stomp://127.0.0.1:1', change);
  for (const open of [async () => createConnectionFactory(keys), () => loadWorkerSettings(keys)]) {
    const error = await failureOf(open());
    expect(error).toMatchObject({ code: 'INVALID_CONFIGURATION', message: expect.stringContaining(message) });
    expect(inspect(error)).not.toContain('hush');
  }
});

it('refuses queues that would feed a worker its own output', async () => {
  const url = `stomp://127.0.0.1:${await freePort()}`;
  await expect(openWorker(freshKeys(url, { 'in.queue': 'q', 'worker.failedQueue': 'q' }))).rejects.toThrow(
    'must differ',
  );
});

it("names a worker's file where that is for HTTP", async () => {
  const file = propertiesFile({ ConnectionURL: 'http://127.0.0.1/' });
  await expect(loadWorkerSettings(file)).rejects.toThrow(`${file}: A worker needs a queue's keys`);
});

it.each(['amqp', 'stomp'])('gives up on a port that refuses %s, and on one that stays silent', async (scheme) => {
  const refusing = freshKeys(`${scheme}://127.0.0.1:${await freePort()}`, { 'retry.delay': 1 });
  await expect(openWorker(refusing)).rejects.toThrow('the connection was refused');
  await expect((await openClient(refusing)).dao.echo('a')).rejects.toMatchObject({
    code: 'CONNECTION_FAILED',
    outcome: 'not-sent',
  });

  const server = createServer((socket) => socket.on('error', () => {}).resume());
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  const silent = freshKeys(`${scheme}://127.0.0.1:${server.address().port}`, { 'retry.count': 0 });
  const impatient = await openClient({ ...silent, 'broker.connectTimeout': 50 });
  await expect(impatient.dao.echo('a')).rejects.toThrow('no answer within 50 ms, which is broker.connectTimeout');
  const waiting = await openClient({ ...silent, 'out.queue.wait': 50 });
  await expect(waiting.dao.echo('a')).rejects.toMatchObject({ code: 'TIMEOUT', outcome: 'not-sent' });
});
