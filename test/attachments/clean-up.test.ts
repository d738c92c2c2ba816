import { once } from 'node:events';
import { createReadStream, readdirSync, writeFileSync } from 'node:fs';
import { createServer, request } from 'node:http';
import { join } from 'node:path';
import { PassThrough } from 'node:stream';
import { Attachment } from 'ie-connector';
import { afterEach, beforeAll, expect, it, onTestFinished } from 'vitest';
import { commandPath, eventually, runProcess, startProcess, temporaryFolder } from '../support/processes.js';
import { describeWith, program } from '../support/requirements.js';
import { connect, daoClass, fixtures, taskRoot } from './files-service.js';
import {
  collectGarbage,
  descriptorList,
  expectNothingLeftIn,
  noise,
  openFilesIn,
  related,
  relatedType,
  sha256,
} from './support.js';

const content = noise(3_000_000);
const [clientFolder, serverFolder] = [temporaryFolder(), temporaryFolder()];
/** Writes past a megabyte fail, as they do on a full disk. */
const smallDisk = ['prlimit', '--fsize=1000000'];

function startNode(args: string[], prefix: string[] = []) {
  const [command, ...rest] = [...prefix, process.execPath, ...args];
  const started = startProcess(command, rest);
  return { ...started, pid: started.child.pid };
}

async function startServer(prefix: string[] = []) {
  const settings = [`taskRoot=${taskRoot}`, 'port=0', `attachment.temporaryFolder=${serverFolder}`];
  const started = startNode([commandPath('task-server'), ...settings], prefix);
  return { ...started, url: (await started.waitForOutput(/listening on (\S+)\s/))[1] };
}

const spilled = (folder, pid = 'self') => eventually(() => openFilesIn(folder, pid).length > 0, 'a temporary file');

/** An upload that sends a few megabytes and then waits. */
function unfinished() {
  const source = new PassThrough();
  source.write(content);
  return source;
}

