// Runs one client on one kind of work, and prints the CPU of each call in microseconds and the peak memory.
import { CLIENTS, type ClientName, type Work } from './clients.js';

export interface ClientJob {
  readonly client: ClientName;
  readonly work: Work;
  readonly url: string;
  readonly warmUpCalls: number;
  /** A sample has at least one call. */
  readonly sampleMs: number;
  readonly samples: number;
}

export interface ClientFigures {
  readonly cpuUs: number[];
  /** Resident memory once the client is loaded and its input is made, and at its highest. */
  readonly readyMb: number;
  readonly peakMb: number;
}

const job = JSON.parse(process.argv[2] ?? '') as ClientJob;
const client = await CLIENTS[job.client](job.work, job.url);

/** The CPU of all threads, garbage collection included. The last result of each caller is checked, outside the count. */
async function sample(durationMs: number, leastCalls = 1): Promise<number> {
  const end = performance.now() + durationMs;
  const before = process.cpuUsage();
  let calls = 0;
  const caller = async (): Promise<unknown> => {
    for (;;) {
      const result = await client.call();
      calls++;
      if (calls >= leastCalls && performance.now() >= end) return result;
    }
  };
  const results = await Promise.all(Array.from({ length: job.work.concurrency }, caller));
  const { user, system } = process.cpuUsage(before);
  results.forEach((result) => client.check(result));
  return (user + system) / calls;
}

const readyMb = process.memoryUsage.rss() / 2 ** 20;
await sample(0, job.warmUpCalls);
const cpuUs: number[] = [];
while (cpuUs.length < job.samples) cpuUs.push(await sample(job.sampleMs));
console.log(JSON.stringify({ cpuUs, readyMb, peakMb: process.resourceUsage().maxRSS / 1024 } satisfies ClientFigures));
process.exit(0);
