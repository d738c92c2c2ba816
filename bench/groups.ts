// Sorting and joining 100,000 elements against 10,000, through a task. Run: npm run bench:groups
import { Group } from '../dist/.modules/connector/groups/index.js';
import { runCall } from '../dist/.modules/server/context/call-context.js';
import { createTaskLanguage } from '../dist/.modules/server/language/index.js';
import type { Caller } from '../dist/.modules/server/soap/contract.js';

const [SMALL, LARGE] = [10_000, 100_000];
const ALLOWED_RATIO = 15;
const ROUNDS = 7;
const MOST_BYTES = 1.5 * 1024 ** 3;
const DEADLINE = Date.now() + 180_000;

const param = (name: string, data: string): string => `<ie:param name="${name}" data="${data}"/>`;
const webject = (name: string, ...params: string[]): string =>
  `<ie:webject name="${name}">${param('GROUP_IN', 'parts')}${param('GROUP_OUT', 'out')}${params.join('')}</ie:webject>`;

const CASES = {
  'sort by text': webject('Sort-Group', param('SORTBY', 'number')),
  'sort by number': webject('Sort-Group', param('SORTBY', 'mass'), param('COMPARISON', 'NUMERIC')),
  join: webject('Join-Groups', param('GROUP_IN', 'stock'), param('JOINBY', 'number')),
};

/** Parts, and a stock entry for each, in two unrelated orders that are the same on every run. */
function inputs(size: number): Group[] {
  let seed = 1;
  const random = (): number => (seed = (seed * 48_271) % 2_147_483_647);
  const numbers = Array.from({ length: size }, () => `P-${random()}`);
  const parts = numbers.map((number) => ({ number, name: 'Bolt', mass: String(random() / 1000) }));
  const stock = numbers.toSorted().map((number) => ({ number, bin: String(random() % 100) }));
  return [new Group('parts', parts), new Group('stock', stock)];
}

const language = createTaskLanguage({ taskRoot: '.', resolveTask: () => Promise.reject(new Error('No subtasks.')) });
const call = { caller: { transport: 'memory', headers: {} } as Caller, user: undefined };

/**
 * Processor time for one run, in milliseconds. Either size makes 100,000 elements in all and keeps them to the end, as
 * a task keeps its groups: a small result that is dropped at once would never pay the garbage collector.
 */
async function cost(text: string, groups: Group[]): Promise<number> {
  const task = language.compile(text, 'bench.xml');
  const size = groups[0]?.size ?? 0;
  const runs = LARGE / size;
  const results = [];
  const start = process.cpuUsage();
  for (let run = 0; run < runs; run++) {
    results.push(await runCall(call, (context) => task.run({ params: new Map(), groups }, context)));
  }
  const { user, system } = process.cpuUsage(start);
  if (results.some((result) => result.groups.get('out')?.size !== size))
    throw new Error('A result has the wrong size.');
  if (Date.now() > DEADLINE || process.memoryUsage.rss() > MOST_BYTES) throw new Error('Out of time or memory.');
  return (user + system) / 1000 / runs;
}

const median = (values: number[]): number => values.toSorted((one, other) => one - other)[values.length >> 1] ?? NaN;

const [small, large] = [inputs(SMALL), inputs(LARGE)];
for (const [name, text] of Object.entries(CASES)) {
  const times: [number[], number[]] = [[], []];
  for (let round = 0; round < ROUNDS; round++) {
    times[0].push(await cost(text, small));
    times[1].push(await cost(text, large));
  }
  const [few, many] = [median(times[0]), median(times[1])];
  const ratio = many / few;
  console.log(
    `${name}: ${few.toFixed(1)} ms and ${many.toFixed(1)} ms, ${ratio.toFixed(1)} times (at most ${ALLOWED_RATIO})`,
  );
  if (!(ratio <= ALLOWED_RATIO)) process.exitCode = 1;
}
