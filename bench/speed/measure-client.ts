// Runs one client on one kind of work, and prints the CPU of each call in microseconds and the peak memory.
import { CLIENTS, type ClientName, type Work } from './clients.js';

export interface ClientJob {
  readonly client: ClientName;
  readonly work: Work;
  readonly url: string;
  /** How long to warm up, and how long each sample lasts. */
  readonly warmUpMs: number;
  readonly sampleMs: number;
  readonly samples: number;
}

export interface ClientFigures {
  readonly cpuUs: number[];
  readonly peakMb: number;
}

const job = JSON.parse(process.argv[2] ?? '') as ClientJob;
const client = await CLIENTS[job.client](job.work, job.url);

/** The CPU of all threads, garbage collection included. The last result of each caller is checked, outside the count. */
async function sample(durationMs: number): Promise<number> {
  const end = performance.now() + durationMs;
  const before = process.cpuUsage();
  let calls = 0;
  const caller = async (): Promise<unknown> => {
    for (;;) {
      const result = await client.call();
      calls++;
      if (performance.now() >= end) return result;
    }
  };
  const results = await Promise.all(Array.from({ length: job.work.concurrency }, caller));
  const { user, system } = process.cpuUsage(before);
  results.forEach((result) => client.check(result));
  return (user + system) / calls;
}

await sample(job.warmUpMs);
const cpuUs: number[] = [];
while (cpuUs.length < job.samples) cpuUs.push(await sample(job.sampleMs));
console.log(JSON.stringify({ cpuUs, peakMb: process.resourceUsage().maxRSS / 1024 } satisfies ClientFigures));
process.exit(0);
