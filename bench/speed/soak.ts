import { run } from './harness.js';
import type { Holdings, SoakFigures } from './measure-soak.js';

function shown({ heapMb, sockets, temporaryFiles }: Holdings): string {
  return `heap ${heapMb.toFixed(1)} MB, sockets ${sockets}, temporary files ${temporaryFiles}`;
}

export async function soak(): Promise<void> {
  const options = { nodeOptions: ['--expose-gc'], timeoutMs: 1_200_000 };
  const { before, after, outcomes } = await run<SoakFigures>(
    'measure-soak',
    { calls: 1_000_000, warmUp: 50_000 },
    options,
  );
  console.log('\nA million calls, client and server in one process:', outcomes);
  console.log(`  after warm-up: ${shown(before)}\n  at the end:    ${shown(after)}`);
}
