import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { createConnectionFactory, Dao } from 'ie-connector';
import { generateDao } from 'ie-connector/generator';
import { onTestFinished } from 'vitest';
import { resolveSettings } from '../../../connector/configuration/settings.js';
import { connectBroker, disconnectBroker } from '../../../connector/transports/queue/broker-connection.js';
import { locateQueues } from '../../../connector/transports/queue/locate.js';
import { loadWorkerSettings, startQueueWorker } from '../../../server/queue/index.js';
import { createSoapEndpoint } from '../../../server/soap/endpoint.js';
import { serviceRouter } from '../../../server/soap/service-router.js';
import { brokerLogin } from '../../support/brokers.js';
import { commandPath, startProcess, temporaryFolder } from '../../support/processes.js';

export const fixture = (path: string) => fileURLToPath(new URL(`fixtures/${path}`, import.meta.url));

export async function generatedDao(taskRoot: string, soapClass: string) {
  const fileSystem = temporaryFolder();
  await generateDao({ taskRoot, soapClass, fileSystem, class: 'Generated' });
  return (await import(join(fileSystem, ...soapClass.split('.'), 'Generated.ts'))).Generated;
}

const QueueDAO = await generatedDao(fixture('tasks'), 'demo.Queue');

/** The same class, but `echo` has no reply. */
export const oneWayService = structuredClone(QueueDAO.service);
delete oneWayService.operations.echo.output;

let queueCount = 0;

/** Keys for a pair of queues that no other test uses. */
export function freshKeys(url: string, more = {}) {
  const stem = `SOAP.${++queueCount}`;
  return {
    ConnectionURL: url,
    'in.queue': `${stem}.in`,
    'out.queue': `${stem}.out`,
    'queueConnectionFactory.user': brokerLogin.user,
    'queueConnectionFactory.password': brokerLogin.password,
    ...more,
  };
}

export function propertiesFile(keys) {
  const file = join(temporaryFolder(), 'jms.properties');
  writeFileSync(
    file,
    Object.entries(keys)
      .map(([name, value]) => `${name}=${value}\n`)
      .join(''),
  );
  return file;
}

export async function openClient(keys, spec?, DaoClass: typeof Dao = QueueDAO) {
  const factory = createConnectionFactory(keys);
  onTestFinished(() => factory.close());
  const connection = await factory.getConnection(spec);
  return { factory, connection, dao: new DaoClass(connection) };
}

/** A worker in this process. `answer` gets each call's first argument and the call. */
export async function openWorker(keys, answer = (value, _call) => value, service = QueueDAO.service) {
  const calls = [];
  const problems = [];
  const route = serviceRouter(service, (_method, call) => (calls.push(call), answer(call.args[0], call)));
  const worker = await startQueueWorker(createSoapEndpoint({ route }), await loadWorkerSettings(keys), {
    onProblem: (text) => problems.push(text),
  });
  onTestFinished(() => worker.close());
  return { ...worker, calls, problems };
}

/** A worker in a process of its own. */
export function spawnWorker(file: string, taskRoot = fixture('tasks')) {
  const args = [commandPath('task-server'), `taskRoot=${taskRoot}`, `queue=${file}`, '--quiet'];
  const worker = startProcess(process.execPath, args);
  onTestFinished(() => worker.stop('SIGKILL'));
  return worker;
}

export async function startWorker(file: string, taskRoot?: string) {
  const worker = spawnWorker(file, taskRoot);
  await worker.waitForOutput(/listening on /);
  return worker;
}

/** Sends and takes messages as another program would, with none of the rules of a client or worker. */
export async function openPeer(keys) {
  const settings = resolveSettings(keys);
  const [address] = (await locateQueues(settings)).brokers;
  const options = { settings, tls: {}, signal: new AbortController().signal };
  const connection = await connectBroker(address, options, async (opened) => opened);
  onTestFinished(() => disconnectBroker(connection));
  const { broker, line } = connection;
  const send = (to: string, message) =>
    line.step((resolve, reject) => {
      const whole = { isText: typeof message.body === 'string', properties: {}, ...message };
      broker.send(to, whole, true, (refusal) => (refusal ? reject(refusal) : resolve()));
    });
  return {
    addressOf: (queue: string) => broker.addressOf(queue),
    send: (queue: string, message) => send(broker.addressOf(queue), message),
    reply: ({ replyTo, correlationId }, message) => send(broker.addressOfReply(replyTo), { correlationId, ...message }),
    /** A list that grows by each message on the queue. */
    async take(queue: string) {
      const taken = [];
      await broker.consume(
        broker.addressOf(queue),
        100,
        (delivery, acknowledge) => (taken.push(delivery), acknowledge()),
      );
      return taken;
    },
  };
}

/** Stands between a client and its broker, as a network that can fail. */
export async function openRelay(brokerUrl: string) {
  const { protocol, port } = new URL(brokerUrl);
  const sockets = new Set();
  const relay = { url: '', connections: 0, refuses: false };
  const server = createServer({ noDelay: true }, (near) => {
    if (relay.refuses) return near.destroy();
    relay.connections++;
    const far = connect({ host: '127.0.0.1', port: Number(port), noDelay: true });
    for (const [from, to] of [
      [near, far],
      [far, near],
    ]) {
      sockets.add(from);
      from
        .on('error', () => {})
        .on('close', () => to.destroy())
        .pipe(to);
    }
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const cut = () => sockets.forEach((socket) => socket.destroy());
  onTestFinished(() => void (cut(), server.close()));
  relay.url = `${protocol}//127.0.0.1:${server.address().port}`;
  return Object.assign(relay, { cut, silence: () => sockets.forEach((socket) => socket.unpipe().resume()) });
}

export function envelope(body: string) {
  return `<s:Envelope xmlns:s="http://schemas.xmlsoap.org/soap/envelope/"><s:Body>${body}</s:Body></s:Envelope>`;
}

export function gate() {
  let open;
  const opened = new Promise((resolve) => (open = resolve));
  return { opened, open };
}

/** The error of a call that must fail. */
export function failureOf(call: Promise<unknown>) {
  return call.then(
    (value) => new Error(`The call gave ${String(value)}.`),
    (error) => error,
  );
}