/** A server that answers with the first half of a multipart reply, and leaves the rest to the test. */
async function halfReply() {
  const body = related(Buffer.concat([Buffer.from('\r\n'), content]));
  const server = createServer((_request, response) => {
    response.writeHead(200, { 'content-type': relatedType }).write(body.subarray(0, 2_000_000));
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  const response = once(server, 'request').then(([, reply]) => reply);
  return { url: `http://127.0.0.1:${server.address().port}/`, response };
}

describeWith([descriptorList, program('prlimit', 'util-linux')], 'no temporary file or descriptor is left', () => {
  let Dao, server, dao;
  const client = (url, settings = {}) => connect(Dao, url, { 'attachment.temporaryFolder': clientFolder, ...settings });

  beforeAll(async () => {
    [Dao, server] = await Promise.all([daoClass({ taskRoot, soapClass: 'Files' }), startServer()]);
    dao = await client(server.url);
  });

  afterEach(async () => {
    await expectNothingLeftIn(clientFolder);
    await expectNothingLeftIn(serverFolder, server.pid);
  });

  it('after success', async () => {
    const echoed = await dao.echo(Attachment.from(content));
    expect([sha256(await echoed.bytes()), openFilesIn(clientFolder).length]).toEqual([sha256(content), 1]);
    echoed.dispose();
    (await dao.make(3_000_000, '')).dispose();
  });

  it('after a fault', async () => {
    await expect(dao.refuse(Attachment.from(content, { contentType: 'image/gif' }))).rejects.toThrow('Refused.');
    await expect(dao.make(3_000_000, 'fail')).rejects.toThrow('Failed after writing.');
  });

  it('by attachments that nobody reads', async () => {
    await dao.ignore(Attachment.from(content), { attachments: [Attachment.from(content)] });
    await dao.make(3_000_000, '');
    await eventually(() => (collectGarbage(), openFilesIn(clientFolder).length === 0), 'collection', 20_000);
  });

  it('to pile up in a program that disposes of nothing and makes little garbage', async () => {
    const folder = temporaryFolder();
    const forgetful = startNode([join(fixtures, 'forget.js'), folder], ['prlimit', '--nofile=1024']);
    await forgetful.waitForOutput(/done/);
    expect(openFilesIn(folder, forgetful.pid).length).toBeLessThan(1000);
    await forgetful.stop();
  });

  it('after an abort during an upload', async () => {
    const [source, abort] = [unfinished(), new AbortController()];
    const call = dao.checksum(Attachment.from(source), { signal: abort.signal });
    await spilled(serverFolder, server.pid);
    abort.abort();
    await expect(call).rejects.toMatchObject({ code: 'ABORTED' });
    expect(source.destroyed).toBe(true);
  });

  it.each([
    ['a file', (path) => Attachment.fromFile(path)],
    ['a file stream', (path) => Attachment.from(createReadStream(path))],
  ])('on %s whose upload is aborted or never starts', async (_title, attach) => {
    const folder = temporaryFolder();
    const path = join(folder, 'large');
    writeFileSync(path, Buffer.alloc(30_000_000));
    const abort = new AbortController();
    const onProgress = ({ bytes }) => bytes > 1_000_000 && abort.abort();
    for (const when of ['under way', 'before']) {
      const attachment = attach(path);
      await expect(dao.checksum(attachment, { signal: abort.signal, onProgress })).rejects.toMatchObject({
        code: 'ABORTED',
      });
      await eventually(() => openFilesIn(folder).length === 0, `the file to close (${when})`, 20_000);
    }
  });

  it('after an upload whose source fails', async () => {
    const source = unfinished();
    const call = dao.checksum(Attachment.from(source));
    await spilled(serverFolder, server.pid);
    source.destroy(new Error('unplugged'));
    await expect(call).rejects.toMatchObject({
      code: 'ATTACHMENT_FAILED',
      message: expect.stringContaining('unplugged'),
    });
  });

  it('after an abort during a download', async () => {
    const abort = new AbortController();
    const onProgress = ({ direction, bytes }) => direction === 'download' && bytes > 2_000_000 && abort.abort();
    await expect(dao.make(40_000_000, '', { signal: abort.signal, onProgress })).rejects.toMatchObject({
      code: 'ABORTED',
    });
  });

  it('after an abort while the task runs', async () => {
    const abort = new AbortController();
    const call = dao.make(3_000_000, 'wait', { signal: abort.signal, attachments: [Attachment.from(content)] });
    await eventually(() => openFilesIn(serverFolder, server.pid).length === 2, 'an upload and a download');
    abort.abort();
    await expect(call).rejects.toMatchObject({ code: 'ABORTED' });
  });

  it('on the server after a cut connection', async () => {
    const upload = request(`${server.url}?CLASS=Files&METHOD=checksum`, {
      method: 'POST',
      headers: { 'content-type': relatedType },
    });
    upload.on('error', () => {}).write(Buffer.concat([Buffer.from('--frontier\r\n\r\n'), content]));
    await spilled(serverFolder, server.pid);
    upload.destroy();
  });

  it.each([
    ['cut', (response) => response.destroy(), {}, 'CONNECTION_LOST'],
    ['ended early', (response) => response.end(), {}, 'INVALID_MESSAGE'],
    ['stalled', () => {}, { 'http.timeout': 2000 }, 'TIMEOUT'],
  ])('on the client after a reply that is %s', async (_title, finish, settings, code) => {
    const { url, response } = await halfReply();
    const outcome = (await client(url, settings)).make(1, '').catch((error) => error);
    await spilled(clientFolder);
    finish(await response);
    expect(await outcome).toMatchObject({ code });
  });

  it('on a server whose disk is full, which answers with a fault and goes on', async () => {
    const full = await startServer(smallDisk);
    const fullDao = await client(full.url);
    for (const call of [() => fullDao.checksum(Attachment.from(content)), () => fullDao.make(3_000_000, '')]) {
      const fault = await call().catch((error) => error);
      expect(fault).toMatchObject({ faultCode: 'Server', message: expect.stringContaining('temporary file (EFBIG)') });
      expect(fault.message).not.toContain(serverFolder);
    }
    expect(await fullDao.checksum(Attachment.from('x'))).toBe(sha256(Buffer.from('x')));
    await expectNothingLeftIn(serverFolder, full.pid);
  });

  it('on a client whose disk is full', async () => {
    const full = startNode([join(fixtures, 'download.js'), server.url, clientFolder], smallDisk);
    expect((await full.waitForOutput(/.*\n/))[0]).toMatch(/^ATTACHMENT_FAILED .*attachment.temporaryFolder/);
    await expectNothingLeftIn(clientFolder, full.pid);
  });

  it('by saveTo, on a full disk or when the process exits', async () => {
    const folder = temporaryFolder();
    const save = [join(fixtures, 'save.js'), join(folder, 'target')];
    expect((await startNode(save, smallDisk).exited).stdout).toMatch(/^FILE_FAILED .*target: .*EFBIG/);
    expect(await runProcess(process.execPath, [...save, 'exit'])).toMatchObject({ code: 0, stdout: '' });
    expect(readdirSync(folder)).toEqual([]);
  });

  it('after a kill of either side', async () => {
    const victim = await startServer();
    const holder = startNode([join(fixtures, 'download.js'), victim.url, clientFolder]);
    expect((await holder.waitForOutput(/.*\n/))[0]).toBe('received 3000000\n');
    await expectNothingLeftIn(serverFolder, victim.pid);
    const call = (await client(victim.url)).checksum(Attachment.from(unfinished())).catch((error) => error);
    await Promise.all([spilled(serverFolder, victim.pid), spilled(clientFolder, holder.pid)]);
    await Promise.all([victim.stop('SIGKILL'), holder.stop('SIGKILL')]);
    expect(await call).toMatchObject({ code: 'CONNECTION_LOST' });
  });
});
