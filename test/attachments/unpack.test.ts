import { statSync } from 'node:fs';
import { Readable } from 'node:stream';
import fc from 'fast-check';
import { ConnectorError } from 'ie-connector';
import { describe, expect, it } from 'vitest';
import { unpackMessage } from '../../connector/attachments/unpack.js';
import { thresholdKey } from '../../connector/configuration/keys/attachment-keys.js';
import { temporaryFolder } from '../support/processes.js';
import { describeWith } from '../support/requirements.js';
import {
  cutAt,
  descriptorList,
  everyByte,
  expectNothingLeftIn,
  noise,
  openFilesIn,
  related,
  relatedType,
  seed,
  settingsWith,
  unpacked,
} from './support.js';

const latin1 = (text) => Buffer.from(text, 'latin1');
const texts = ({ parts }) => parts.map(({ text }) => text);

/** Content made of what could be taken for a boundary, but never a whole boundary line. */
const nearBoundaries = fc
  .array(
    fc.constantFrom(
      '\r',
      '\n',
      '\r\n',
      '-',
      '--',
      ' ',
      'x',
      '\0',
      '\xff',
      'frontier',
      '\r\n--frontie',
      '\r\n--frontier',
    ),
    { maxLength: 12 },
  )
  .map((pieces) => pieces.join(''))
  .filter((text) => !/\r\n--frontier(--)? *\r?\n/.test(`\r\n${text}\r\n`));

