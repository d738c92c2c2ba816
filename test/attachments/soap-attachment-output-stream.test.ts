import { once } from 'node:events';
import { readdirSync, readlinkSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { Readable, Writable } from 'node:stream';
import { buffer, text } from 'node:stream/consumers';
import { finished, pipeline } from 'node:stream/promises';
import fc from 'fast-check';
import { Attachment, readGroupXml, SOAPAttachmentOutputStream } from 'ie-connector';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { thresholdKey } from '../../connector/configuration/keys/attachment-keys.js';
import { eventually, temporaryFolder } from '../support/processes.js';
import { describeWith } from '../support/requirements.js';
import { collectGarbage, cutAt, descriptorList, expectNothingLeftIn, noise, openFilesIn, seed } from './support.js';

const folder = temporaryFolder();
const streamWith = (options = {}) =>
  new SOAPAttachmentOutputStream({ 'attachment.temporaryFolder': folder, ...options });

afterEach(async () => {
  vi.unstubAllEnvs();
  await expectNothingLeftIn(folder);
});

describe('SOAPAttachmentOutputStream', () => {
  it('gives null where nothing was written', () => {
    const stream = streamWith();
    stream.print('');
    expect(stream).toBeInstanceOf(Writable);
    expect([stream.getDataSource(), stream.getInputStream()]).toEqual([null, null]);
  });

  it.each([0, 1000])('can be read at once after print, with the threshold %i', async (threshold) => {
    const stream = streamWith({ threshold, name: 'part', contentType: 'text/plain' });
    stream.print('é');
    stream.println('b');
    stream.println();
    expect(stream.getDataSource()).toMatchObject({ name: 'part', contentType: 'text/plain', size: 7 });
    expect(await text(stream.getInputStream())).toBe('éb\r\n\r\n');
  });

  it('only notes writeEOF', async () => {
    const stream = streamWith();
    expect(stream.eofWritten()).toBe(false);
    stream.writeEOF();
    stream.print('after');
    expect([stream.eofWritten(), await text(stream.getInputStream())]).toEqual([true, 'after']);
  });

  it('takes names and a type from writeBlob, or from the attachment that it is given', async () => {
    const [stated, copied] = [streamWith(), streamWith()];
    await stated.writeBlob(Readable.from(['a', 'b']), 'part', 'a.txt', 'text/plain');
    await copied.writeBlob(stated.getDataSource());
    expect(stated).toMatchObject({ name: 'part', fileName: 'a.txt', contentType: 'text/plain' });
    expect(copied.getDataSource()).toMatchObject({ name: 'a.txt', contentType: 'text/plain', size: 2 });
    await expect(stated.writeBlob('more')).rejects.toThrow('has ended');
  });

  it('does not pass off half a blob as the whole', async () => {
    async function* failing() {
      yield noise(300_000);
      throw new Error('unplugged');
    }
    const stream = streamWith();
    await expect(stream.writeBlob(failing())).rejects.toThrow('unplugged');
    await expect(stream.getDataSource().bytes()).rejects.toThrow('unplugged');
  });

  it('writes a VDB as group XML', async () => {
    const groups = readGroupXml(
      '<wc:COLLECTION xmlns:wc="http://www.ptc.com/infoengine/1.0"><Part NAME="parts" TYPE="Object" STATUS="0">' +
        '<wc:INSTANCE><name>nut &amp; bolt</name></wc:INSTANCE></Part></wc:COLLECTION>',
    );
    const [stream, failure] = [streamWith(), streamWith()];
    stream.writeVdb(groups);
    failure.writeVdb(groups, null, true);
    expect([stream.name, stream.contentType, failure.name]).toEqual(['object', 'text/xml', 'exception']);
    expect(await text(stream.getInputStream())).toContain('<name>nut &amp; bolt</name>');
    expect(() => failure.writeVdb(groups, 'application/java-serialized-object')).toThrow('text/xml');
  });

  it('asks a fast writer to wait, and lets it use its buffer again afterwards', async () => {
    const stream = streamWith();
    const chunk = Buffer.alloc(50_000, 1);
    await new Promise((resolve) => stream.write(chunk, resolve));
    chunk.fill(2);
    let writes = 1;
    while (stream.write(chunk)) writes++;
    expect(writes).toBeLessThan(100);
    await once(stream, 'drain');
    const expected = Buffer.concat([Buffer.alloc(50_000, 1), Buffer.alloc(writes * 50_000, 2)]);
    expect((await buffer(stream.getInputStream())).equals(expected)).toBe(true);
  });

  it.each([
    [{ threshold: 1.5 }, undefined, 'The setting threshold must be an integer'],
    [{ threshold: -1 }, undefined, 'The setting threshold must be an integer'],
    [{ [thresholdKey]: '100K' }, undefined, `The setting ${thresholdKey} must be an integer`],
    [{}, '1e3', 'The environment variable IE_ATTACHMENT_THRESHOLD must be an integer'],
  ])('names a threshold that is no integer (%#)', (options, variable, message) => {
    vi.stubEnv('IE_ATTACHMENT_THRESHOLD', variable);
    expect(() => streamWith(options)).toThrow(message);
  });

  it('gives its reader the error of a folder that cannot be written', async () => {
    const stream = streamWith({ threshold: 1, 'attachment.temporaryFolder': join(folder, 'missing') });
    stream.print('abc');
    await expect(finished(stream)).rejects.toMatchObject({ code: 'ATTACHMENT_FAILED' });
    await expect(text(stream.getInputStream())).rejects.toThrow(/missing: .*ENOENT.*attachment.temporaryFolder/);
  });
});

describeWith([descriptorList], "SOAPAttachmentOutputStream's temporary file", () => {
  async function spills(size, options, cuts = []) {
    const stream = streamWith(options);
    await pipeline(cutAt(noise(size), cuts), stream);
    const spilled = openFilesIn(folder).length === 1;
    expect((await buffer(stream.getInputStream())).equals(noise(size))).toBe(true);
    await expectNothingLeftIn(folder);
    return spilled;
  }

  it('is used just over the threshold, and not at or under it', async () => {
    const cases = [fc.integer({ min: 2, max: 300 }), fc.constantFrom(-1, 0, 1), fc.array(fc.nat(300))];
    const property = fc.asyncProperty(...cases, async (threshold, over, cuts) => {
      expect(await spills(threshold + over, { threshold }, cuts)).toBe(over > 0);
    });
    await fc.assert(property, { seed });
  });

  it.each([
    [102_400, {}, undefined],
    [30, {}, '30'],
    [20, { [thresholdKey]: ' 20 ' }, '30'],
    [10, { threshold: 10, [thresholdKey]: '20' }, '30'],
    [5_000_000, { threshold: 5_000_000 }, undefined],
  ])('follows the threshold %i of option, property, environment or default', async (threshold, options, variable) => {
    vi.stubEnv('IE_ATTACHMENT_THRESHOLD', variable);
    expect([await spills(threshold, options), await spills(threshold + 1, options)]).toEqual([false, true]);
  });

  it('is private, had a random name, and has none', () => {
    const stream = streamWith({ threshold: 0, fileName: 'secret.prt' });
    stream.print('x');
    const [file] = openFilesIn(folder);
    expect([statSync(file).mode & 0o777, statSync(file).nlink, readdirSync(folder)]).toEqual([0o600, 0, []]);
    expect(readlinkSync(file)).toMatch(/ie-attachment-[\da-f-]{36} \(deleted\)$/);
    stream.destroy();
  });

  it('outlives the streams of the data source, but not that of getInputStream', async () => {
    const stream = streamWith({ threshold: 0 });
    stream.print('abc');
    const source = stream.getDataSource();
    expect(source).toBeInstanceOf(Attachment);
    expect(await Promise.all([text(source.stream()), text(source.stream())])).toEqual(['abc', 'abc']);
    expect(openFilesIn(folder)).toHaveLength(1);
    await once(stream.getInputStream().destroy(), 'close');
    await expect(source.bytes()).rejects.toThrow('disposed of');
  });

  it('fails a read that is under way when it is disposed of', async () => {
    const stream = streamWith();
    stream.write(noise(5_000_000));
    const source = stream.getDataSource();
    const read = pipeline(source.stream(), async (chunks) => {
      for await (const chunk of chunks) if (chunk.length > 0) source.dispose();
    });
    await expect(read).rejects.toThrow('disposed of');
  });

  it('is closed once nothing can read it, and not before', async () => {
    const readers = [0, 1].map(() => {
      const stream = streamWith();
      stream.write(noise(2_000_000));
      return stream.getDataSource().stream();
    });
    const collectedDownTo = (count) =>
      eventually(() => (collectGarbage(), openFilesIn(folder).length === count), 'collection', 20_000);
    readers.pop();
    await collectedDownTo(1);
    expect((await buffer(readers.pop())).equals(noise(2_000_000))).toBe(true);
    await collectedDownTo(0);
  });
});
