import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { XmlElement } from 'ie-connector';
import { defineWebject, startTaskServer } from 'ie-connector/server';
import { beforeAll, describe, expect, it } from 'vitest';
import { registerDelegates } from '../../connector/directory/delegates.js';
import { generate } from '../interop/lab.js';
import { temporaryFolder } from '../support/processes.js';
import { describeWith, sharedDir, sharedFiles } from '../support/requirements.js';
import { createGroup, moduleTask, soapComment, writeTaskRoot } from '../support/task-roots.js';
import { serveRoot } from './served-root.js';

const RPC = 'http://www.ptc.com/infoengine/soap/rpc/message/';
const DOCUMENT = 'http://www.ptc.com/infoengine/soap/document/message/';
const FILES = {
  ...moduleTask('a/Math/sum', ['@param int x', '@param int y', '@return int'], 'export default ({ x, y }) => x + y'),
  ...moduleTask(
    'a/Math/noisy',
    [],
    'export default (_, context) => { context.log("one\\ntwo"); throw new Error("three\\nfour"); }',
  ),
  ...moduleTask('a/Math/inner', [], 'export default () => ({ secret: 1 })', 'internal'),
  'a/Math/outer.xml': `${soapComment('@param string uri')}<ie:task uri="$(@FORM[]uri[])"/>`,
  'a/Math/broken.xml': soapComment('@param int'),
  'a/Math/endless.xml': `${soapComment()}<ie:task uri="endless.xml"/>`,
  'größe/maß.xml': soapComment('@return string $(g[]a[])') + createGroup('g', 'a=ja'),
};

let served;
beforeAll(async () => {
  served = await serveRoot(FILES);
});

async function post({ path = 'RPC', action, namespace = RPC, element = 'sum' }) {
  const body = `<e:Envelope xmlns:e="http://schemas.xmlsoap.org/soap/envelope/"><e:Body>
    <m:${element} xmlns:m="${namespace}"><x>4</x><y>5</y></m:${element}></e:Body></e:Envelope>`;
  const headers = { 'content-type': 'text/xml', ...(action !== undefined && { soapaction: action }) };
  const response = await fetch(new URL(path, served.server.url), { method: 'POST', headers, body });
  return XmlElement.parse(await response.text()).child('Body').elements[0];
}

