import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { checkDao, generateDao, listOperations } from '../../generator/index.js';
import { startTaskServer } from '../../server/index.js';
import { echoWsdl, folderWith, sequence } from '../generator/small-wsdl.js';
import { runCommand, temporaryFolder } from '../support/processes.js';

const task = (comment: string) => `<!--com.infoengine.soap.rpc.def\n${comment}\n-->`;
const TASKS = {
  'org/myOrg/Math/sum.xml': task(
    'Adds two integers.\n@param int x the first\n@param int y\n@return int $(output[]sum[])',
  ),
  'org/myOrg/Math/find-parts.xml': task('@param com.acme.Part[] like\n@param long since'),
  'org/myOrg/Math/store.xml': task(
    '@param javax.activation.DataSource file\n@param string name\n@return INFOENGINE_GROUP $(output)',
  ),
  'org/myOrg/Math/scale.xml': task('@param double[] by\n@param string[] names\n@return double[] $(output[]by[])'),
  'org/myOrg/Math/fetch.xml': task('@return java.io.InputStream {contentType:image/gif}'),
  'com/acme/Part.bean': '@field string name what it is called\n@field com.acme.Part[] parts',
};

describe('an Info*Engine class', () => {
  const soapClass = 'org.myOrg.Math';
  const taskRoot = folderWith(TASKS);
  let server;
  beforeAll(async () => void (server = await startTaskServer({ taskRoot, port: 0, log: false })));
  afterAll(() => server.close());

  it('is written to its package, with its descriptions and without the login', async () => {
    const [fileSystem, cwd] = [temporaryFolder(), temporaryFolder()];
    const endPoint = `endPoint=${server.url.replace('//', '//wcadmin:s3cret@')}`;
    const long = [
      endPoint,
      `soapClass=${soapClass}`,
      `fileSystem=${fileSystem}`,
      `package=${soapClass}`,
      'class=MathDAO',
    ];
    expect(await runCommand('dao-gen', long)).toMatchObject({ code: 0, stderr: '' });
    expect(await runCommand('dao-gen', [endPoint, '--soapClass', soapClass], { cwd })).toMatchObject({ code: 0 });
    const [first, second] = [fileSystem, cwd].map((root) =>
      readFileSync(join(root, 'org/myOrg/Math/MathDAO.ts'), 'utf8'),
    );
    expect(second).toBe(first);
    expect(first).toMatch(
      /Adds two integers\.\n.*\n +\* @param x the first\n.*\n {2}sum\(x: number, y: number, options/,
    );
    expect(first).not.toMatch(/s3cret|wcadmin|127\.0\.0\.1/);
  });

  it.each(['encoded', 'literal', 'document'])(
    'gives one file from its server and its tasks in the %s style',
    async (style) => {
      const options = { soapClass, style, fileSystem: temporaryFolder() };
      expect(await generateDao({ ...options, endPoint: server.url })).toMatchObject({
        status: 'written',
        warnings: [],
      });
      expect(await generateDao({ ...options, taskRoot })).toMatchObject({ status: 'unchanged' });
      expect((await listOperations({ ...options, taskRoot })).lines).toEqual([
        'MathDAO',
        '  fetch(): Promise<Attachment>',
        '  findParts(like: readonly PartInput[] | null, since: bigint | number): Promise<GroupCollection>',
        '  scale(by: readonly number[] | null, names: readonly string[] | null): Promise<number[]>',
        '  store(file: Attachment, name: string | null): Promise<Group>',
        '  sum(x: number, y: number): Promise<number>',
      ]);
    },
  );

  it('names the nearest class for an unknown one', async () => {
    for (const source of [{ taskRoot }, { endPoint: server.url }]) {
      await expect(listOperations({ ...source, soapClass: 'org.myOrg.Maths' })).rejects.toThrow('"org.myOrg.Math"');
    }
  });

  it('gives file and line for a malformed comment, also where a server leaves the task out', async () => {
    const broken = folderWith({ ...TASKS, 'org/myOrg/Math/bad.xml': task('@param int') });
    await expect(listOperations({ taskRoot: broken, soapClass })).rejects.toThrow(/bad\.xml:2: /);
    const other = await startTaskServer({ taskRoot: broken, port: 0, log: false });
    const { warnings } = await listOperations({ endPoint: other.url, soapClass }).finally(() => other.close());
    expect(warnings).toEqual([expect.stringMatching(/^The operation bad is left out by the server\. .*bad\.xml:2: /)]);
  });
});

describe('a WSDL', () => {
  const before = echoWsdl(sequence('T', '<element name="a" type="int"/>'), {
    kept: 't:T',
    dropped: 'xsd:int',
    retyped: 'xsd:int',
  });
  const after = echoWsdl(sequence('T', '<element name="a" type="date"/>'), {
    kept: 't:T',
    retyped: 'xsd:date',
    fresh: 'xsd:int',
  });

  it('is listed, and nothing is written', async () => {
    const cwd = folderWith({ 'a.wsdl': before });
    const { code, stdout } = await runCommand('dao-gen', ['wsdl=a.wsdl', '--list', 'operations=kept'], { cwd });
    expect([code, stdout, readdirSync(cwd)]).toEqual([0, 'ShopDAO\n  kept(value: T): Promise<T>\n', ['a.wsdl']]);
  });

  it('is checked down to properties, enumerated values and facets', async () => {
    const version = (name, size) =>
      echoWsdl(
        `${sequence('T', `<element name="${name}" type="t:E"/>`)}<simpleType name="E"><restriction base="string">
          <enumeration value="${name}"/><maxLength value="${size}"/></restriction></simpleType>`,
        { echo: 't:T' },
      );
    const baseDir = folderWith({ 'a.wsdl': version('old', 3), 'b.wsdl': version('fresh', 5) });
    await generateDao({ baseDir, wsdl: 'a.wsdl' });
    expect((await checkDao({ baseDir, wsdl: 'b.wsdl' })).changes).toEqual([
      'changed type T (added fresh, removed old)',
      "changed enumeration EValues (added 'fresh', removed 'old')",
      expect.stringMatching(/^changed schema type t:E \(.*changed maxLength/),
      'changed schema type t:T (changed content)',
    ]);
  });

  it('is checked against the file, which a check or a failure leaves whole', async () => {
    const cwd = folderWith({ 'a.wsdl': before });
    const run = (...args) => runCommand('dao-gen', ['wsdl=a.wsdl', ...args], { cwd });
    expect(await run('--check')).toMatchObject({ code: 1, stderr: expect.stringContaining('does not exist') });
    const { file } = await generateDao({ baseDir: cwd, wsdl: 'a.wsdl' });
    const text = readFileSync(file, 'utf8');
    expect(await run('--check')).toMatchObject({ code: 0, stderr: '' });

    writeFileSync(join(cwd, 'a.wsdl'), after);
    const { code, stderr } = await run('--check');
    expect([code, ...stderr.trim().split('\n  ').slice(1)]).toEqual([
      1,
      'changed method ShopDAO.retyped (changed input, changed output)',
      'added method ShopDAO.fresh',
      'changed type T (changed a)',
      'changed schema type t:T (changed content)',
      'removed method ShopDAO.dropped',
    ]);

    writeFileSync(join(cwd, 'a.wsdl'), after.slice(0, -20));
    expect(await run()).toMatchObject({ code: 1, stderr: expect.stringMatching(/^dao-gen: a\.wsdl:\d+: [^\n]+\n$/) });
    expect([readFileSync(file, 'utf8'), readdirSync(cwd).sort()]).toEqual([text, ['ShopDAO.ts', 'a.wsdl']]);
  });

  it('cannot name a path', async () => {
    const baseDir = folderWith({ 'a.wsdl': before.replaceAll('Shop', '../../evil') });
    await generateDao({ baseDir, wsdl: 'a.wsdl' });
    expect(existsSync(join(baseDir, 'evilDAO.ts'))).toBe(true);
  });
});

it.each([
  [[], 'Give soapClass='],
  [['soapclas=a'], 'The nearest known one is "soapClass"'],
  [['wsdl=a', 'taskRoot=b'], 'Give one source'],
  [['wsdl=a', 'soapClass=b'], 'not with wsdl'],
  [['wsdl=a', 'package=../b'], 'package must be'],
  [['wsdl=a', 'class=a/b'], 'class must be'],
  [['wsdl=a', 'dates=text'], 'dates must be one of Date, string'],
  [['wsdl=a', '--list', '--check'], 'not both'],
  [['soapClass=a', 'endPoint=me:s3cret@host/RPC'], 'endPoint'],
])('exits with 2 for %j', async (args, message) => {
  const { code, stderr } = await runCommand('dao-gen', args, { cwd: temporaryFolder() });
  expect([code, stderr]).toEqual([2, expect.stringContaining(message)]);
  expect(stderr).not.toContain('s3cret');
});
