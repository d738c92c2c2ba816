import { rmSync } from 'node:fs';
import { join } from 'node:path';
import iconv from 'iconv-lite';
import { beforeAll, describe, expect, it } from 'vitest';
import { createGroup, moduleTask, soapComment, writeTaskRoot } from '../../support/task-roots.js';
import { serveRoot } from '../served-root.js';

const TEXT = soapComment('@return string');
const task = (name, code) => moduleTask(`k/${name}`, ['@return string'], code);

describe('a module', () => {
  let served;
  beforeAll(async () => {
    served = await serveRoot({
      'package.json': '{ "type": "module" }',
      'node_modules/plain/package.json': '{ "main": "index.js" }',
      'node_modules/plain/index.js': 'module.exports = () => "package";',
      'lib/refuse.js': `import { SoapFault } from 'ie-connector';
        export const refuse = () => { throw new SoapFault('Not today.', { faultCode: 'Client', exceptionClass: 'a.B' }); };`,
      'lib/counter.js':
        'await new Promise((resolve) => setTimeout(resolve, 20));\nexport let count = 0;\nexport const next = () => ++count;',
      'lib/even.ts': `import { odd } from './odd.js';\nexport const even = (n: number): boolean => n === 0 || odd(n - 1);`,
      'lib/odd.ts': `import { even } from './even.js';\nexport const odd = (n: number): boolean => n !== 0 && even(n - 1);`,
      'lib/data.json': '{ "word": "json" }',
      'k/refusing.xml': TEXT,
      'k/refusing.js': `import { refuse } from '../lib/refuse.js';\nexport default refuse;`,
      'k/common.xml': TEXT,
      'k/common.js': `const { sep } = require('node:path');\nmodule.exports = () => typeof sep;`,
      ...task('one', `import { count, next } from '../lib/counter.js';\nexport default () => (next(), String(count));`),
      ...task('two', `import { next } from '../lib/counter.js';\nexport default () => String(next());`),
      ...task(
        'imports',
        `import path from 'node:path';\nimport plain from 'plain';\nimport data from '../lib/data.json';
        import { even } from '../lib/even.js';\nimport { currentContext } from 'ie-connector/server';
        export default async () => [typeof path.join, plain(), data.word, even(4), currentContext().operation].join(' ');`,
      ),
      ...task('wide', iconv.encode('export default () => "größer";', 'utf-16le', { addBOM: true })),
      ...task('syntax', 'export default () => {\n  return 1 +;\n}'),
      ...task('lacking', `import './gone.js';\nexport default () => '';`),
      ...task('noExport', 'export const x = 1;'),
      ...task(
        'reading',
        `import { readFileSync } from 'node:fs';\nexport default () => readFileSync(import.meta.dirname + '/gone.txt');`,
      ),
      'k/java.xml': `<%@page language="java"%>${TEXT}<% int x = 1; %>`,
    });
  });

  it('gets the running package wherever it lies, also through a JavaScript helper', async () => {
    await expect(served.call('k!refusing')).rejects.toMatchObject({ faultCode: 'Client', exceptionClass: 'a.B' });
  });

  it('imports built-ins, packages, JSON and cycles, and may be CommonJS or UTF-16', async () => {
    expect(await served.call('k!imports')).toBe('function package json true k!imports');
    expect(await served.call('k!common')).toBe('string');
    expect(await served.call('k!wide')).toBe('größer');
  });

  it('shares a helper with another that loads at the same time', async () => {
    expect((await Promise.all([served.call('k!one'), served.call('k!two')])).sort()).toEqual(['1', '2']);
    expect(await served.call('k!one')).toBe('3');
  });

  it.each([
    ['syntax', /^k\/syntax\.ts:2: The module has a syntax error: /],
    ['lacking', /^k\/lacking\.ts: The module cannot be loaded: Cannot find module '\.\/gone\.js'$/],
    ['noExport', /^k\/noExport\.ts: The module's default export must be a function/],
    ['reading', /ENOENT.*'gone\.txt'/],
    ['java', /^k\/java\.xml:4: .*java\.ts/],
  ])('that fails gives a fault with no path of the machine: %s', async (method, message) => {
    const fault = await served.call(`k!${method}`).catch((error) => error);
    expect(fault.message).toMatch(message);
    expect(fault.message).not.toContain(served.root);
  });
});

describe('reloading', () => {
  const files = {
    'package.json': '{ "type": "module" }',
    'word.js': 'export const word = "old";',
    ...task('say', `import { word } from '../word.js';\nlet calls = 0;\nexport default () => word + ++calls;`),
    'k/body.xml': soapComment('@return string $(g[]a[])') + createGroup('g', 'a=old'),
  };

  it('with watch takes each change on the next call, and keeps modules while only tasks change', async () => {
    const { root, call, execute } = await serveRoot(files, { watch: true });
    expect([await call('k!say'), await call('k!body')]).toEqual(['old1', 'old']);
    writeTaskRoot({ 'k/body.xml': files['k/body.xml'].replace('old', 'new') }, root);
    expect([await call('k!body'), await call('k!say')]).toEqual(['new', 'old2']);
    writeTaskRoot({ 'word.js': 'export const word = ;' }, root);
    await expect(call('k!say')).rejects.toThrow('word.js:1: ');
    writeTaskRoot({ 'word.js': 'export const word = "new";' }, root);
    expect(await call('k!say')).toBe('new1');
    writeTaskRoot(
      {
        'k/body.ts': 'export default () => "module"',
        'm/added.xml': TEXT,
        'm/added.js': 'export default () => "added"',
      },
      root,
    );
    expect([await call('k!body'), await call('m!added')]).toEqual(['module', 'added']);
    rmSync(join(root, 'k/say.xml'));
    await expect(execute('k!say')).rejects.toThrow('has no method "say"');
  });

  it('is off by default', async () => {
    const { root, call } = await serveRoot(files);
    writeTaskRoot({ 'k/body.xml': files['k/body.xml'].replace('old', 'new') }, root);
    expect(await call('k!body')).toBe('old');
  });
});