describe('unpacking a multipart body', () => {
  const contents = [
    '',
    '\r',
    '\n',
    '\r\n',
    '\r\n\r\nx\r\n\r\n',
    '\r\n--frontie',
    '\r\n--frontierX\r\n',
    '--frontier-',
    '\r\n--frontier--x',
  ];
  const tricky = related(...contents.map((text, index) => `Content-ID: <${index}>\r\n\r\n${text}`));

  it('gives the same bytes at every split, and byte by byte', async () => {
    for (const cuts of [...everyByte(tricky).map((cut) => [cut]), everyByte(tricky)]) {
      expect(texts(await unpacked(tricky, { cuts })), `cut at ${cuts[0]}`).toEqual(contents);
    }
  });

  it('keeps near-boundaries, and CR and LF at the ends of a part, in memory and in a file', async () => {
    const cases = [fc.array(nearBoundaries, { maxLength: 4 }), fc.array(fc.nat(400)), fc.nat(30)];
    const property = fc.asyncProperty(...cases, async (parts, cuts, threshold) => {
      const body = related(...parts.map((text) => `\r\n${text}`));
      expect(texts(await unpacked(body, { cuts, settings: { [thresholdKey]: threshold } }))).toEqual(parts);
    });
    await fc.assert(property, { seed, numRuns: 1000 });
  });

  it.each([
    [
      'a preamble and an epilogue',
      'hello\r\n--frontier\r\n\r\n<e/>\r\n--frontier\r\nContent-ID: <a>\r\n\r\nx\r\n--frontier--\r\nbye\r\n--frontier\r\n',
      'x',
    ],
    [
      'padding on boundary lines',
      '--frontier \t\r\n\r\n<e/>\r\n--frontier  \r\nContent-ID: <a>\r\n\r\nx\r\n--frontier-- ',
      'x',
    ],
    ['no last line end', '--frontier\r\n\r\n<e/>\r\n--frontier\r\nContent-ID: <a>\r\n\r\nx\r\n--frontier--', 'x'],
    ['a part of headers only', '--frontier\r\n\r\n<e/>\r\n--frontier\r\nContent-ID: <a>\r\n\r\n--frontier--', ''],
    [
      'folded headers in any case',
      '--frontier\r\n\r\n<e/>\r\n--frontier\r\ncontent-id:\r\n\t<a> \r\n\r\nx\r\n--frontier--',
      'x',
    ],
    [
      'a location for an id',
      '--frontier\r\n\r\n<e/>\r\n--frontier\r\nContent-Location: a\r\n\r\nx\r\n--frontier--',
      'x',
    ],
  ])('takes %s', async (_title, text, content) => {
    const body = latin1(text);
    for (const cuts of [[], everyByte(body)]) {
      expect(await unpacked(body, { cuts })).toMatchObject({
        root: { text: '<e/>' },
        parts: [{ contentId: 'a', text: content }],
      });
    }
  });

  it('gives a part with neither headers nor content the default type', async () => {
    expect((await unpacked(related(''))).parts).toEqual([
      { contentType: 'application/octet-stream', size: 0, text: '' },
    ]);
  });

  it.each(['start="<r@x>"', 'start=<r@x>', 'START=r@x'])('finds a root that is not first by %s', async (start) => {
    const body = related('Content-Type: text/xml; charset=ISO-8859-1\r\nContent-ID: <r@x>\r\n\r\n<root/>');
    const type = `Multipart/Related; type=text/xml; ${start}; \tboundary="frontier"`;
    expect(await unpacked(body, { type })).toMatchObject({
      root: { text: '<root/>', contentType: 'text/xml; charset=ISO-8859-1' },
      parts: [{ text: '<e/>' }],
    });
  });

  it.each([
    ['BASE64', 'aGVs\r\nbG8g d29y\r\nbGQ=\r\n', 'hello world'],
    [
      'quoted-printable',
      'a=3Db=\r\nc =e9=FF \t\r\nsoft= \r\n end=20\r\n=0D=0Alast=',
      'a=bc \xe9\xff\r\nsoft end \r\n\r\nlast',
    ],
    ['8bit', '=41 \r\n', '=41 \r\n'],
  ])('decodes %s at every split', async (encoding, content, expected) => {
    const body = related(`Content-Transfer-Encoding: ${encoding}\r\n\r\n${content}`);
    for (const cuts of [...everyByte(body).map((cut) => [cut]), everyByte(body)]) {
      expect((await unpacked(body, { cuts })).parts).toMatchObject([{ text: expected, size: expected.length }]);
    }
  });

  it('decodes any bytes from either encoding', async () => {
    const property = fc.asyncProperty(fc.uint8Array({ maxLength: 200 }), fc.array(fc.nat(900)), async (array, cuts) => {
      const bytes = Buffer.from(array);
      const escaped = [...bytes].map((byte) =>
        byte > 61 && byte < 127 ? String.fromCharCode(byte) : `=${byte.toString(16).padStart(2, '0')}`,
      );
      const body = related(
        `Content-Transfer-Encoding: base64\r\n\r\n${bytes.toString('base64').replace(/.{19}/g, '$&\r\n')}`,
        `Content-Transfer-Encoding: quoted-printable\r\n\r\n${escaped.map((text, at) => (at % 20 ? text : `=\r\n${text}`)).join('')}`,
      );
      expect(texts(await unpacked(body, { cuts }))).toEqual([bytes.toString('latin1'), bytes.toString('latin1')]);
    });
    await fc.assert(property, { seed });
  });

  it.each([
    ['filename=plain.txt', 'plain.txt'],
    ['filename="semi; \\"colon\\".txt"; size=3', 'semi; "colon".txt'],
    [`filename="_.txt"; filename*=UTF-8''%E5%9B%B3%E9%9D%A2.txt`, '図面.txt'],
    [`filename*=iso-8859-1'de'Gr%F6%DFe.txt`, 'Größe.txt'],
    [`filename*0*=UTF-8''%E5%9B; filename*1*=%B3; filename*2="%41.txt"`, '図%41.txt'],
    ['filename="=?UTF-8?B?0YfQtdGA?= =?utf-8?Q?=D1=82=D1=91=D0=B6_1.dwg?="', 'чертёж 1.dwg'],
    ['filename="=?Shift_JIS?B?kH2Wyg==?="', '図面'],
    [`filename=${Buffer.from('voilà').toString('latin1')}`, 'voilà'],
    ['filename="Gr\xf6\xdfe.txt"', 'Größe.txt'],
    ['filename="../../etc/passwd"', 'passwd'],
    ['filename="C:\\Users\\me\\part.prt"', 'part.prt'],
    [`filename*=UTF-8''..%2F..%2Fa%0D%0A%00.txt`, 'a___.txt'],
    ['filename=".."', undefined],
    ['name="field"', undefined],
  ])('reads the name in %s', async (parameters, name) => {
    const { parts } = await unpacked(related(`Content-Disposition: attachment; ${parameters}\r\n\r\nx`));
    expect(parts[0].name).toBe(name);
  });

  it('takes the name from Content-Type where there is no other', async () => {
    expect((await unpacked(related('Content-Type: image/gif; name=a.gif\r\n\r\nx'))).parts[0].name).toBe('a.gif');
  });
});