describe('routing', () => {
  it.each([
    [{ action: '"urn:ie-soap-rpc:a.Math!sum"' }, RPC],
    [{ action: 'uri:ie-soap-rpc:a.Math!sum', namespace: 'urn:other' }, RPC],
    [{ action: 'urn:ie-soap:a.Math!sum', namespace: 'urn:other' }, `${RPC}a.Math`],
    [{ action: 'urn:ie-soap:a.Math!sum', namespace: `${DOCUMENT}a.Math` }, `${DOCUMENT}a.Math`],
    [{ action: 'urn:ie-soap:a.Math!sum', namespace: `${RPC}a.Math` }, `${RPC}a.Math`],
    [{ path: 'RPC?CLASS=a.Math&METHOD=sum', action: 'urn:ie-soap-rpc:x!y' }, RPC],
    [{ path: 'RPC?CLASS=a.Math', action: 'urn:ie-soap-rpc:x!sum', element: 'call' }, RPC],
    [{ path: 'SimpleTaskDispatcher?class=a.Math', action: '""' }, RPC],
    [{ path: `../protocolAuth/servlet/RPC?VERSION=1.1&URN=${RPC}a.Math`, namespace: 'urn:other' }, `${RPC}a.Math`],
  ])('finds the task and the style of %j', async (request, namespace) => {
    const reply = await post(request);
    expect([reply.namespace, reply.name, reply.child('return')?.text]).toEqual([namespace, 'sumResponse', '9']);
  });

  it.each([
    ['a.Maths!sum', 'There is no class "a.Maths". The nearest known one is "a.Math".'],
    ['a.Math!summ', 'The class a.Math has no method "summ". The nearest known one is "sum".'],
    ['a.Math!inner', 'a.Math!inner is not open to SOAP.'],
    ['a!Math/sum', 'There is no class "a"'],
    ['a.Math!../Math/sum', 'has no method'],
    ['a.Math!constructor', 'has no method'],
    [undefined, 'The request names no class.'],
  ])('refuses %s as a Client fault', async (operation, message) => {
    const fault = await post({ action: operation && `urn:ie-soap-rpc:${operation}` });
    expect(fault.child('faultcode').text).toMatch(/:Client$/);
    expect(fault.child('faultstring').text).toContain(message);
  });

  it('answers the stock ping, and names in any script', async () => {
    const [element] = (await served.call('com.infoengine.soap!ping')).at(0);
    expect(element.text('vmname')).toContain(`${process.pid}@`);
    expect(Date.parse(element.text('date'))).toBeGreaterThan(0);
    expect(await served.call('größe!maß', [], { style: 'literal' })).toBe('ja');
  });

  it('lets a task call an internal one, but none outside the root', async () => {
    expect((await served.call('a.Math!outer', ['/a/Math/inner.xml'])).at(0).values('secret')).toEqual(['1']);
    const outside = await serveRoot({ 'x.xml': createGroup('g', 'a=1') });
    for (const uri of [join(outside.root, 'x.xml'), `../../../${outside.root.split(/[\\/]/).at(-1)}/x.xml`]) {
      await expect(served.call('a.Math!outer', [uri])).rejects.toThrow('There is no task');
    }
  });

  it('goes on beside a broken task and after endless recursion', async () => {
    await expect(served.execute('a.Math!broken')).rejects.toThrow(
      'a/Math/broken.xml:2: @param needs a type and a name',
    );
    await expect(served.call('a.Math!endless')).rejects.toThrow('limits.subtaskDepth');
    expect(await served.call('a.Math!sum', [4, 5])).toBe(9);
    expect(served.lines[0]).toContain('error: a/Math/broken.xml:2: ');
  });
});

describe('the log', () => {
  it("has one line for a call, with the id that the task's own lines carry", async () => {
    const before = served.lines.length;
    await expect(served.call('a.Math!noisy')).rejects.toThrow('three');
    const [own, call, ...others] = served.lines.slice(before);
    const [, id] = /^\S+Z \[(\S+)\] one\\ntwo$/.exec(own);
    expect(call).toMatch(
      new RegExp(`^\\S+Z \\[${id}\\] - a\\.Math!noisy 500 [\\d.]+ ms three\\\\nfour \\(at a/Math/noisy.ts:1\\)$`),
    );
    expect(others).toEqual([]);
  });

  it('names the line of a module that failed, which the caller is not told', async () => {
    const { call, plain, lines } = await serveRoot({
      ...moduleTask('a/read', [], "import { read } from './help.js';\nexport default async () => read(null);"),
      'a/help.ts': 'interface Part {\n  name: string;\n}\n\nexport const read = (part: Part) => part.name;',
      'a/outer.xml': `${soapComment()}<ie:task uri="read.xml"/>`,
    });
    await expect(call('a!read')).rejects.toThrow(/\(reading 'name'\)$/);
    await expect(call('a!outer')).rejects.toThrow(/\(reading 'name'\)$/);
    await (await plain('a/read.xml')).text();
    await expect.poll(() => lines.map((line) => /\(at (.*)\)$/.exec(line)?.[1])).toEqual(Array(3).fill('a/help.ts:5'));
  });
});

describe("a task's contract", () => {
  it('is broken by a module that returns nothing', async () => {
    const { call } = await serveRoot(moduleTask('a/one', ['@return int'], 'export default () => { 1 }'));
    await expect(call('a!one')).rejects.toThrow('a/one.xml:2: The module returned nothing');
  });

  it('names the misspelt parameter of a plain call', async () => {
    expect(await (await served.plain('a/Math/sum.xml?x=4&page=1&yy=5')).text()).toBe(
      'The parameter y has no value. The call has "yy", which the task does not declare.\n',
    );
  });
});

