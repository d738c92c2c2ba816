import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { InlineBase64 } from '../../connector/attachments/inline-base64.js';
import { Spool } from '../../connector/attachments/spill/spool.js';
import { thresholdKey } from '../../connector/configuration/keys/attachment-keys.js';
import { ValueProblem } from '../../connector/errors/value-problem.js';
import { temporaryFolder } from '../support/processes.js';
import { cutAt, expectNothingLeftIn, noise, openFilesIn, seed, settingsWith } from './support.js';

describe('an inline base64 value', () => {
  it('decodes at any split, on either side of the threshold', async () => {
    const property = fc.asyncProperty(fc.uint8Array({ maxLength: 60 }), fc.array(fc.nat(100)), async (bytes, cuts) => {
      const value = new InlineBase64(settingsWith({ [thresholdKey]: 6 }), 'image/png');
      const text = Buffer.from(bytes).toString('base64').replace(/.{7}/g, '$&\n ');
      for await (const piece of cutAt(Buffer.from(text), cuts)) await value.write(String(piece));
      const { attachment, written } = value.end();
      await written;
      expect(attachment).toMatchObject({ size: bytes.length, contentType: 'image/png' });
      expect(await attachment.bytes()).toEqual(Buffer.from(bytes));
      attachment.dispose();
    });
    await fc.assert(property, { seed, numRuns: 300 });
  });

  it.each(['a', 'aGk', 'a-_b', 'aé==', '=aaa', 'a===', 'aGk=aGk='])('refuses %s', (text) => {
    const value = new InlineBase64(settingsWith());
    expect(() => [value.write(text), value.end()]).toThrow(ValueProblem);
  });

  it('asks for a pause when the disk is behind, and leaves nothing when it is given up', async () => {
    const folder = temporaryFolder();
    const value = new InlineBase64(settingsWith({ 'attachment.temporaryFolder': folder }));
    expect(value.write('aaaa')).toBeUndefined();
    expect(value.write(noise(6_000_000).toString('base64'))).toBeInstanceOf(Promise);
    value.destroy();
    await expectNothingLeftIn(folder);
  });

  it('shares a file with values whose writes overlap', async () => {
    const folder = temporaryFolder();
    const settings = settingsWith({ [thresholdKey]: 0, 'attachment.temporaryFolder': folder });
    const spool = new Spool(settings);
    const ended = Array.from({ length: 50 }, (_, index) => {
      const value = new InlineBase64(settings, undefined, spool);
      for (const piece of noise(90, index).toString('base64').match(/.{40}/g)) value.write(piece);
      return value.end().attachment;
    });
    expect(openFilesIn(folder).length).toBeLessThan(2);
    for (const [index, attachment] of ended.entries()) expect(await attachment.bytes()).toEqual(noise(90, index));
    for (const attachment of ended) attachment.dispose();
    await expectNothingLeftIn(folder);
  });

  it('counts towards the limit of its message', () => {
    const settings = settingsWith({ 'limits.attachmentBytes': 5 });
    const spool = new Spool(settings);
    new InlineBase64(settings, undefined, spool).write('aaaa');
    expect(() => new InlineBase64(settings, undefined, spool).write('aaaa')).toThrow('limits.attachmentBytes');
  });

  it('reports a file that cannot be written', async () => {
    const missing = join(temporaryFolder(), 'missing');
    const value = new InlineBase64(settingsWith({ [thresholdKey]: 0, 'attachment.temporaryFolder': missing }));
    value.write('aaaa');
    await expect(value.end().written).rejects.toThrow('attachment.temporaryFolder');
  });
});
