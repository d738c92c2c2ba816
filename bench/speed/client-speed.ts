import type { ClientName, Work } from './clients.js';
import { inRounds, report, run, spread } from './harness.js';
import type { ClientFigures, ClientJob } from './measure-client.js';

const PEERS: ClientName[] = ['ie-connector', 'soap', 'strong-soap', 'floor'];
const ROUNDS = 3;

function measure(
  origin: string,
  client: ClientName,
  work: Work,
  times: Partial<ClientJob> = {},
): Promise<ClientFigures> {
  const url = `${origin}/${work.style}/${work.operation}/${work.count}`;
  return run('measure-client', {
    client,
    work,
    url,
    warmUpCalls: work.operation === 'sum' ? 15_000 : 10,
    sampleMs: 700,
    samples: 3,
    ...times,
  } satisfies ClientJob);
}

async function compare(origin: string, title: string, work: Work, clients: ClientName[]): Promise<void> {
  const figures = await inRounds(clients, ROUNDS, async (client) => (await measure(origin, client, work)).cpuUs);
  if (work.operation === 'sum') report(`${title}: CPU for each call`, figures, 'µs');
  else report(`${title}: CPU for each call`, figures, 'ms', 1000);
}

export async function styleSpeed(origin: string, style: Work['style']): Promise<void> {
  const name = style === 'literal' ? 'document/literal' : 'rpc/encoded';
  const large = { style, count: 10_000, concurrency: 1 };
  const readers: ClientName[] = [...PEERS, 'floor with saxes'];
  await compare(
    origin,
    `${name}, small call, 16 at once`,
    { style, operation: 'sum', count: 9, concurrency: 16 },
    readers,
  );
  await compare(origin, `${name}, read 10,000 records`, { ...large, operation: 'list' }, readers);
  // Neither peer writes encoded arrays.
  const writers: ClientName[] = style === 'literal' ? PEERS : ['ie-connector', 'floor'];
  await compare(origin, `${name}, write 10,000 records`, { ...large, operation: 'store' }, writers);
}

export async function groupSpeed(origin: string): Promise<void> {
  const work = { style: 'encoded', operation: 'group', count: 10_000, concurrency: 1 } as const;
  await compare(origin, 'Read an encoded group of 10,000 elements', work, [...PEERS, 'floor with saxes']);
}

export async function scaling(origin: string): Promise<void> {
  for (const operation of ['list', 'store'] as const) {
    const verb = operation === 'list' ? 'Read' : 'Write';
    const work = (count: number): Work => ({ style: 'literal', operation, count, concurrency: 1 });
    const cpu = await inRounds(['10,000', '100,000'], ROUNDS, async (count) => {
      return (await measure(origin, 'ie-connector', work(Number(count.replace(',', ''))), { sampleMs: 1500 })).cpuUs;
    });
    report(`${verb} ten times the records: CPU for each call`, cpu, 'ms', 1000);
    const peaks = new Map<ClientName, number[]>([
      ['soap', []],
      ['ie-connector', []],
    ]);
    const added = await inRounds([...peaks.keys()], 5, async (client) => {
      const { readyMb, peakMb } = await measure(origin, client, work(100_000), { warmUpCalls: 1, samples: 0 });
      peaks.get(client)?.push(peakMb);
      return [peakMb - readyMb];
    });
    report(`${verb} 100,000 records once: peak resident memory of the process`, peaks, 'MB');
    report('What the call added to it', added, 'MB');
  }
}

export async function streaming(origin: string): Promise<void> {
  const job = { url: `${origin}/literal/stream/1000000`, count: 1_000_000 };
  const figures = await inRounds([job], ROUNDS, async () => [
    (await run<{ peakMb: number }>('measure-stream', job)).peakMb,
  ]);
  console.log(`\nA million records through $stream: peak resident memory ${spread(figures.get(job) ?? [], 'MB')}`);
}

export async function startUp(origin: string): Promise<void> {
  const work = { style: 'literal', operation: 'sum', count: 9, concurrency: 1 } as const;
  const figures = await inRounds<ClientName>(['ie-connector', 'soap', 'strong-soap'], 15, async (client) => {
    const begun = performance.now();
    await measure(origin, client, work, { warmUpCalls: 1, samples: 0 });
    return [performance.now() - begun];
  });
  report('From process start to the first answer', figures, 'ms');
}
