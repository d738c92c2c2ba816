import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { finished } from 'node:stream/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { Attachment, SOAPAttachmentOutputStream } from 'ie-connector';
import { startTaskServer } from 'ie-connector/server';
import { beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { freeChunk, markSingleUse } from '../../connector/attachments/single-use.js';
import { createAuthority } from '../support/certificates.js';
import { temporaryFolder } from '../support/processes.js';
import { connect, daoClass, taskRoot } from './files-service.js';
import { noise, sha256, unpacked } from './support.js';

describe('freeing chunks', () => {
  // Larger than a socket's buffers, with a last chunk too short for a socket to ask for a pause.
  const content = noise(24 * 512 * 1024 + 20_000);
  const path = join(temporaryFolder(), 'content');
  let Dao;

  beforeAll(async () => {
    writeFileSync(path, content);
    Dao = await daoClass({ taskRoot, soapClass: 'Files' });
  });

  it('empties only a whole chunk that its maker gave up', () => {
    const [given, viewed, kept] = [0, 1, 2].map(() => Buffer.alloc(65_536));
    for (const chunk of [markSingleUse(given), markSingleUse(viewed).subarray(1), kept]) freeChunk(chunk);
    expect([given.length, viewed.length, kept.length]).toEqual([0, 65_536, 65_536]);
  });

  it("leaves the user's buffers whole, and those that stream() gave out", async () => {
    const chunks = [Buffer.alloc(65_536, 1)];
    for await (const chunk of Attachment.fromFile(path).stream()) chunks.push(chunk);
    const before = sha256(Buffer.concat(chunks));
    const stream = new SOAPAttachmentOutputStream();
    for (const chunk of chunks) stream.write(chunk);
    await finished(stream.end());
    stream.dispose();
    await Attachment.from(chunks[0]).saveTo(join(temporaryFolder(), 'copy'));
    expect(sha256(Buffer.concat(chunks))).toBe(before);
  });

  it.each([
    ['TLS', true, {}],
    ['gzip', false, { 'http.compressReplies': true }],
  ])('loses nothing through %s', async (_title, secure, compression) => {
    const authority = secure && createAuthority();
    const { certFile, keyFile } = secure ? authority.issue('server') : {};
    const server = await startTaskServer({
      taskRoot,
      port: 0,
      log: false,
      'tls.cert': certFile,
      'tls.key': keyFile,
      ...compression,
    });
    onTestFinished(() => server.close());
    const dao = await connect(
      Dao,
      server.url,
      secure ? { 'tls.ca': authority.certFile } : { 'http.compressRequests': true },
    );
    const echoed = await dao.echo(Attachment.fromFile(path));
    expect(sha256(await echoed.bytes())).toBe(sha256(content));
    echoed.dispose();
  });

  it('loses nothing to a slow reader', async () => {
    const server = createServer().listen(0, '127.0.0.1');
    await once(server, 'listening');
    onTestFinished(() => server.close().closeAllConnections());
    const dao = await connect(Dao, `http://127.0.0.1:${server.address().port}/`);
    const call = dao.checksum(Attachment.fromFile(path)).catch((error) => error);
    const [request, response] = await once(server, 'request');
    const chunks = [];
    for await (const chunk of request) chunks.push(await sleep(1, chunk));
    response.writeHead(418).end();
    const { parts } = await unpacked(Buffer.concat(chunks), { type: request.headers['content-type'] });
    expect(sha256(Buffer.from(parts[0].text, 'latin1'))).toBe(sha256(content));
    expect(await call).toMatchObject({ status: 418 });
  });
});
