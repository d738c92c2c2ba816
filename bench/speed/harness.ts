import { spawn, type ChildProcessWithoutNullStreams } from 'node:child_process';
import { mkdirSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { generateDao } from 'ie-connector/generator';
import { wsdl } from './messages.js';

const SOURCE = fileURLToPath(new URL('.', import.meta.url));
/** Inside the package, so that what is built there can import it by name. */
export const BUILT = join(SOURCE, '..', '.build');

export async function transpile(entryPoints: string[], outdir: string): Promise<void> {
  await build({ entryPoints, outdir, format: 'esm', target: 'node20', logLevel: 'error' });
}

/** Measured processes run plain JavaScript, so that no loader is measured with them. */
export async function prepare(): Promise<void> {
  rmSync(BUILT, { recursive: true, force: true });
  const tasks = join(BUILT, 'tasks', 'Bench');
  mkdirSync(tasks, { recursive: true });
  writeFileSync(
    join(tasks, 'sum.xml'),
    '<!--com.infoengine.soap.rpc.def\n@param int x\n@param int y\n@return int $(output[]sum[])\n-->',
  );
  writeFileSync(join(tasks, 'sum.js'), 'export default ({ x, y }) => x + y;');
  await transpile(
    readdirSync(SOURCE).map((name) => join(SOURCE, name)),
    BUILT,
  );
  for (const style of ['literal', 'encoded'] as const) {
    writeFileSync(join(BUILT, `${style}.wsdl`), wsdl(style));
    const { file } = await generateDao({ wsdl: join(BUILT, `${style}.wsdl`), fileSystem: join(BUILT, style) });
    await transpile([file], join(BUILT, style));
  }
}

export interface Script {
  readonly child: ChildProcessWithoutNullStreams;
  /** Rejects where the script ends first. */
  nextLine(): Promise<string>;
}

/** Starts a built script, with its heap and its time capped. */
export function start(
  name: string,
  args: string[],
  { timeoutMs = 300_000, nodeOptions = [] as string[] } = {},
): Script {
  const command = ['--max-old-space-size=2048', ...nodeOptions, join(BUILT, `${name}.js`), ...args];
  const child = spawn(process.execPath, command, { timeout: timeoutMs, killSignal: 'SIGKILL' });
  let errors = '';
  child.stderr.on('data', (chunk: Buffer) => (errors += chunk.toString()));
  const lines = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  return {
    child,
    async nextLine() {
      const line = await lines.next();
      if (line.done) throw new Error(`${name} ${args.join(' ')} ended early.\n${errors.slice(0, 2000)}`);
      return line.value;
    },
  };
}

/** Runs a built script that takes and prints JSON. */
export async function run<Figures>(name: string, job: object, options?: Parameters<typeof start>[2]): Promise<Figures> {
  return JSON.parse(await start(name, [JSON.stringify(job)], options).nextLine()) as Figures;
}

export function median(values: readonly number[]): number {
  const sorted = values.toSorted((one, other) => one - other);
  return ((sorted[(sorted.length - 1) >> 1] ?? NaN) + (sorted[sorted.length >> 1] ?? NaN)) / 2;
}

/** The median, and the range in brackets. */
export function spread(values: readonly number[], unit: string, scale = 1): string {
  const shown = (value: number): string => (value / scale).toFixed(value / scale < 100 ? 1 : 0);
  return `${shown(median(values))} ${unit} (${shown(Math.min(...values))}–${shown(Math.max(...values))})`;
}

/** Measures each subject in turn, round after round, so that a change in the machine's load touches all alike. */
export async function inRounds<Subject>(
  subjects: readonly Subject[],
  rounds: number,
  measure: (subject: Subject) => Promise<number[]>,
): Promise<Map<Subject, number[]>> {
  const figures = new Map(subjects.map((subject): [Subject, number[]] => [subject, []]));
  for (let round = 0; round < rounds; round++) {
    for (const [subject, values] of figures) values.push(...(await measure(subject)));
  }
  return figures;
}

/** Prints each subject's figure, and how many times that is of the first subject's. */
export function report(title: string, figures: ReadonlyMap<string, number[]>, unit: string, scale = 1): void {
  const [base = []] = figures.values();
  console.log(`\n${title}`);
  for (const [name, values] of figures) {
    const ratio = values === base ? '' : `${(median(values) / median(base)).toFixed(2)}×`;
    console.log(`  ${name.padEnd(24)}${spread(values, unit, scale).padEnd(30)}${ratio}`);
  }
}
