// npm run bench:queue [-- ActiveMQ | RabbitMQ]: the queue transport beside the bare library, and how
// workers scale. The brokers are Debian's, started here on loopback. docs/performance.md has the figures.
import type { ChildProcess } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { createConnectionFactory, type CallOptions, type Dao, type DaoClass, type WireLogEntry } from 'ie-connector';
import { generateDao } from 'ie-connector/generator';
import { brokerLogin } from '../test/support/broker-commands.js';
import { bareClient, type BareJob } from './queue/bare.js';
import { BROKERS, launch, stop } from './queue/processes.js';

type Call = () => Promise<boolean>;
type QueueDao = Dao & { sum(x: number, y: number, waitMs: number, options?: CallOptions): Promise<number> };

const ROUNDS = 5;
const SAMPLE_MS = 1000;
/** For each process that answers: by count, since that is what the optimising compiler goes by. */
const WARM_UP_CALLS = 15_000;
const CONCURRENCY = 32;
/** Requests that either responder may hold: rhea's own default, and more than are ever under way. */
const PREFETCH = 1000;
/** The default of worker.replyExpiry. */
const REPLY_EXPIRY_MS = 30_000;
const TIME_LIMIT_MS = 1_200_000;
const MEMORY_LIMIT = '--max-old-space-size=512';

const here = (path: string): string => fileURLToPath(new URL(path, import.meta.url));
const taskRoot = here('queue/tasks');
const node = (...args: string[]): Promise<ChildProcess> =>
  launch({ command: process.execPath, args: [MEMORY_LIMIT, ...args] }, 'listening on');

async function callsPerSecond(call: Call, callers: number, durationMs: number): Promise<number> {
  const start = performance.now();
  let calls = 0;
  const caller = async (): Promise<void> => {
    for (; performance.now() - start < durationMs; calls++) if (!(await call())) throw new Error('A reply is wrong.');
  };
  await Promise.all(Array.from({ length: callers }, caller));
  return (1000 * calls) / (performance.now() - start);
}

async function warmUp(call: Call, processes: number): Promise<void> {
  let left = WARM_UP_CALLS * processes;
  const caller = async (): Promise<void> => {
    while (left-- > 0) await call();
  };
  await Promise.all(Array.from({ length: CONCURRENCY }, caller));
}

/** Samples the two in turn, and prints their medians with the median and range of the ratio. */
async function compare(title: string, callers: number, first: Call, second: Call): Promise<void> {
  const pairs: [number, number][] = [];
  while (pairs.length < ROUNDS) {
    pairs.push([await callsPerSecond(first, callers, SAMPLE_MS), await callsPerSecond(second, callers, SAMPLE_MS)]);
  }
  const sorted = (pick: (pair: [number, number]) => number): number[] => pairs.map(pick).sort((a, b) => a - b);
  const [a, b] = [sorted(([one]) => one), sorted(([, other]) => other)].map((all) => all[ROUNDS >> 1]?.toFixed(0));
  const ratios = sorted(([one, other]) => one / other).map((ratio) => ratio.toFixed(2));
  console.log(`  ${title}: ${a} and ${b} calls/s, ratio ${ratios[ROUNDS >> 1]} (${ratios[0]} to ${ratios.at(-1)})`);
}

let queueCount = 0;

/** A client and its workers on queues of their own. `bytes` are the bodies of one call. */
async function service(url: string, folder: string, DaoClass: DaoClass, workers: number, more = {}) {
  const keys = {
    ConnectionURL: url,
    'in.queue': `SOAP.${++queueCount}.in`,
    'out.queue': `SOAP.${queueCount}.out`,
    'queueConnectionFactory.user': brokerLogin.user,
    'queueConnectionFactory.password': brokerLogin.password,
    ...more,
  };
  const file = join(folder, `${queueCount}.properties`);
  writeFileSync(
    file,
    Object.entries(keys)
      .map(([name, value]) => `${name}=${value}\n`)
      .join(''),
  );
  const args = [here('../dist/cli/task-server.js'), `taskRoot=${taskRoot}`, `queue=${file}`, '--quiet'];
  const children = await Promise.all(Array.from({ length: workers }, () => node(...args)));
  const bytes: string[] = [];
  const logging = createConnectionFactory({ ...keys, logWire: ({ xml }: WireLogEntry) => bytes.push(xml) });
  await (new DaoClass(await logging.getConnection()) as QueueDao).sum(4, 5, 0).finally(() => logging.close());
  const factory = createConnectionFactory(keys);
  const dao = new DaoClass(await factory.getConnection()) as QueueDao;
  return {
    bytes,
    calling: (waitMs: number) => async () => (await dao.sum(4, 5, waitMs)) === 9,
    close: () => factory.close().then(() => stop(children)),
  };
}

