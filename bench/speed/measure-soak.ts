// Makes many calls of every outcome against a mock in this process, and prints what is held before and after.
import { deepStrictEqual } from 'node:assert';
import { mkdtempSync, readdirSync, readlinkSync, existsSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Attachment, SoapFault, type CallOptions, type ConnectorError, type DaoClass } from 'ie-connector';
import { mockService, type HandlerContext } from 'ie-connector/testing';
import type { BenchDao } from './clients.js';

export interface Holdings {
  readonly heapMb: number;
  readonly sockets: number;
  readonly temporaryFiles: number;
}

export interface SoakFigures {
  readonly before: Holdings;
  readonly after: Holdings;
  readonly outcomes: Record<string, number>;
}

const FAULT = -1;
const HANG = -2;
const { calls, warmUp } = JSON.parse(process.argv[2] ?? '') as { calls: number; warmUp: number };
const folder = mkdtempSync(join(tmpdir(), 'ie-soak-'));
const spilled = new Uint8Array(150_000);
const { BenchDAO } = (await import(new URL('literal/BenchDAO.js', import.meta.url).href)) as { BenchDAO: DaoClass };

async function sum({ x, y }: { x: number; y: number }, context: HandlerContext): Promise<number> {
  if (y === FAULT) throw new SoapFault('Refused.');
  if (y === HANG) await sleep(60_000, undefined, { signal: context.signal });
  context.reply.attachments = context.attachments;
  return x + y;
}

const settings = { 'attachment.temporaryFolder': folder };
const mock = await mockService(
  BenchDAO,
  { sum },
  { port: 0, ...settings, client: { ...settings, 'pool.idleTimeout': 500 } },
);
const outcomes: Record<string, number> = {};

/** In each 200 calls: 10 faults, a time-out, an abort, and an attachment that spills to disk at both ends. */
function plan(x: number): [y: number, options: CallOptions | undefined, expected: string] {
  if (x % 20 === 1) return [FAULT, undefined, 'SOAP_FAULT'];
  if (x % 200 === 2) return [HANG, { timeoutMs: 5 }, 'TIMEOUT'];
  if (x % 200 === 3) return [HANG, { signal: AbortSignal.timeout(5) }, 'ABORTED'];
  return [1, x % 200 === 4 ? { attachments: [Attachment.from(spilled)] } : undefined, 'answered'];
}

async function makeCalls(count: number): Promise<void> {
  let next = 0;
  const caller = async (): Promise<void> => {
    for (let dao = mock.dao as unknown as BenchDao; next < count;) {
      const x = next++;
      // Handles come and go, and are never closed.
      if (x % 1000 === 0)
        dao = new BenchDAO(await mock.factory.getConnection({ userName: `user${x}` })) as unknown as BenchDao;
      const [y, options, expected] = plan(x);
      const outcome = await dao.sum({ x, y }, options).then(
        (result) => (result === x + y ? 'answered' : 'wrong'),
        (error: ConnectorError) => error.code,
      );
      deepStrictEqual(outcome, expected);
      outcomes[outcome] = (outcomes[outcome] ?? 0) + 1;
    }
  };
  await Promise.all(Array.from({ length: 16 }, caller));
}

/** Temporary files are unlinked while open, so on Linux they are found among the descriptors. */
function openTemporaryFiles(): number {
  const descriptors = existsSync('/proc/self/fd')
    ? readdirSync('/proc/self/fd').map((name) => `/proc/self/fd/${name}`)
    : [];
  return descriptors.filter((path) => existsSync(path) && readlinkSync(path).startsWith(folder)).length;
}

async function holdings(): Promise<Holdings> {
  await sleep(2000);
  // Counted before a collection, which would close what was forgotten.
  const temporaryFiles = readdirSync(folder).length + openTemporaryFiles();
  const report = process.report.getReport() as { libuv: { type: string }[] };
  const sockets = report.libuv.filter(({ type }) => type === 'tcp').length;
  globalThis.gc?.();
  await sleep(100);
  globalThis.gc?.();
  return { heapMb: process.memoryUsage().heapUsed / 2 ** 20, sockets, temporaryFiles };
}

await makeCalls(warmUp);
const before = await holdings();
for (const outcome of Object.keys(outcomes)) outcomes[outcome] = 0;
await makeCalls(calls);
console.log(JSON.stringify({ before, after: await holdings(), outcomes } satisfies SoakFigures));
await mock.close();
rmSync(folder, { recursive: true });
