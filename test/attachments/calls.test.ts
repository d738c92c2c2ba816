import { createReadStream, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { Attachment, createConnectionFactory } from 'ie-connector';
import { startTaskServer } from 'ie-connector/server';
import { mockService } from 'ie-connector/testing';
import { beforeAll, describe, expect, it, onTestFinished, vi } from 'vitest';
import { bareSocket } from '../server/http/harness.js';
import { manualClock } from '../support/clock.js';
import { eventually, temporaryFolder } from '../support/processes.js';
import { connect, daoClass, fixtures, taskRoot } from './files-service.js';
import { expectNothingLeftIn, noise, sha256 } from './support.js';

const content = noise(700_000);
const checksums = (attachments) => Promise.all(attachments.map(async (attachment) => sha256(await attachment.bytes())));

describe('attachments through the task server', () => {
  const path = join(temporaryFolder(), 'part.prt');
  let server, dao;

  beforeAll(async () => {
    writeFileSync(path, content);
    server = await startTaskServer({ taskRoot, port: 0, log: false });
    dao = await connect(await daoClass({ endPoint: server.url, soapClass: 'Files' }), server.url);
    return () => server.close();
  });

  it.each([
    ['a file', () => Attachment.fromFile(path), true],
    ['a file stream', () => Attachment.from(createReadStream(path)), true],
    ['a Blob', () => Attachment.from(new Blob([content])), true],
    ['a stream of a stated size', () => Attachment.from(Readable.from([content]), { size: content.length }), true],
    ['a web stream', () => Attachment.from(new Blob([content]).stream()), false],
  ])('uploads %s, with a length where that is known', async (_title, attach, hasLength) => {
    const uploads = [];
    const onProgress = (progress) => progress.direction === 'upload' && uploads.push(progress);
    expect(await dao.checksum(attach(), { onProgress })).toBe(sha256(content));
    expect(uploads.length).toBeGreaterThan(2);
    expect(uploads.at(-1).total).toBe(hasLength ? uploads.at(-1).bytes : undefined);
  });

  it.each(['encoded', 'literal', 'document'])(
    'carries content, name and type both ways in the style %s',
    async (style) => {
      const styled = await connect(await daoClass({ endPoint: server.url, soapClass: 'Files', style }), server.url);
      for (const bytes of [content, Buffer.alloc(0)]) {
        const echoed = await styled.echo(
          Attachment.from(bytes, { name: '図面 "1".dwg', contentType: 'image/vnd.dwg' }),
        );
        expect(echoed).toMatchObject({ name: '図面 "1".dwg', contentType: 'image/vnd.dwg', size: bytes.length });
        expect(await checksums([echoed, echoed])).toEqual([sha256(bytes), sha256(bytes)]);
      }
    },
  );

  it.each([0, 10, 102_400, 102_401, 900_000])(
    "downloads %i bytes from a task's stream, with progress",
    async (size) => {
      let last;
      const file = await dao.make(size, '', { onProgress: (progress) => (last = progress) });
      expect(file).toMatchObject({ name: 'деталь.stp', contentType: 'model/step', size });
      expect(await checksums([file])).toEqual([sha256(Buffer.alloc(size, 'abc'))]);
      expect(last).toEqual({ direction: 'download', bytes: last.total, total: expect.any(Number) });
    },
  );

  it('lets an upload that keeps moving outlast the time-out', async () => {
    const pass = manualClock();
    async function* trickle() {
      for (let count = 0; count < 40; count++) {
        yield 'x';
        await pass(10_000);
      }
    }
    const fresh = await connect(dao.constructor, server.url, { 'http.timeout': 120_000 });
    expect(await fresh.checksum(Attachment.from(trickle()))).toBe(sha256(Buffer.alloc(40, 'x')));
  });

  it('refuses a used stream or a disposed attachment before it sends anything', async () => {
    const [used, disposed] = [Attachment.from(Readable.from(['x'])), Attachment.from('x')];
    await dao.checksum(used);
    disposed.dispose();
    const onProgress = vi.fn();
    await expect(dao.checksum(used, { onProgress })).rejects.toThrow(/can be read once.*Blob\.$/);
    await expect(dao.checksum(disposed, { onProgress })).rejects.toThrow(/disposed of.*before that\.$/);
    expect(onProgress).not.toHaveBeenCalled();
  });

  it('refuses a request by its Content-Length, before its body has come', async () => {
    const { port, pathname } = new URL(server.url);
    const headers = `Host: localhost\r\nContent-Type: multipart/related; boundary=b\r\nContent-Length: ${2 ** 40}`;
    const { received } = bareSocket(Number(port), `POST ${pathname} HTTP/1.1\r\n${headers}\r\n\r\n`);
    await eventually(() => received.text.includes('</faultstring>'));
    expect(received.text).toContain('Raise limits.attachmentBytes');
  });

  it('does not start with a temporary folder or a threshold that cannot be used', async () => {
    const start = (keys = {}) => startTaskServer({ taskRoot, port: 0, log: false, ...keys });
    for (const folder of [path, `${path}-missing`]) {
      await expect(start({ 'attachment.temporaryFolder': folder })).rejects.toThrow('temporaryFolder must be a folder');
      const keys = { ConnectionURL: 'http://127.0.0.1/', 'attachment.temporaryFolder': folder };
      expect(() => createConnectionFactory(keys)).toThrow('temporaryFolder must be a folder');
    }
    vi.stubEnv('IE_ATTACHMENT_THRESHOLD', '100K');
    onTestFinished(() => void vi.unstubAllEnvs());
    await expect(start()).rejects.toThrow('IE_ATTACHMENT_THRESHOLD must be an integer');
  });

  it('times out an upload that stalls', async () => {
    const impatient = await connect(dao.constructor, server.url, { 'http.timeout': 200 });
    const source = new Readable({ read() {} });
    await expect(impatient.checksum(Attachment.from(source))).rejects.toMatchObject({ code: 'TIMEOUT' });
    expect(source.destroyed).toBe(true);
  });
});

describe.each([
  ['in memory', 'Soap11', {}],
  ['over HTTP', 'Soap11', { port: 0 }],
  ['over HTTP in SOAP 1.2', 'Soap12', { port: 0 }],
])('attachments through the mock, %s', (_title, port, listening) => {
  const folder = temporaryFolder();
  const room = { 'attachment.temporaryFolder': folder };
  const wsdl = join(fixtures, 'documents.wsdl');
  let Dao;
  beforeAll(async () => void (Dao = await daoClass({ wsdl, port, binary: 'attachment' })));

  async function echoService(client = {}, server = {}) {
    const echo = (bundle, { attachments, reply }) => ((reply.attachments = attachments), bundle);
    const mock = await mockService(Dao, { echo }, { ...listening, ...room, ...server, client: { ...room, ...client } });
    onTestFinished(() => mock.close());
    return mock.dao;
  }

  it.each([true, false])('carries values, references and undeclared parts, with mtom %s', async (mtom) => {
    const contents = [content, Buffer.alloc(0), Buffer.from('\r\n')];
    const some = () => contents.map((bytes) => Attachment.from(bytes));
    let reply;
    const dao = await echoService({ mtom });
    const extra = [...some(), Attachment.from('x', { name: 'é.txt', contentId: 'extra@example.com' })];
    const { data, reference } = await dao.echo(
      { data: some(), reference: some() },
      { attachments: extra, onReply: (info) => (reply = info) },
    );
    expect(reply.attachments[3]).toMatchObject({ name: 'é.txt', contentId: 'extra@example.com' });
    for (const each of [data, reference, reply.attachments.slice(0, 3)])
      expect(await checksums(each)).toEqual(contents.map(sha256));
    for (const attachment of [...data, ...reference, ...reply.attachments]) attachment.dispose();
    await expectNothingLeftIn(folder);
  });

  it.each([
    ['alone', []],
    ['beside a MIME part', ['x']],
  ])('streams an inline value past the limit on XML, %s', async (_where, references) => {
    const limit = { 'limits.messageBytes': 200_000 };
    const dao = await echoService(limit, limit);
    const bundle = {
      data: [Attachment.from(noise(5_000_000))],
      reference: references.map((text) => Attachment.from(text)),
    };
    const { data } = await dao.echo(bundle);
    expect(await checksums(data)).toEqual([sha256(noise(5_000_000))]);
    data[0].dispose();
    await expectNothingLeftIn(folder);
  });

  it('carries thousands of parts', async () => {
    const texts = Array.from({ length: 2000 }, (_, index) => `part ${index}`);
    const { data } = await (
      await echoService({ mtom: true })
    ).echo({ data: texts.map((text) => Attachment.from(text)) });
    expect((await Promise.all(data.map((part) => part.bytes()))).map(String)).toEqual(texts);
  });

  it.each([
    ['limits.parts', 1],
    ['limits.attachmentBytes', 1_000_000],
  ])('names %s on either side, and keeps nothing', async (key, limit) => {
    const bundle = { data: [Attachment.from(content), Attachment.from(content)] };
    const message = expect.stringContaining(key);
    await expect((await echoService({ mtom: true }, { [key]: limit })).echo(bundle)).rejects.toMatchObject({
      code: 'SOAP_FAULT',
      message,
    });
    await expect((await echoService({ mtom: true, [key]: limit })).echo(bundle)).rejects.toMatchObject({
      code: 'LIMIT_EXCEEDED',
      message,
    });
    await expectNothingLeftIn(folder);
  });
});
