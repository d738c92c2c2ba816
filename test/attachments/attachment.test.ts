import { once } from 'node:events';
import {
  chmodSync,
  createReadStream,
  lstatSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { PassThrough, Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { pathToFileURL } from 'node:url';
import { Attachment } from 'ie-connector';
import { describe, expect, it } from 'vitest';
import { runProcess, temporaryFolder } from '../support/processes.js';
import { describeWith, program } from '../support/requirements.js';
import { cutAt, noise, sha256 } from './support.js';

const content = noise(1_200_000);
const file = join(temporaryFolder(), 'Größe.bin');
writeFileSync(file, content);

async function* failing() {
  yield content;
  throw new Error('unplugged');
}

describe('an attachment', () => {
  it.each([
    ['a Buffer', () => Attachment.from(content)],
    ['an ArrayBuffer', () => Attachment.from(new Uint8Array(content).buffer)],
    ['a Blob', () => Attachment.from(new Blob([content]))],
    ['a file', () => Attachment.fromFile(file)],
    ['a file URL', () => Attachment.fromFile(pathToFileURL(file))],
  ])('from %s knows its size and can be read again', async (_title, make) => {
    const attachment = make();
    const target = join(temporaryFolder(), 'copy');
    await attachment.saveTo(target);
    const reads = [await attachment.bytes(), Buffer.concat(await attachment.stream().toArray()), readFileSync(target)];
    expect(reads.map(sha256)).toEqual(Array(3).fill(sha256(content)));
    expect(attachment).toMatchObject({
      size: content.length,
      repeatable: true,
      contentType: 'application/octet-stream',
    });
  });

  it.each([
    ['a Node stream', () => Readable.from([content]), undefined],
    ['a web stream', () => new Blob([content]).stream(), undefined],
    ['a generator', () => cutAt(content, [5, 5, 900]), undefined],
    ['a file stream', () => createReadStream(file), content.length],
  ])('from %s can be read once', async (_title, source, size) => {
    const attachment = Attachment.from(source());
    expect([attachment.size, attachment.repeatable]).toEqual([size, false]);
    expect(sha256(await attachment.bytes())).toBe(sha256(content));
    await expect(attachment.bytes()).rejects.toThrow('can be read once');
  });

  it('knows the size of a range of a file', async () => {
    const attachment = Attachment.from(createReadStream(file, { start: 10, end: 19 }));
    expect([attachment.size, await attachment.bytes()]).toEqual([10, content.subarray(10, 20)]);
  });

  it('takes its name and type from its source, unless they are given', () => {
    const source = new File(['x'], 'a.txt', { type: 'text/plain' });
    expect(Attachment.from(source)).toMatchObject({ name: 'a.txt', contentType: 'text/plain' });
    expect(Attachment.from(source, { name: 'b', contentType: 'a/b' })).toMatchObject({ name: 'b', contentType: 'a/b' });
    expect(Attachment.fromFile(file).name).toBe('Größe.bin');
  });

  it('holds text as UTF-8', async () => {
    expect(await text(Attachment.from('é€').stream())).toBe('é€');
    expect(await text(Attachment.from(Readable.from(['é', '€'])).stream())).toBe('é€');
  });

  it.each([
    [() => Attachment.from(7), /bytes, text, a Blob or a stream/],
    [() => Attachment.from(null), /bytes, text, a Blob or a stream/],
    [() => Attachment.from('x', 'a.txt'), /must be an object/],
    [() => Attachment.from('x', { filename: 'a' }), /no option "filename"/],
    [() => Attachment.from('x', { contentType: 'a/b\r\nX: y' }), /contentType must be/],
    [() => Attachment.from('x', { contentId: '<a>' }), /contentId must be/],
    [() => Attachment.from('x', { size: -1 }), /size must be/],
    [() => Attachment.fromFile(undefined), /path or a file: URL/],
    [() => Attachment.fromFile(`${file}.missing`), /Größe.bin.missing: The file cannot be attached/],
    [() => Attachment.fromFile(join(file, '..')), /it is a folder/],
  ])('refuses a wrong argument (%#)', (make, message) => {
    expect(make).toThrow(message);
  });

  it('keeps the error of a stream that fails before it is read', async () => {
    const source = createReadStream(`${file}.missing`);
    const attachment = Attachment.from(source, { name: 'a' });
    await new Promise((resolve) => source.on('close', resolve));
    await expect(attachment.bytes()).rejects.toThrow(/The attachment "a" cannot be read: ENOENT/);
  });

  it('is an error, never empty, where its stream was used up', async () => {
    const source = Readable.from(['x']);
    await source.toArray();
    await expect(Attachment.from(source).bytes()).rejects.toThrow('already read');
  });

  it('names a file that has gone', async () => {
    const path = join(temporaryFolder(), 'gone');
    writeFileSync(path, 'x');
    const attachment = Attachment.fromFile(path);
    rmSync(path);
    await expect(attachment.bytes()).rejects.toMatchObject({ code: 'FILE_FAILED', file: path });
  });

  it('fails a waiting read, and closes its stream, when it is disposed of', async () => {
    const source = new PassThrough();
    const attachment = Attachment.from(source);
    const read = attachment.bytes();
    attachment[Symbol.dispose]();
    await expect(read).rejects.toThrow('disposed of');
    expect(source.destroyed).toBe(true);
    expect(() => attachment.stream()).toThrow('disposed of');
  });

  it('cancels a stalled web stream when its reader gives up', async () => {
    let cancelled = false;
    const source = new ReadableStream({
      start: (queue) => queue.enqueue(content),
      cancel: () => void (cancelled = true),
    });
    const stream = Attachment.from(source).stream();
    await once(stream, 'data');
    await once(stream.destroy(), 'close');
    expect(cancelled).toBe(true);
  });
});

describe('saveTo', () => {
  it('leaves no partial file, and keeps the one that was there', async () => {
    const folder = temporaryFolder();
    await expect(Attachment.from(failing()).saveTo(join(folder, 'new'))).rejects.toThrow('unplugged');
    writeFileSync(join(folder, 'old'), 'old');
    await expect(Attachment.from(failing()).saveTo(join(folder, 'old'))).rejects.toThrow('unplugged');
    expect(readdirSync(folder)).toEqual(['old']);
    expect(readFileSync(join(folder, 'old'), 'utf8')).toBe('old');
  });

  it('says what is wrong with the path, without using up a stream', async () => {
    const folder = temporaryFolder();
    const attachment = Attachment.from(Readable.from(['x']), { name: 'received' });
    await expect(attachment.saveTo(join(folder, 'no', 'a'))).rejects.toThrow('its folder does not exist');
    await expect(attachment.saveTo(folder)).rejects.toThrow('it is a folder');
    expect(String(await attachment.bytes())).toBe('x');
  });

  it('can write over the file that it reads', async () => {
    await Attachment.fromFile(file).saveTo(file);
    expect(sha256(readFileSync(file))).toBe(sha256(content));
  });
});

describeWith([program('mkfifo', 'coreutils')], 'saveTo on POSIX', () => {
  it('writes through a link, and keeps the mode', async () => {
    const [real, link] = ['real', 'link'].map((name) => join(temporaryFolder(), name));
    writeFileSync(real, 'old');
    chmodSync(real, 0o660);
    symlinkSync(real, link);
    await Attachment.from('new').saveTo(link);
    expect([lstatSync(link).isSymbolicLink(), statSync(real).mode & 0o777, readFileSync(real, 'utf8')]).toEqual([
      true,
      0o660,
      'new',
    ]);
  });

  it('writes into a pipe, which fromFile reads once', async () => {
    const pipe = join(temporaryFolder(), 'pipe');
    await runProcess('mkfifo', [pipe]);
    const reader = Attachment.fromFile(pipe);
    const [bytes] = await Promise.all([reader.bytes(), Attachment.from(content).saveTo(pipe)]);
    expect([sha256(bytes), reader.size, reader.repeatable, statSync(pipe).isFIFO()]).toEqual([
      sha256(content),
      undefined,
      false,
      true,
    ]);
  });
});
