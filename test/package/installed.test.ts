import { cpSync, existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build } from 'esbuild';
import { beforeAll, describe, expect, it } from 'vitest';
import { projectRoot, runProcess, startProcess, temporaryFolder } from '../support/processes.js';
import { describeWith, findProgram, program } from '../support/requirements.js';

const INSTALL_MS = 600_000;
const npmScript = /npm-cli/.test(process.env.npm_execpath ?? '') ? process.env.npm_execpath : findProgram('npm');
// What `npm test` sets would point the inner npm at the checkout.
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^npm_(package|lifecycle|config_local)/i.test(name)),
);

async function node(args, cwd) {
  const { code, stdout, stderr } = await runProcess(process.execPath, args, { cwd, env });
  expect(code, stdout + stderr).toBe(0);
  return stdout;
}

const CLIENT = `import { createConnectionFactory } from 'ie-connector';
import { MathDAO } from './org/myOrg/Math/MathDAO.js';

async function main(): Promise<void> {
  const factory = createConnectionFactory({ ConnectionURL: process.argv[2] });
  const dao = new MathDAO(await factory.getConnection());
  console.log(await dao.sum(4, 5), await dao.average([4, 5, 6, 7]));
}
void main();
`;

/** Installs the package in a new project, and starts its task server there. */
async function install(specifier) {
  const project = temporaryFolder();
  writeFileSync(join(project, 'package.json'), '{ "private": true }');
  await node([npmScript, 'install', '--prefer-offline', '--no-audit', '--no-fund', specifier], project);
  const installed = join(project, 'node_modules', 'ie-connector');
  const { bin } = JSON.parse(readFileSync(join(installed, 'package.json'), 'utf8'));
  cpSync(join(projectRoot, 'samples', 'math', 'tasks'), join(project, 'tasks'), { recursive: true });
  const server = startProcess(process.execPath, [join(installed, bin['task-server']), 'taskRoot=tasks', 'port=0'], {
    cwd: project,
  });
  const [, url] = await server.waitForOutput(/listening on (\S+)/);
  return { project, url, daoGen: join(installed, bin['dao-gen']) };
}

async function mainJob({ project, url, daoGen }, type, module) {
  const folder = join(project, type);
  mkdirSync(folder);
  writeFileSync(join(folder, 'package.json'), JSON.stringify({ type }));
  writeFileSync(join(folder, 'client.ts'), CLIENT);
  const strict = { strict: true, noUncheckedIndexedAccess: true, exactOptionalPropertyTypes: true };
  const types = { typeRoots: [join(projectRoot, 'node_modules', '@types')] };
  const compilerOptions = { ...strict, ...types, module, target: 'es2022', verbatimModuleSyntax: type === 'module' };
  writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify({ compilerOptions }));
  await node([daoGen, `endPoint=${url}`, 'soapClass=org.myOrg.Math'], folder);
  await node([join(projectRoot, 'node_modules', 'typescript', 'bin', 'tsc')], folder);
  return node(['client.js', url], folder);
}

function mainJobTests(installation) {
  it.each([
    ['module', 'nodenext'],
    ['commonjs', 'node16'],
  ])('does the main job from a %s project, and then exits', async (type, module) => {
    expect(await mainJob(installation(), type, module)).toBe('9 5.5\n');
  });
}

describe('the packed package', () => {
  let installation, files;
  beforeAll(async () => {
    const folder = temporaryFolder();
    const report = await node(
      [npmScript, 'pack', '--json', '--ignore-scripts', '--pack-destination', folder],
      projectRoot,
    );
    const [packed] = JSON.parse(report.slice(report.search(/^\[/m)));
    files = packed.files.map(({ path }) => path);
    installation = await install(join(folder, packed.filename));
  }, INSTALL_MS);

  it('holds only what users need', () => {
    expect(files.filter((path) => !/^(dist\/.*\.(c?js|d\.c?ts)|schema\/.*|docs\/.*\.md)$/.test(path)).sort()).toEqual([
      'LICENSE',
      'README.md',
      'package.json',
    ]);
  });

  mainJobTests(() => installation);

  it.each(['cjs', 'esm'])('runs bundled by esbuild as %s, away from node_modules', async (format) => {
    const outfile = join(temporaryFolder(), format === 'cjs' ? 'client.cjs' : 'client.mjs');
    // esbuild leaves the require() calls of CommonJS dependencies to an ES bundle's banner.
    const js =
      format === 'esm'
        ? "import { createRequire as makeRequire } from 'node:module'; const require = makeRequire(import.meta.url);"
        : '';
    const entryPoints = [join(installation.project, 'module', 'client.ts')];
    const { warnings } = await build({ entryPoints, outfile, format, bundle: true, platform: 'node', banner: { js } });
    expect([warnings, await node([outfile, installation.url], dirname(outfile))]).toEqual([[], '9 5.5\n']);
  });

  it('loads no heavy library on import', async () => {
    const script =
      "await import('ie-connector'); const { createRequire } = await import('node:module'); console.log(Object.keys(createRequire(import.meta.url).cache).join())";
    const loaded = await node(['--input-type=module', '--eval', script], installation.project);
    expect(loaded).toContain('saxes');
    expect(loaded).not.toMatch(/ts-morph|ldapts|rhea|stompjs|xml-crypto|jks-js|jiti|busboy|xmldom|xpath|iconv/);
  });
});

const checkout = { met: existsSync(join(projectRoot, '.git')), remedy: 'run the tests in a git checkout' };

describeWith([program('git', 'git'), checkout], 'the package installed from its last commit', () => {
  let installation;
  beforeAll(
    async () => (installation = await install(`git+${pathToFileURL(projectRoot).href.replace(/\/$/, '')}`)),
    INSTALL_MS,
  );

  mainJobTests(() => installation);
});