async function besideBare(url: string, isRabbitMq: boolean, folder: string, DaoClass: DaoClass): Promise<void> {
  const ours = await service(url, folder, DaoClass, 1, { 'worker.concurrency': PREFETCH });
  const [request = '', reply = ''] = ours.bytes;
  const common = {
    SOAPJMS_bindingVersion: '1.0',
    SOAPJMS_contentType: 'text/xml; charset=utf-8',
    SOAPJMS_requestURI: `jms:queue:SOAP.${queueCount}.in?CLASS=bench.Queue`,
  };
  const operation = {
    SOAPJMS_soapAction: 'urn:ie-soap-rpc:bench.Queue!sum',
    com_infoengine_SOAP_class: 'bench.Queue',
    com_infoengine_SOAP_method: 'sum',
  };
  const job: BareJob = {
    url,
    isRabbitMq,
    ...brokerLogin,
    queue: `/queue/SOAP.${queueCount}.bare`,
    prefetch: PREFETCH,
    request: { body: request, properties: { ...common, ...operation } },
    reply: { body: reply, properties: common, ttlMs: REPLY_EXPIRY_MS },
  };
  const responder = await node(
    here('../node_modules/jiti/lib/jiti-cli.mjs'),
    here('queue/bare.ts'),
    'respond',
    JSON.stringify(job),
  );
  const bare = await bareClient(job);
  for (const call of [ours.calling(0), bare.call]) await warmUp(call, 1);
  for (const callers of [1, CONCURRENCY, 256])
    await compare(`DAO and bare, ${callers} at once`, callers, ours.calling(0), bare.call);
  bare.close();
  await Promise.all([ours.close(), stop([responder])]);
}

async function scaling(url: string, folder: string, DaoClass: DaoClass): Promise<void> {
  const [four, one] = [await service(url, folder, DaoClass, 4), await service(url, folder, DaoClass, 1)];
  await warmUp(four.calling(0), 4);
  await warmUp(one.calling(0), 1);
  await compare('4 workers and 1, task of 20 ms', 64, four.calling(20), one.calling(20));
  await Promise.all([four.close(), one.close()]);
}

const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(BROKERS);
const unknown = names.find((name) => !Object.hasOwn(BROKERS, name));
if (unknown !== undefined) throw new Error(`No broker is named ${unknown}: ${Object.keys(BROKERS).join(', ')}.`);

const root = mkdtempSync(join(tmpdir(), 'ie-bench-'));
const cleanUp = (): Promise<void> => stop().then(() => rmSync(root, { recursive: true, force: true }));
function giveUp(reason: string): void {
  console.error(`The benchmark was stopped by ${reason}.`);
  void cleanUp().then(() => process.exit(1));
}
setTimeout(giveUp, TIME_LIMIT_MS, 'its time limit').unref();
process.once('SIGTERM', giveUp).once('SIGINT', giveUp);
try {
  await generateDao({ taskRoot, soapClass: 'bench.Queue', fileSystem: here('.build') });
  const generated = pathToFileURL(here('.build/bench/Queue/QueueDAO.ts')).href;
  const { QueueDAO } = (await import(generated)) as { QueueDAO: DaoClass };
  console.log(`Node ${process.version}, ${cpus().length} × ${cpus()[0]?.model}. Medians of ${ROUNDS}.`);
  for (const name of names) {
    const folder = mkdtempSync(join(root, name));
    for (const [protocol, url] of Object.entries((await BROKERS[name]?.(folder)) ?? {})) {
      console.log(`${name} over ${protocol}`);
      await besideBare(url, name === 'RabbitMQ', folder, QueueDAO);
      await scaling(url, folder, QueueDAO);
    }
    await stop();
  }
} finally {
  await cleanUp();
}
