import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { eventually, startProcess, temporaryFolder } from '../../support/processes.js';
import {
  envelope,
  failureOf,
  fixture,
  freshKeys,
  gate,
  openClient,
  openPeer,
  openRelay,
  openWorker,
  propertiesFile,
  spawnWorker,
  startWorker,
} from './support.js';

const echo = (text: string) => envelope(`<m:echo xmlns:m="urn:m"><text>${text}</text></m:echo>`);

/** What a worker does on any broker. `broker` gives `url` once it runs. */
export function workerBehaviour(broker) {
  const keysWith = (more?) => freshKeys(broker().url, more);

  it('runs no more than worker.concurrency requests at once', async () => {
    const keys = keysWith({ 'worker.concurrency': 3 });
    let [running, most] = [0, 0];
    const { opened, open } = gate();
    await openWorker(keys, async (text) => {
      if ((most = Math.max(most, ++running)) === 3) open();
      await opened.then(() => new Promise((resolve) => setTimeout(resolve, 2)));
      running--;
      return text;
    });
    const { dao } = await openClient(keys);
    await Promise.all(Array.from({ length: 60 }, () => dao.echo('a')));
    expect(most).toBe(3);
  });

  it("tells a task the caller's locale and claimed name, but takes that for no login", async () => {
    const keys = keysWith();
    const { calls } = await openWorker(keys);
    await (await openClient(keys, { userName: 'wcadmin', locale: 'en_US' })).dao.echo('a');
    const { transport, claimedUser, locale, redelivered } = calls[0].request.caller;
    expect([transport, calls[0].user, claimedUser, locale, redelivered]).toEqual([
      'queue',
      undefined,
      'wcadmin',
      'en-US',
      false,
    ]);
  });

  it('answers a malformed request with a fault, skips an expired one, and goes on', async () => {
    const keys = keysWith({ 'worker.concurrency': 1 });
    const peer = await openPeer(keys);
    const replies = await peer.take(keys['out.queue']);
    const requests = {
      cut: { body: '<s:Envelope' },
      empty: { body: '' },
      binary: { body: Buffer.from([0, 1, 255]) },
      version: { body: echo('version'), properties: { SOAPJMS_bindingVersion: '2.0' } },
      expired: { body: echo('expired'), expiresAt: Date.now() - 1 },
      good: { body: Buffer.from(echo('good')) },
    };
    const { calls } = await openWorker(keys);
    for (const [correlationId, request] of Object.entries(requests))
      await peer.send(keys['in.queue'], { correlationId, ...request });
    await eventually(() => replies.some(({ correlationId }) => correlationId === 'good'));
    const faults = replies.filter(({ body }) => body.includes('soap:Client'));
    expect(faults.map(({ correlationId, properties }) => `${correlationId} ${properties.SOAPJMS_isFault}`)).toEqual(
      ['cut', 'empty', 'binary', 'version'].map((id) => `${id} true`),
    );
    expect(calls.map(({ args }) => args[0])).toEqual(['good']);
    // These requests had no expiry.
    expect(replies.map(({ expiresAt }) => expiresAt <= Date.now() + 30_000)).toEqual(Array(5).fill(true));
  });

  it('is not held up by a reply address that does not work', async () => {
    const keys = keysWith();
    await openWorker(keys);
    const peer = await openPeer(keys);
    for (const replyTo of ['/exchange/none/x', '/queue/secret.x', '/queue/SOAP.gone']) {
      await peer.send(keys['in.queue'], { body: echo('lost'), replyTo });
    }
    const { dao } = await openClient(keys);
    for (const text of ['a', 'b', 'c']) expect(await dao.echo(text)).toBe(text);
  });

  it("aborts a task's signal when its request expires", async () => {
    const keys = keysWith();
    const aborted = gate();
    await openWorker(keys, (_, { request: { caller } }) => {
      caller.signal.addEventListener('abort', () => aborted.open(caller.signal.reason.message));
      return aborted.opened;
    });
    const peer = await openPeer(keys);
    let reason;
    void aborted.opened.then((message) => (reason = message));
    for (let life = 200; !reason; life *= 2) {
      await peer.send(keys['in.queue'], { body: echo('a'), expiresAt: Date.now() + life });
      await new Promise((resolve) => setTimeout(resolve, life + 50));
    }
    expect(reason).toBe('The request has expired.');
  });

  it('reconnects, and tells the task that its request is a redelivery', async () => {
    const keys = keysWith();
    const relay = await openRelay(keys.ConnectionURL);
    const { problems } = await openWorker({ ...keys, ConnectionURL: relay.url }, async (_, { request: { caller } }) => {
      if (caller.redelivered) return 'redelivered';
      relay.cut();
      return new Promise((resolve) => caller.signal.addEventListener('abort', () => resolve('too late')));
    });
    expect(await (await openClient(keys)).dao.echo('a')).toBe('redelivered');
    await eventually(() => problems.length === 2);
    expect(problems).toEqual([expect.stringContaining('was lost'), `The broker ${relay.url} is back.`]);
  });

  it('consumes from every broker, and starts while one is down', async () => {
    const keys = keysWith({ 'retry.maxDelay': 100 });
    const [first, second] = [await openRelay(keys.ConnectionURL), await openRelay(keys.ConnectionURL)];
    first.refuses = true;
    const { url, problems } = await openWorker({ ...keys, ConnectionURL: [first.url, second.url] });
    expect(url).toBe(`${second.url}/${keys['in.queue']}`);
    first.refuses = false;
    await eventually(() => problems.includes(`The broker ${first.url} is back.`));
    second.refuses = true;
    second.cut();
    expect(await (await openClient(keys)).dao.echo('a')).toBe('a');
  });

  it('hands a request back once worker.drainTimeout has passed', async () => {
    const keys = keysWith({ 'worker.drainTimeout': 50 });
    const stuck = await openWorker(keys, () => new Promise(() => {}));
    const call = (await openClient(keys)).dao.echo('a');
    await eventually(() => stuck.calls.length === 1);
    await stuck.close();
    expect(stuck.calls[0].request.caller.signal.aborted).toBe(true);
    await openWorker(keys, (_, { request }) => String(request.caller.redelivered));
    expect(await call).toBe('true');
  });

  it('answers ping as task-server, and drains on SIGTERM', async () => {
    const keys = keysWith();
    const worker = await startWorker(propertiesFile(keys));
    expect(worker.output.stdout).toBe(`listening on ${keys.ConnectionURL}/${keys['in.queue']}\n`);
    const { dao, factory } = await openClient(keys);
    expect(JSON.stringify(await factory.ping())).toContain('vmname');
    const file = join(temporaryFolder(), 'gate');
    const held = [dao.hold(file), dao.hold(file)];
    await worker.waitForOutput(/holding\nholding/);
    worker.child.kill('SIGTERM');
    // Once a call goes unanswered the worker has stopped taking requests.
    await eventually(async () => (await failureOf(dao.echo('a', { timeoutMs: 300 }))).code === 'TIMEOUT');
    writeFileSync(file, '');
    expect(await Promise.all(held)).toEqual([false, false]);
    expect((await worker.exited).code).toBe(0);
    const { calls } = await openWorker(keys);
    await dao.echo('last');
    expect(calls.map(({ args }) => args[0])).toEqual(['last']);
  });

  it('sets aside a request that kills its workers, and answers the ones beside it', async () => {
    const keys = keysWith({ 'worker.maxDeliveries': 2 });
    const { dao, factory } = await openClient(keys);
    const file = join(temporaryFolder(), 'gate');
    const [poison, ...innocent] = [failureOf(dao.crash()), dao.hold(file), dao.hold(file)];
    await eventually(() => factory.statistics().connections === 1);
    const properties = propertiesFile(keys);
    await spawnWorker(properties).exited;
    writeFileSync(file, '');
    const ended = Promise.allSettled([poison, ...innocent]).then(() => false);
    let deaths = 1;
    while (await Promise.race([ended, spawnWorker(properties).exited])) expect(++deaths).toBeLessThan(6);
    expect(deaths).toBeGreaterThanOrEqual(2);
    const failed = `${keys['in.queue']}.failed`;
    expect(await poison).toMatchObject({
      faultCode: 'Server',
      message: expect.stringContaining(`set aside in ${failed}`),
    });
    expect(await Promise.all(innocent)).toEqual([expect.any(Boolean), expect.any(Boolean)]);
    const kept = await (await openPeer(keys)).take(failed);
    await eventually(() => kept.length > 0);
    const names = kept.map(
      ({ properties }) => `${properties.com_infoengine_SOAP_method} ${properties.ie_failedDeliveries}`,
    );
    expect(new Set(names)).toEqual(new Set(['crash 2']));
  });
}

