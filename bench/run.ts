// npm run bench [-- NAME...]: the client and the task server beside their peers. docs/performance.md gives the method.
import { cpus } from 'node:os';
import { groupSpeed, scaling, startUp, streaming, styleSpeed } from './speed/client-speed.js';
import { prepare, start } from './speed/harness.js';
import { serverSpeed } from './speed/server-speed.js';
import { soak } from './speed/soak.js';

const BENCHMARKS: Record<string, (origin: string) => Promise<void>> = {
  literal: (origin) => styleSpeed(origin, 'literal'),
  encoded: (origin) => styleSpeed(origin, 'encoded'),
  group: groupSpeed,
  server: serverSpeed,
  start: startUp,
  scaling,
  stream: streaming,
  soak,
};

const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(BENCHMARKS);
const unknown = names.find((name) => !Object.hasOwn(BENCHMARKS, name));
if (unknown !== undefined) throw new Error(`No benchmark is named ${unknown}: ${Object.keys(BENCHMARKS).join(', ')}.`);

await prepare();
console.log(`Node ${process.version}, ${cpus().length} × ${cpus()[0]?.model}. Medians, with the range in brackets.`);
const server = start('canned-server', [], { timeoutMs: 3_600_000 });
try {
  const origin = `http://127.0.0.1:${await server.nextLine()}`;
  for (const name of names) await BENCHMARKS[name]?.(origin);
} finally {
  server.child.kill();
}