describe('a bad multipart body', () => {
  it('is an error wherever it is cut, and leaves nothing', async () => {
    const folder = temporaryFolder();
    const settings = { [thresholdKey]: 2, 'attachment.temporaryFolder': folder };
    const body = related('Content-ID: <a>\r\n\r\nfirst\r\n', '\r\nsecond');
    for (let length = 0; length < body.length - 2; length++) {
      await expect(unpacked(body.subarray(0, length), { settings })).rejects.toMatchObject({ code: 'INVALID_MESSAGE' });
    }
    await expectNothingLeftIn(folder);
  });

  it.each([
    [related('no header\r\nContent-Transfer-Encoding: base64\r\n\r\neA=='), /line that is no header/],
    [related('A: b\nContent-Transfer-Encoding: base64\r\n\r\neA=='), /line that is no header/],
    [related(' A: b\r\n\r\nx'), /headers/],
    [related('Content-ID: <a>'), /ends within its headers/],
    [related('Content-ID: <a>\r\n\r\n1', 'Content-ID: <a>\r\n\r\n2'), /two parts named "a"/],
    [related('Content-Transfer-Encoding: uuencode\r\n\r\nx'), /unknown encoding "uuencode"/],
    [related('Content-Transfer-Encoding: base64\r\n\r\naGVsb'), /a part must be base64/],
    [related('Content-Transfer-Encoding: base64\r\n\r\naG*s'), /a part must be base64/],
    [related('Content-Transfer-Encoding: base64\r\n\r\neA==eA=='), /a part must be base64/],
    [related('Content-Transfer-Encoding: quoted-printable\r\n\r\n=4'), /must be quoted-printable/],
    [related('Content-Transfer-Encoding: quoted-printable\r\n\r\n=zz'), /must be quoted-printable/],
    [latin1('--frontier\n\n<e/>\n--frontier--\n'), /LF alone/],
    [latin1('--frontier--\r\n'), /no parts/],
    [latin1('<html>Log in</html>'), /does not hold the boundary/],
  ])('says what is wrong (%#)', async (body, message) => {
    for (const cuts of [[], everyByte(body)]) {
      await expect(unpacked(body, { cuts })).rejects.toMatchObject({
        code: 'INVALID_MESSAGE',
        message: expect.stringMatching(message),
      });
    }
  });

  it.each([
    ['multipart/related', /no usable boundary/],
    [`multipart/related; boundary=${'x'.repeat(300)}`, /no usable boundary/],
    [`${relatedType}; start="<other>"`, /lacks the part "other"/],
  ])('says what is wrong with its type (%#)', async (type, message) => {
    await expect(unpacked(related(), { type })).rejects.toThrow(message);
  });

  it('leaves a Node stream open, so that a fault can be sent', async () => {
    const body = new Readable({ read() {} });
    body.push(related('no header\r\n\r\n'));
    await expect(unpackMessage(relatedType, body, settingsWith())).rejects.toThrow(ConnectorError);
    expect(body.destroyed).toBe(false);
  });

  it('gives a value or a ConnectorError after any mutation, the same however it is split', async () => {
    const folder = temporaryFolder();
    const settings = { [thresholdKey]: 8, 'attachment.temporaryFolder': folder, 'limits.partHeaderBytes': 150 };
    const sound = related(
      `Content-ID: <a>\r\nContent-Disposition: attachment; filename*0*=UTF-8''%C3; filename*1*=%A9\r\n\r\nbinary content`,
      'Content-Type: a/b; name="=?utf-8?b?w6k=?="\r\nContent-Transfer-Encoding: base64\r\n\r\naGVsbG8gd29ybGQ=',
      'Content-Transfer-Encoding: quoted-printable\r\n\r\nsoft=\r\nbreak =41 ',
    ).toString('latin1');
    const insert = fc.oneof(
      fc.constantFrom(
        '',
        '\r\n',
        '\r\n\r\n',
        '\r\n--frontier',
        '--',
        '=',
        '"',
        '\\',
        ';',
        '__proto__',
        'x'.repeat(200),
      ),
      fc.uint8Array({ maxLength: 3 }).map((bytes) => Buffer.from(bytes).toString('latin1')),
    );
    const edits = fc.array(fc.tuple(fc.nat(sound.length), fc.nat(12), insert), { minLength: 1, maxLength: 4 });
    const outcomes = new Set();
    const property = fc.asyncProperty(edits, fc.array(fc.nat(sound.length)), async (changes, cuts) => {
      const body = latin1(
        changes.reduce((text, [at, drop, add]) => text.slice(0, at) + add + text.slice(at + drop), sound),
      );
      const outcome = (split) =>
        unpacked(body, { cuts: split, settings }).catch((error) => {
          expect(error).toBeInstanceOf(ConnectorError);
          outcomes.add(error.code);
          return 'refused';
        });
      const whole = await outcome([]);
      if (whole !== 'refused') outcomes.add('value');
      expect(await outcome(cuts)).toEqual(whole);
    });
    await fc.assert(property, { seed, numRuns: 1500 });
    expect([...outcomes].sort()).toEqual(['INVALID_MESSAGE', 'LIMIT_EXCEEDED', 'value']);
    await expectNothingLeftIn(folder);
  });
});