describe('options', () => {
  it('directory serves just the registered delegates', async () => {
    const directory = `file:${temporaryFolder()}`;
    await registerDelegates(directory, [
      { className: 'other.Name', method: 'add', path: '/a/Math/sum.xml' },
      { className: 'other.Name', method: 'gone', path: '../gone.xml' },
      { className: 'other.Name', method: 'inner', path: 'a/Math/inner.xml' },
    ]);
    const { execute, plain } = await serveRoot(FILES, { directory });
    expect(await execute('other.Name!add', { x: 4, y: 5 })).toBe(9);
    await expect(execute('a.Math!sum', { x: 4, y: 5 })).rejects.toThrow('a.Math!sum is not registered');
    await expect(execute('other.Name!gone')).rejects.toThrow('which the task root lacks');
    await expect(execute('other.Name!inner')).rejects.toMatchObject({ faultCode: 'Client' });
    expect((await plain('a/Math/noisy.xml')).status).toBe(404);
    expect((await execute('com.infoengine.soap!ping')).size).toBe(1);
  });

  it('directory warns where no delegate is registered', async () => {
    const { lines, execute } = await serveRoot(FILES, { directory: `file:${temporaryFolder()}` });
    expect(lines).toContainEqual(expect.stringContaining('admin-tool -registerDelegates'));
    await expect(execute('a.Math!sum', { x: 4, y: 5 })).rejects.toThrow('is not registered');
  });

  it('reach the endpoint, the language and the listener', async () => {
    const Fail = defineWebject({}, () => Promise.reject(new Error('From my webject.')));
    const files = { ...FILES, 'a/Math/own.xml': `${soapComment()}<ie:webject name="Fail"/>` };
    const { call } = await serveRoot(files, {
      webjects: { Fail },
      'limits.messageBytes': 2000,
      'limits.subtaskDepth': '3',
    });
    await expect(call('a.Math!own')).rejects.toThrow('From my webject.');
    await expect(call('a.Math!outer', ['x'.repeat(2000)])).rejects.toThrow('limits.messageBytes');
    await expect(call('a.Math!endless')).rejects.toThrow(/\b3\b/);
    const guarded = await serveRoot(FILES, { 'login.check': () => false });
    await expect(guarded.call('a.Math!sum', [4, 5])).rejects.toMatchObject({ status: 401 });
    expect((await guarded.plain('a/Math/sum.xml?x=1&y=2')).status).toBe(401);
  });

  it.each([
    [{ taskRoot: undefined }, 'taskRoot is required'],
    [{ wach: true }, 'The nearest known one is "watch"'],
    [{ basePath: '/a/../b' }, 'basePath must be a path'],
    [{ publicUrl: 'https://me:secret@plm.example.com' }, 'publicUrl must be an http or https URL with no login'],
    [{ webjects: { A: 1 } }, 'webjects must be an object'],
  ])('refuse %j', async (options, message) => {
    await expect(startTaskServer({ taskRoot: served.root, port: 0, ...options })).rejects.toThrow(message);
  });
});

describeWith([sharedFiles], "the two Java tasks of PTC's guide, as printed", () => {
  it('need a module each, and then answer', async () => {
    const guide = readFileSync(join(sharedDir, 'reference', 'soap-client-guide.txt'), 'utf8');
    const [sum, average] = guide.match(/<%@page.*?<ie:webject>/gs);
    const tasks = { 'org/myOrg.Math/sum.xml': sum, 'org/myOrg/Math/average.xml': average };
    const { root, server, connection } = await serveRoot(tasks, { watch: true });
    const { LabDAO: MathDAO } = await generate({ endPoint: server.url, soapClass: 'org.myOrg.Math' });
    const dao = new MathDAO(connection);
    await expect(dao.sum(4, 5)).rejects.toThrow('Add the module sum.ts');
    await expect(dao.average([4])).rejects.toThrow('Add the module average.ts');
    const modules = {
      'org/myOrg.Math/sum.ts': 'export default ({ x, y }) => x + y',
      'org/myOrg/Math/average.js': 'export default ({ nums }) => nums.reduce((a, b) => a + b) / nums.length',
    };
    writeTaskRoot(modules, root);
    expect([await dao.sum(4, 5), await dao.average([4, 5, 6, 7])]).toEqual([9, 5.5]);
  });
});
