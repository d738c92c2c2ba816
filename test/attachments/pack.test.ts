import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import fc from 'fast-check';
import { Attachment } from 'ie-connector';
import { describe, expect, it } from 'vitest';
import { newContentId, packMessage } from '../../connector/attachments/pack.js';
import { temporaryFolder } from '../support/processes.js';
import { cutAt, expectNothingLeftIn, noise, seed, unpacked } from './support.js';

const plain = { xml: '<é/>', contentType: 'text/xml; charset=utf-8', inline: [], parts: [], mtom: false };
const withPart = (attachment, more = {}) =>
  packMessage({ ...plain, parts: [{ contentId: 'a@b', attachment, ...more }] });

async function readBack(message) {
  return unpacked(await buffer(message.body.open()), { type: message.contentType });
}

describe('packing a message', () => {
  it('leaves one with no attachment as text', () => {
    expect(packMessage(plain)).toEqual({ contentType: plain.contentType, body: '<é/>' });
  });

  it('streams inline values as base64, however their bytes are split', async () => {
    const value = fc.tuple(fc.uint8Array({ maxLength: 40 }), fc.array(fc.nat(40)));
    const property = fc.asyncProperty(fc.array(value, { minLength: 1, maxLength: 3 }), async (values) => {
      const inline = values.map(([bytes, cuts]) =>
        Attachment.from(cutAt(Buffer.from(bytes), cuts), { size: bytes.length }),
      );
      const { contentType, body } = packMessage({ ...plain, xml: values.map(() => '<é>\0</é>').join(''), inline });
      const sent = await buffer(body.open());
      expect(String(sent)).toBe(values.map(([bytes]) => `<é>${Buffer.from(bytes).toString('base64')}</é>`).join(''));
      expect([contentType, body.length]).toEqual([plain.contentType, sent.length]);
    });
    await fc.assert(property, { seed });
  });

  it('states the exact length, and gives the same bytes again', async () => {
    const file = join(temporaryFolder(), 'part.bin');
    writeFileSync(file, noise(1_300_001));
    const attachment = Attachment.fromFile(file);
    const message = packMessage({
      ...plain,
      xml: '<é>\0</é>',
      inline: [attachment],
      parts: [{ contentId: 'a', attachment }],
    });
    const sent = await buffer(message.body.open());
    expect(message.body).toMatchObject({ length: sent.length, repeatable: true });
    expect(sent.equals(await buffer(message.body.open()))).toBe(true);
    expect(sent.includes(noise(1_300_001).toString('base64'))).toBe(true);
    expect(sent.includes(noise(1_300_001))).toBe(true);
  });

  it('has no length and no second go with a stream', () => {
    expect(withPart(Attachment.from(Readable.from(['x']))).body).toMatchObject({
      length: undefined,
      repeatable: false,
    });
  });

  it('announces SOAP 1.2 and its action in an MTOM package', async () => {
    const message = packMessage({
      ...plain,
      contentType: 'application/soap+xml; charset=utf-8; action="urn:a"',
      mtom: true,
    });
    const soapType = '"application/soap+xml; action=\\"urn:a\\""';
    expect(message.contentType).toContain(
      `multipart/related; type="application/xop+xml"; start-info=${soapType}; action="urn:a"`,
    );
    expect((await readBack(message)).root.contentType).toBe(`application/xop+xml; charset=utf-8; type=${soapType}`);
  });

  it.each([
    [undefined, 'image/gif', 'image/gif'],
    [undefined, 'image/*', 'application/octet-stream'],
    ['image/png', 'image/gif', 'image/png'],
  ])('sends the type %s, declared as %s, as %s', async (own, declared, sent) => {
    const message = withPart(Attachment.from('x', { contentType: own }), { contentType: declared });
    expect((await readBack(message)).parts[0].contentType).toBe(sent);
  });

  it('carries a name in any script', async () => {
    const names = fc
      .oneof(fc.string({ unit: 'grapheme' }), fc.string(), fc.constant('=?utf-8?q?a?='))
      .filter((name) => !/[/\\\p{Cc}]|^\.{0,2}$/u.test(name));
    const property = fc.asyncProperty(names, async (name) => {
      expect((await readBack(withPart(Attachment.from('x', { name })))).parts[0].name).toBe(name);
    });
    await fc.assert(property, { seed, numRuns: 300 });
  });

  it('lets no name, type or id add a header', async () => {
    const evil = 'a"\r\nEvil: 1\r\n\r\n\u010d\u010a';
    const message = withPart(Attachment.from('x', { name: evil }), { contentType: evil, contentId: evil });
    expect(String(await buffer(message.body.open()))).not.toMatch(/[\r\n]Evil/);
    expect((await readBack(message)).parts[0].text).toBe('x');
  });

  it.each([
    [2, 'more'],
    [4, 'fewer'],
  ])('fails before its end where a stream is not of the stated size %i', async (size, word) => {
    const { body } = withPart(Attachment.from(Readable.from(['abc']), { size, name: 'n' }));
    await expect(buffer(body.open())).rejects.toThrow(
      `The attachment "n" has ${word} than the ${size} bytes expected.`,
    );
  });

  it('closes a file when the sender gives up', async () => {
    const folder = temporaryFolder();
    writeFileSync(join(folder, 'a'), noise(3_000_000));
    let count = 0;
    for await (const chunk of withPart(Attachment.fromFile(join(folder, 'a'))).body.open()) {
      if ((count += chunk.length) > 100_000) break;
    }
    rmSync(join(folder, 'a'));
    await expectNothingLeftIn(folder);
  });

  it("makes ids that start with the part's name", () => {
    expect(newContentId('größe')).toMatch(/^gr%C3%B6%C3%9Fe=[\w-]+@[\w-]+$/);
    expect(newContentId()).not.toBe(newContentId());
  });
});