describe('limits on a multipart body', () => {
  const header = `X: ${'y'.repeat(95)}\r\n`;

  it.each([
    ['limits.parts', 3, related('', '', '')],
    ['limits.partHeaderBytes', header.length, related(`${header}\r\nx`)],
    ['limits.attachmentBytes', related('\r\nxyz').length, related('\r\nxyz')],
  ])('%s holds to the unit', async (key, limit, body) => {
    for (const cuts of [[], everyByte(body)]) {
      expect((await unpacked(body, { cuts, settings: { [key]: limit } })).root.text).toBe('<e/>');
      await expect(unpacked(body, { cuts, settings: { [key]: limit - 1 } })).rejects.toMatchObject({
        code: 'LIMIT_EXCEEDED',
        message: expect.stringContaining(key),
      });
    }
  });

  it.each([
    ['limits.parts', '', '--frontier\r\n\r\nx\r\n'],
    ['limits.partHeaderBytes', '--frontier\r\n', 'X: y\r\n'],
    ['limits.partHeaderBytes', '', `--frontier\r\nX: ${'y'.repeat(4000)}\r\n\r\n\r\n`],
    ['limits.attachmentBytes', '', 'preamble'],
    ['limits.attachmentBytes', related().toString(), 'epilogue'],
  ])('%s stops a body with no end (%#)', async (key, start, repeated) => {
    async function* endless() {
      yield latin1(start);
      for (;;) yield latin1(repeated.repeat(60_000 / repeated.length));
    }
    const settings = settingsWith({ 'limits.attachmentBytes': 50_000_000 });
    await expect(unpackMessage(relatedType, endless(), settings)).rejects.toThrow(key);
  });
});

describeWith([descriptorList], 'the room that a multipart body takes', () => {
  it('is a fixed allowance of memory and one descriptor, however many parts it has', async () => {
    const folder = temporaryFolder();
    const contents = Array.from({ length: 250 }, (_, index) => noise(100_000, index));
    const body = related(...contents.map((bytes) => Buffer.concat([latin1('\r\n'), bytes])));
    const { parts } = await unpackMessage(
      relatedType,
      cutAt(body),
      settingsWith({ 'attachment.temporaryFolder': folder }),
    );
    const files = openFilesIn(folder);
    expect(files).toHaveLength(1);
    expect(250 * 100_000 - statSync(files[0]).size).toBeLessThanOrEqual(4 * 1024 * 1024);
    for (const [index, part] of parts.entries()) {
      expect((await part.bytes()).equals(contents[index])).toBe(true);
      part.dispose();
    }
    await expectNothingLeftIn(folder);
  });

  it('does not grow while the disk is behind', async () => {
    const folder = temporaryFolder();
    const chunk = noise(65_536);
    let ahead = 0;
    async function* fast() {
      yield latin1('--frontier\r\n\r\n');
      for (let sent = 0; sent < 30_000_000; sent += chunk.length) {
        const [file] = openFilesIn(folder);
        ahead = Math.max(ahead, sent - (file ? statSync(file).size : 0));
        yield chunk;
      }
      throw new Error('reset');
    }
    const settings = settingsWith({ 'attachment.temporaryFolder': folder });
    await expect(unpackMessage(relatedType, fast(), settings)).rejects.toMatchObject({ code: 'CONNECTION_LOST' });
    expect(ahead).toBeLessThan(5_000_000);
    await expectNothingLeftIn(folder);
  });
});
