// A file up and down, beside a bare HTTP stream. Run: npm run bench:attachments [-- MIB [ROUNDS]]
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { appendFileSync, cpSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Job, Method, Usage } from './attachments/job.js';
import { BUILT, median, spread, start, transpile } from './speed/harness.js';

const [LARGE_MIB = 1024, ROUNDS = 5] = process.argv.slice(2).map(Number);
const SMALL_MIB = 100;
const LEAST_SPEED = 0.8;
const MOST_EXTRA_BYTES = 40e6;
const MOST_GROWTH_BYTES = 20e6;
const SIDES = ['client', 'server'] as const;

interface Run {
  readonly ms: number;
  readonly client: Usage;
  readonly server: Usage;
}

const source = fileURLToPath(new URL('attachments', import.meta.url));
const built = join(BUILT, 'attachments');
await transpile(
  ['client.ts', 'job.ts', 'server.ts'].map((name) => join(source, name)),
  built,
);
cpSync(join(source, 'tasks'), join(built, 'tasks'), { recursive: true });

const folder = mkdtempSync(join(tmpdir(), 'ie-bench-'));
const fileOf = (mebibytes: number): string => join(folder, `${mebibytes}.bin`);

/** One transfer between two new processes, so that each peak of memory is that transfer's own. */
async function measure(method: Method, direction: Job['direction'], mebibytes: number): Promise<Run> {
  const job: Job = { method, direction, source: fileOf(mebibytes), target: join(folder, 'target') };
  const server = start('attachments/server', [JSON.stringify(job)]);
  try {
    const client = start('attachments/client', [JSON.stringify({ ...job, url: await server.nextLine() })]);
    const ended = Promise.all([once(client.child, 'close'), once(server.child, 'close')]);
    const { ms, bytes, ...usage } = JSON.parse(await client.nextLine()) as Usage & { ms: number; bytes: number };
    if (bytes !== mebibytes * 2 ** 20) throw new Error(`${method} ${direction} gave ${bytes} bytes.`);
    server.child.stdin.end();
    const run = { ms, client: usage, server: JSON.parse(await server.nextLine()) as Usage };
    await ended;
    return run;
  } finally {
    server.child.kill();
    rmSync(job.target, { force: true });
  }
}

const peak = (runs: Run[], side: 'client' | 'server'): number => median(runs.map((run) => run[side].peakBytes));
const time = (runs: Run[]): number => median(runs.map(({ ms }) => ms));

function show(title: string, mebibytes: number, runs: Run[]): void {
  const speed = spread(
    runs.map(({ ms }) => (mebibytes * 1000) / ms),
    'MiB/s',
  );
  const processor = median(runs.map(({ client, server }) => client.cpuMs + server.cpuMs)).toFixed(0);
  const memory = SIDES.map((side) => `${side} ${(peak(runs, side) / 1e6).toFixed(0)} MB`).join(', ');
  console.log(
    `  ${`${title}, ${mebibytes} MiB`.padEnd(32)}${speed.padEnd(26)}${`CPU ${processor} ms`.padEnd(14)}${memory}`,
  );
}

function check(figure: string, holds: boolean): void {
  console.log(`  ${holds ? 'ok  ' : 'FAIL'} ${figure}`);
  if (!holds) process.exitCode = 1;
}

async function compare(direction: Job['direction']): Promise<void> {
  const [bare, call, saved, small]: [Run[], Run[], Run[], Run[]] = [[], [], [], []];
  for (let round = 0; round < ROUNDS; round++) {
    bare.push(await measure('bare', direction, LARGE_MIB));
    call.push(await measure('call', direction, LARGE_MIB));
    saved.push(await measure('saved', direction, LARGE_MIB));
    small.push(await measure('saved', direction, SMALL_MIB));
  }
  console.log(`\n${direction === 'up' ? 'Upload' : 'Download'}: medians of ${ROUNDS}, with the range in brackets`);
  show('bare HTTP into a file', LARGE_MIB, bare);
  show('call', LARGE_MIB, call);
  show('call and saveTo', LARGE_MIB, saved);
  show('call and saveTo', SMALL_MIB, small);
  for (const [title, runs] of [
    ['call', call],
    ['call and saveTo', saved],
  ] as const) {
    const ratio = time(bare) / time(runs);
    check(`${title}: ${(ratio * 100).toFixed(0)}% of the bare speed`, ratio >= LEAST_SPEED);
  }
  for (const side of SIDES) {
    const extra = Math.max(peak(call, side), peak(saved, side)) - peak(bare, side);
    const growth = peak(saved, side) - peak(small, side);
    check(`${side}: ${(extra / 1e6).toFixed(0)} MB more than the bare one`, extra <= MOST_EXTRA_BYTES);
    check(`${side}: ${(growth / 1e6).toFixed(0)} MB more than at ${SMALL_MIB} MiB`, growth <= MOST_GROWTH_BYTES);
  }
}

try {
  for (const mebibytes of new Set([SMALL_MIB, LARGE_MIB])) {
    // Flushed, so that no transfer competes with the writing back of its own source.
    for (let left = mebibytes; left > 0; left--)
      appendFileSync(fileOf(mebibytes), randomBytes(2 ** 20), { flush: left === 1 });
  }
  await compare('up');
  await compare('down');
} finally {
  rmSync(folder, { recursive: true });
}