/** `broker` gives `url`, `kill` and `start`. */
export function survivalBehaviour(broker) {
  it('ends 10,000 calls of 3 clients well, while one of 3 workers is killed and the broker restarts', async () => {
    const keys = freshKeys(broker().url, { 'out.queue.wait': 20_000, 'retry.maxDelay': 500 });
    const file = propertiesFile(keys);
    const workers = await Promise.all([1, 2, 3].map(() => startWorker(file)));
    const clients = [3334, 3333, 3333].map((count, index) =>
      startProcess(process.execPath, [fixture('busy-client.js'), file, `client ${index}`, String(count)]),
    );
    const someoneReaches = (call: number) =>
      eventually(() => clients.some(({ output }) => output.stdout.includes(`call ${call}\n`)));
    await someoneReaches(400);
    await workers[0].stop('SIGKILL');
    await someoneReaches(1000);
    await broker().kill();
    await broker().start();
    await Promise.all(workers.slice(1).map((worker) => worker.waitForOutput(/is back/)));
    for (const { child } of clients) child.stdin.end();
    const ends = await Promise.all(clients.map(({ exited }) => exited));
    expect(ends.map(({ code, stderr }) => [code, stderr])).toEqual(Array(3).fill([0, '']));
    const tallies = ends.map(({ stdout }) => JSON.parse(stdout.trim().split('\n').at(-1)));
    expect(tallies).toMatchObject(Array(3).fill({ wrong: 0, unclear: [], ownAfterwards: 100 }));
    const errors = tallies.flatMap(({ errors }) => Object.entries(errors));
    expect(['CONNECTION_FAILED', 'CONNECTION_LOST', 'TIMEOUT']).toEqual(
      expect.arrayContaining(errors.map(([code]) => code)),
    );
    const failed = errors.reduce((sum, [, count]) => sum + count, 0);
    expect(failed).toBeGreaterThan(0);
    expect(tallies.reduce((sum, { own }) => sum + own, failed)).toBe(10_000);
  }, 400_000);
}
