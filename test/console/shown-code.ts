import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { generateDao } from '../../generator/index.js';
import { projectRoot, runProcess, temporaryFolder } from '../support/processes.js';

/** Compiles the console's code strictly, in a project of its own beside the generated DAO, and runs each program. */
export async function runShownCode(source, programs: string[], { files = {}, env = {} } = {}) {
  const folder = temporaryFolder();
  mkdirSync(join(folder, 'node_modules'));
  symlinkSync(projectRoot, join(folder, 'node_modules', 'ie-connector'), 'junction');
  await generateDao({ ...source, fileSystem: folder });
  const compilerOptions = {
    strict: true,
    exactOptionalPropertyTypes: true,
    verbatimModuleSyntax: true,
    skipLibCheck: true,
    module: 'NodeNext',
    target: 'ES2023',
    lib: ['ES2023', 'ESNext.Disposable'],
    types: ['node'],
    typeRoots: [join(projectRoot, 'node_modules', '@types')],
  };
  const all = {
    ...files,
    ...Object.fromEntries(programs.map((code, index) => [`call-${index}.ts`, code])),
    'package.json': '{ "type": "module" }',
    'tsconfig.json': JSON.stringify({ compilerOptions }),
  };
  for (const [name, content] of Object.entries(all)) writeFileSync(join(folder, name), content);
  const node = (args) => runProcess(process.execPath, args, { cwd: folder, env: { ...process.env, ...env } });
  const compiled = await node([join(projectRoot, 'node_modules', 'typescript', 'bin', 'tsc')]);
  expect(compiled.stdout, programs.join('\n')).toBe('');
  const runs = [];
  for (const index of programs.keys()) runs.push(await node([`call-${index}.js`]));
  return runs;
}
