import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, it } from 'vitest';
import { connectionKeys } from '../../connector/configuration/connection-keys.js';
import { generateDao } from '../../generator/index.js';
import { taskServerKeys } from '../../server/task-server-keys.js';
import { compile, userProject } from '../generator/compile.js';
import { projectRoot } from '../support/processes.js';

const pages = ['README.md', 'CONTRIBUTING.md', ...readdirSync(join(projectRoot, 'docs')).map((name) => `docs/${name}`)]
  .filter((page) => page.endsWith('.md'))
  .map((page) => ({ page, text: readFileSync(join(projectRoot, page), 'utf8') }));
const textOf = (name) => pages.find(({ page }) => page === name).text;

it('has TypeScript examples that compile', async () => {
  const folder = userProject();
  await generateDao({
    taskRoot: join(projectRoot, 'samples', 'math', 'tasks'),
    soapClass: 'org.myOrg.Math',
    fileSystem: folder,
  });
  const examples = pages.flatMap(({ page, text }) =>
    [...text.matchAll(/^```ts\n(.*?)^```/gms)].map(([, code], index) => [
      `${page.replace(/\W/g, '-')}-${index + 1}.ts`,
      code,
    ]),
  );
  for (const [name, code] of examples) writeFileSync(join(folder, name), `${code}\nexport {};\n`);
  expect(examples.length).toBeGreaterThan(10);
  expect(await compile(folder, { noUnusedLocals: false, declaration: false })).toBe('');
});

it('has no broken link', () => {
  const anchorsOf = (file) =>
    [...readFileSync(file, 'utf8').matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
  const broken = pages.flatMap(({ page, text }) =>
    [...text.replace(/^```.*?^```|`[^`\n]*`/gms, '').matchAll(/]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g)]
      .filter(([, path, anchor]) => {
        const file = join(projectRoot, path ? join(dirname(page), path) : page);
        return !existsSync(file) || (anchor !== undefined && !anchorsOf(file).includes(anchor));
      })
      .map(([link]) => `${page}: ${link}`),
  );
  expect(broken).toEqual([]);
});

it('has a table row for every key', () => {
  const rows = pages.flatMap(({ text }) =>
    text
      .split('\n')
      .filter((line) => line.startsWith('|'))
      .map((line) => line.split('|')[1]),
  );
  const keys = Object.keys({ ...connectionKeys, ...taskServerKeys });
  expect(keys.filter((key) => !rows.some((cell) => new RegExp(`\`(--)?${key}\\b`).test(cell)))).toEqual([]);
});

it('explains every error code', () => {
  const source = readFileSync(join(projectRoot, 'connector', 'errors', 'connector-error.ts'), 'utf8');
  const documented = [...textOf('docs/errors.md').matchAll(/^\| `([A-Z_]+)`/gm)].map(([, code]) => code);
  expect(documented).toEqual([...source.matchAll(/\| '([A-Z_]+)'/g)].map(([, code]) => code));
});

it('lists every page in the README', () => {
  expect(
    pages
      .filter(({ page }) => page.startsWith('docs/') && !textOf('README.md').includes(`(${page})`))
      .map(({ page }) => page),
  ).toEqual([]);
});
