import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { projectRoot, runProcess, temporaryFolder } from '../support/processes.js';

const STRICT = {
  target: 'ES2022',
  module: 'NodeNext',
  types: ['node'],
  strict: true,
  noUncheckedIndexedAccess: true,
  exactOptionalPropertyTypes: true,
  verbatimModuleSyntax: true,
  noImplicitOverride: true,
  noUnusedLocals: true,
  declaration: true,
  skipLibCheck: true,
  noEmit: true,
};

/** A user's project, with this package installed. */
export function userProject(type: 'module' | 'commonjs' = 'module') {
  const folder = temporaryFolder();
  mkdirSync(join(folder, 'node_modules'));
  symlinkSync(projectRoot, join(folder, 'node_modules', 'ie-connector'), 'junction');
  symlinkSync(join(projectRoot, 'node_modules', '@types'), join(folder, 'node_modules', '@types'), 'junction');
  writeFileSync(join(folder, 'package.json'), JSON.stringify({ type }));
  return folder;
}

/** What the compiler says of a project under the strictest flags: nothing, if it compiles. */
export async function compile(folder: string, overrides = {}) {
  writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify({ compilerOptions: { ...STRICT, ...overrides } }));
  const tsc = join(projectRoot, 'node_modules', 'typescript', 'bin', 'tsc');
  const { code, stdout, stderr } = await runProcess(process.execPath, [tsc], { cwd: folder });
  return code === 0 ? '' : `${code}: ${stdout}${stderr}`;
}
