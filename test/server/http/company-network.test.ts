import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { Attachment, createConnectionFactory, IeManagedConnectionFactory } from '../../../connector/index.js';
import { failure, httpServer } from '../../connector/transports/http/harness.js';
import { startTinyproxy, tinyproxy } from '../../connector/transports/http/tinyproxy.js';
import { createAuthority } from '../../support/certificates.js';
import { commandPath, eventually, runCommand, startProcess, temporaryFolder } from '../../support/processes.js';
import { describeWith } from '../../support/requirements.js';
import { ask } from './harness.js';

const folder = temporaryFolder();
const aborted = join(folder, 'aborted');
const tasks = {
  who: ['@return string $(out[]v[])', '(_, { user, locale }) => `${user} ${locale}`'],
  wait: [
    '@return string $(out[]v[])',
    `(_, { signal }) => new Promise((resolve) => {
      console.log('waiting');
      signal.onabort = () => resolve(process.getBuiltinModule('fs').writeFileSync(${JSON.stringify(aborted)}, '') ?? '');
    })`,
  ],
  upload: [
    '@param javax.activation.DataSource file\n@param string note',
    `async ({ file, note }) => { throw new Error([file.name, await file.bytes(), note].join('|')); }`,
  ],
};
mkdirSync(join(folder, 'tasks', 'net'), { recursive: true });
for (const [name, [tags, module]] of Object.entries(tasks)) {
  const task = `<%@page access="http|soap"%>\n<!--com.infoengine.soap.rpc.def\n${tags}\n-->`;
  writeFileSync(join(folder, 'tasks', 'net', `${name}.xml`), task);
  writeFileSync(join(folder, 'tasks', 'net', `${name}.ts`), `export default ${module};`);
}

async function startServer(...args: string[]) {
  const command = [commandPath('task-server'), `taskRoot=${join(folder, 'tasks')}`, 'port=0', ...args];
  const server = startProcess(process.execPath, ['--max-old-space-size=256', ...command]);
  return { ...server, url: (await server.waitForOutput(/listening on (\S+)/))[1] };
}

async function caller(factory, spec?) {
  onTestFinished(() => factory.close());
  const connection = await factory.getConnection(spec);
  const call = (functionName, options?) =>
    connection.createInteraction().execute({ className: 'net', functionName }, {}, options);
  return { connection, call };
}

const direct = (ConnectionURL, keys = {}) => createConnectionFactory({ ConnectionURL, 'proxy.url': 'none', ...keys });

describeWith(tinyproxy, 'through tinyproxy to a task-server that demands a client certificate and a password', () => {
  const properties = join(folder, 'http.properties');
  let proxy, url;
  const tunnels = () => proxy.output.stdout.split(`CONNECT ${new URL(url).host}`).length - 1;

  beforeAll(async () => {
    const authority = createAuthority();
    const [own, client] = [authority.issue('server'), authority.issue('client', { passphrase: 'MARKER' })];
    const passwords = join(folder, 'passwords');
    writeFileSync(passwords, (await runCommand('task-server', ['hashPassword=ann'], { input: 'MARKER\r\n' })).stdout);
    const tls = [`tls.ca=${authority.certFile}`, `tls.pfx=${own.pfxFile}`];
    [proxy, { url }] = await Promise.all([startTinyproxy(), startServer(`login.passwordFile=${passwords}`, ...tls)]);
    const keys = {
      ConnectionURL: url.replace('//', '//ann:MARKER@'),
      'tls.ca': authority.certFile,
      'tls.pfx': client.pfxFile,
      'tls.passphrase': 'MARKER',
      'proxy.url': proxy.url,
      'proxy.user': 'gate',
      'proxy.password': 'MARKER',
    };
    const lines = Object.entries(keys).map(([key, value]) => `${key}=${value.replaceAll('\\', '/')}`);
    writeFileSync(properties, lines.join('\n'));
  });

  it('a call passes', async () => {
    const before = tunnels();
    const managed = new IeManagedConnectionFactory();
    await managed.loadConnectionProperties(properties);
    const { call } = await caller(managed.createConnectionFactory(), { locale: 'de_CH' });
    expect(await call('who')).toBe('ann de-CH');
    await eventually(() => tunnels() > before);
  });

  it('dao-gen passes with the same file, and writes no secret', async () => {
    const before = tunnels();
    const result = await runCommand('dao-gen', [`properties=${properties}`, 'soapClass=net', `fileSystem=${folder}`]);
    expect(result).toMatchObject({ code: 0, stderr: '' });
    const source = readFileSync(/Wrote (.+)/.exec(result.stdout)[1], 'utf8');
    expect(source).toContain('who(');
    expect(source).not.toContain('MARKER');
    await eventually(() => tunnels() > before);
  });
});

describe('a client and task-server', () => {
  const MIB = 1024 * 1024;
  const envelope = '<e:Envelope xmlns:e="http://schemas.xmlsoap.org/soap/envelope/"><e:Body>';
  /** A gigabyte once inflated: gzip members may follow one another. */
  const bomb = Buffer.concat([gzipSync(envelope), ...Array(1024).fill(gzipSync(Buffer.alloc(MIB, ' ')))]);
  let server;
  beforeAll(async () => {
    server = await startServer(`limits.messageBytes=${8 * MIB}`);
  });

  it("pass an abort on to the running task's signal", async () => {
    const controller = new AbortController();
    const ended = failure((await caller(direct(server.url))).call('wait', { signal: controller.signal }));
    await server.waitForOutput(/waiting/);
    controller.abort();
    expect(await ended).toMatchObject({ code: 'ABORTED', outcome: 'unknown' });
    await eventually(() => existsSync(aborted));
  });

  it("carry a plain task's upload one way and its error the other", async () => {
    const { connection } = await caller(direct(server.url, { 'http.compressRequests': true }));
    const params = { file: Attachment.from('content', { name: '図面 1.txt' }), note: 'größer' };
    expect(await failure(connection.runTask('net/upload', params))).toMatchObject({
      code: 'SOAP_FAULT',
      message: expect.stringContaining('図面 1.txt|content|größer'),
    });
    expect(await failure(connection.runTask('net/whom'))).toMatchObject({
      code: 'NOT_FOUND',
      message: expect.stringContaining('net/who.xml'),
    });
  });

  it('each count a message after decompression', async () => {
    const headers = { 'content-type': 'text/xml', 'content-encoding': 'gzip' };
    expect((await ask(server.url, { ...headers, connection: 'keep-alive' }, bomb)).text).toContain(
      'limits.messageBytes',
    );
    const bomber = await httpServer((_, response) => response.writeHead(200, headers).end(bomb));
    const { call } = await caller(direct(bomber.url, { 'limits.messageBytes': 8 * MIB }));
    expect((await failure(call('who'))).message).toContain('limits.messageBytes');
  });
});

describe('task-server hashPassword', () => {
  it.each([
    ['a:b', 'pw', 'user name'],
    ['ann', '\n', 'password is empty'],
  ])('refuses the user %j with the password %j', async (user, input, words) => {
    const result = await runCommand('task-server', [`hashPassword=${user}`], { input });
    expect(result).toMatchObject({ code: 1, stdout: '', stderr: expect.stringContaining(words) });
  });
});
