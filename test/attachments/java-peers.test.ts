import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Attachment } from 'ie-connector';
import { startTaskServer } from 'ie-connector/server';
import { mockService } from 'ie-connector/testing';
import { beforeAll, expect, it, onTestFinished } from 'vitest';
import { axis, compileJava, jaxWs } from '../support/java.js';
import { projectRoot, temporaryFolder } from '../support/processes.js';
import { describeWith } from '../support/requirements.js';
import { connect, daoClass, taskRoot } from './files-service.js';
import { noise, sha256 } from './support.js';

const files = [noise(5_000_000), Buffer.from('\r\n--\r\n'), noise(102_400), Buffer.alloc(0)].map((bytes) => {
  const path = join(temporaryFolder(), 'content.bin');
  writeFileSync(path, bytes);
  return { path, bytes, checksum: sha256(bytes) };
});
const paths = files.map(({ path }) => path);
const lines = (output: string) => output.trim().split(/\r?\n/);
const checksumOf = async (attachment) => sha256(await attachment.bytes());

describeWith(axis.requirements, 'SOAP with Attachments against Axis 1.4', () => {
  let java, dao;

  beforeAll(async () => {
    const sources = ['axis/AxisServer.java', 'axis/files/AxisFiles.java', 'axis/files/AxisFilesClient.java'];
    java = await compileJava(axis, ['Checksum.java', ...sources]);
    const { url } = await java.serve('AxisServer', [
      join(projectRoot, 'test', 'peers', 'axis', 'files', 'server.wsdd'),
    ]);
    dao = await connect(await daoClass({ wsdl: `${url}/Files?wsdl` }), `${url}/Files`);
  });

  it('uploads to Axis', async () => {
    for (const { path, checksum } of files) {
      const answer = await dao.checksums(Attachment.fromFile(path), Attachment.from(files[1].bytes));
      expect(answer).toBe(`${checksum} ${files[1].checksum}`);
    }
  });

  it('downloads from Axis', async () => {
    for (const { path, checksum } of files) expect(await checksumOf(await dao.download(path))).toBe(checksum);
  });

  it('exchanges undeclared parts with names in any script', async () => {
    const names = ['図面 1.dwg', 'Größe; "neu".prt', 'plain.txt'];
    const attachments = names.map((name, index) =>
      Attachment.fromFile(paths[index], { name, contentType: 'model/step' }),
    );
    let returned;
    const seen = await dao.reflect({ attachments, onReply: (reply) => (returned = reply.attachments) });
    expect(seen).toEqual(names.map((name, index) => `${name} model/step ${files[index].checksum}`));
    const described = returned.map(async (part) => `${part.name} ${part.contentType} ${await checksumOf(part)}`);
    expect(await Promise.all(described)).toEqual(seen);
  });

  it("takes Axis's uploads at the task server, and sends it downloads", async () => {
    const server = await startTaskServer({ taskRoot, port: 0, log: false });
    onTestFinished(() => server.close());
    const output = await java.run('AxisFilesClient', [server.url, 'Files', ...paths]);
    expect(lines(output)).toEqual(files.flatMap(({ checksum }) => [checksum, checksum]));
  });
});

describeWith(jaxWs.requirements, 'MTOM against JAX-WS', () => {
  let java, url, wsdl;

  beforeAll(async () => {
    const sources = ['Files', 'FilesServer', 'FilesClient'].map((name) => `jaxws/files/${name}.java`);
    java = await compileJava(jaxWs, ['Checksum.java', ...sources], { wsgen: ['files.FilesServer'] });
    ({ url } = await java.serve('files.FilesServer'));
    // Its schema names two public hosts. From a copy on disk, the generator can reach none.
    const folder = temporaryFolder();
    const text = async (query) => (await fetch(`${url}?${query}`)).text();
    writeFileSync(join(folder, 'files.xsd'), await text('xsd=1'));
    writeFileSync((wsdl = join(folder, 'files.wsdl')), (await text('wsdl')).replace(`${url}?xsd=1`, 'files.xsd'));
  });

  it('uploads to JAX-WS and downloads from it', async () => {
    const log = [];
    const dao = await connect(await daoClass({ wsdl }), url, { logWire: (entry) => log.push(JSON.stringify(entry)) });
    for (const { path, bytes, checksum } of files) {
      expect(await dao.checksum({ file: Attachment.fromFile(path) })).toBe(checksum);
      log.length = 0;
      expect(await checksumOf(await dao.echo({ file: Attachment.from(new Blob([bytes]).stream()) }))).toBe(checksum);
      expect(log).toEqual([expect.stringContaining('xop:Include'), expect.stringContaining('xop:Include')]);
      expect(await checksumOf(await dao.echoReference({ file: Attachment.fromFile(path) }))).toBe(checksum);
      expect(sha256(await dao.echoBytes({ bytes }))).toBe(checksum);
    }
  });

  it("takes JAX-WS's uploads at the mock, and sends it downloads", async () => {
    const types = [];
    const checksum = ({ file }, { httpHeaders }) => (types.push(httpHeaders['content-type']), checksumOf(file));
    const echo = ({ file }) => file;
    const mock = await mockService(await daoClass({ wsdl }), { checksum, echo, echoReference: echo }, { port: 0 });
    onTestFinished(() => mock.close());
    const output = await java.run('files.FilesClient', [mock.url, ...paths]);
    expect(lines(output)).toEqual(files.flatMap((file) => Array(3).fill(file.checksum)));
    expect(types).toEqual(files.map(() => expect.stringContaining('application/xop+xml')));
  });
});
