import { beforeAll, describe, expect, it } from 'vitest';
import { rabbitMq, startRabbitMq } from '../../support/brokers.js';
import { eventually } from '../../support/processes.js';
import { describeWith } from '../../support/requirements.js';
import { clientBehaviour } from './client-behaviour.js';
import { envelope, failureOf, freshKeys, openClient, openPeer, openWorker } from './support.js';
import { survivalBehaviour, workerBehaviour } from './worker-behaviour.js';

describeWith(rabbitMq, 'RabbitMQ', () => {
  let server;
  beforeAll(async () => {
    server = await startRabbitMq();
  });
  const over = (plain: string, secure: string) => () => ({
    ...server,
    url: server.urls[plain],
    secureUrl: server.urls[secure],
  });
  const amqp = over('amqp', 'amqps');

  describe.each([
    ['AMQP 1.0', amqp],
    ['STOMP', over('stomp', 'stompSsl')],
  ])('over %s', (_, broker) => {
    describe('a DAO', () => clientBehaviour(broker));
    describe('a worker', () => workerBehaviour(broker));

    it('sets aside a request whose reply address ends the connection each time', async () => {
      const keys = freshKeys(broker().url);
      const { calls } = await openWorker(keys);
      const peer = await openPeer(keys);
      const kept = await peer.take(`${keys['in.queue']}.failed`);
      const body = envelope('<m:echo xmlns:m="urn:m"><text>lost</text></m:echo>');
      await peer.send(keys['in.queue'], { body, replyTo: '/exchange/none/x' });
      await eventually(() => kept.length > 0);
      const { dao } = await openClient(keys);
      for (const text of ['a', 'b', 'c']) expect(await dao.echo(text)).toBe(text);
      expect([calls.filter(({ args }) => args[0] === 'lost').length, kept.length]).toEqual([3, 1]);
    });

    it('says that it needs a login', async () => {
      const none = { 'queueConnectionFactory.user': undefined, 'queueConnectionFactory.password': undefined };
      const { dao } = await openClient(freshKeys(broker().url, none));
      await expect(dao.echo('a')).rejects.toMatchObject({ code: 'AUTHENTICATION_FAILED' });
    });

    it('refuses to rely on a selector', async () => {
      const { dao } = await openClient(freshKeys(broker().url, { 'out.queue.selector': true }));
      await expect(dao.echo('a')).rejects.toThrow('RabbitMQ ignores selectors');
    });

    it("takes the URL's path for a virtual host", async () => {
      const keys = freshKeys(`${broker().url}/%2F`);
      await openWorker(keys);
      expect(await (await openClient(keys)).dao.echo('a')).toBe('a');
      const error = await failureOf((await openClient(freshKeys(`${broker().url}/none`))).dao.echo('a'));
      expect(error).toMatchObject({ code: 'AUTHENTICATION_FAILED', outcome: 'not-sent' });
    });

    it('uses a queue whose name holds a slash, and one given by its address', async () => {
      const keys = freshKeys(broker().url, { 'in.queue': `soap/${_}/in`, 'out.queue': 'soap/out' });
      await openWorker(keys);
      expect(await (await openClient(keys)).dao.echo('a')).toBe('a');
      const addressed = { ...keys, 'in.queue': `/amq/queue/soap%2F${_}%2Fin` };
      expect(await (await openClient(addressed)).dao.echo('b')).toBe('b');
    });
  });

  it.each([
    ['stomp', 'amqp', /does not speak STOMP/],
    ['amqps', 'amqp', /does not speak TLS/],
  ])('explains a %s URL with the port for %s', async (scheme, listener, message) => {
    const { dao } = await openClient(freshKeys(server.urls[listener].replace(listener, scheme)));
    await expect(dao.echo('a')).rejects.toThrow(message);
  });

  it.each(['in.queue', 'out.queue'])(
    'takes an %s that is not ASCII over STOMP, and refuses it over AMQP 1.0',
    async (key) => {
      const keys = freshKeys(server.urls.stomp, { [key]: `Aufträge 名 ${key}`, 'out.queue.wait': 20_000 });
      await openWorker(keys);
      expect(await (await openClient(keys)).dao.echo('a')).toBe('a');
      const overAmqp = { ...keys, ConnectionURL: server.urls.amqp };
      const refusal = { code: 'INVALID_CONFIGURATION', message: expect.stringMatching(/not ASCII: "Aufträge 名/) };
      await expect(openWorker(overAmqp)).rejects.toMatchObject(refusal);
      await expect((await openClient(overAmqp)).dao.echo('a')).rejects.toMatchObject({
        ...refusal,
        outcome: 'not-sent',
      });
    },
  );

  it.each([
    ['amqp', 'stomp'],
    ['stomp', 'amqp'],
  ])('runs no request of a client on %s at a worker on %s, and says why', async (client, worker) => {
    const keys = freshKeys(server.urls[client]);
    const { calls } = await openWorker({ ...keys, ConnectionURL: server.urls[worker] });
    await expect((await openClient(keys)).dao.echo('a')).rejects.toThrow('Give clients and workers the same protocol');
    expect(calls).toEqual([]);
  });

  it("does not give a password away by masking it in the user's name", async () => {
    const login = { 'queueConnectionFactory.user': 'nobody', 'queueConnectionFactory.password': 'nobody' };
    await expect(openWorker(freshKeys(server.urls.stomp, login))).rejects.toThrow("for user 'nobody'");
  });

  it('leaves no private queue behind: over STOMP by itself, over AMQP 1.0 with a policy', async () => {
    await server.control('set_policy', 'replies', '^reply\\.amqp\\.', '{"expires":3000}', '--apply-to', 'queues');
    const factories = [];
    for (const protocol of ['amqp', 'stomp']) {
      const keys = freshKeys(server.urls[protocol], { 'out.queue': `reply.${protocol}` });
      const { dao, factory } = await openClient(keys);
      await openWorker(keys);
      await dao.echo('a');
      factories.push(factory);
    }
    const replyQueues = async () => (await server.control('list_queues', 'name')).match(/^reply\.\w+/gm) ?? [];
    expect((await replyQueues()).sort()).toEqual(['reply.amqp', 'reply.stomp']);
    await Promise.all(factories.map((factory) => factory.close()));
    await eventually(async () => (await replyQueues()).length === 0, 'the private queues to go');
  });

  survivalBehaviour(amqp);
});
