import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { projectRoot, runProcess } from '../support/processes.js';

/** Runs a sample's start.ts, which must succeed and leave its generated DAO as it is. Gives the lines that it printed. */
export async function runSample(name: string, dao: string) {
  const generated = () => readFileSync(join(projectRoot, 'samples', name, dao), 'utf8');
  const before = generated();
  const jiti = join(projectRoot, 'node_modules', 'jiti', 'lib', 'jiti-cli.mjs');
  const { code, stdout, stderr } = await runProcess(process.execPath, [jiti, `samples/${name}/start.ts`], {
    cwd: projectRoot,
  });
  expect({ code, stderr }).toEqual({ code: 0, stderr: '' });
  expect(generated()).toBe(before);
  return stdout.trimEnd().split('\n');
}
