import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { dateTimeCodec } from '../../connector/codec/simple/date-time.js';
import { floatingCodec, smallIntegerCodec } from '../../connector/codec/simple/numbers.js';
import { complex, echoOf, envelope, struct } from '../support/wire.js';

const restricted = (base, facets) =>
  `<simpleType name="T"><restriction base="${base}">${facets}</restriction></simpleType>`;

describe('numbers', () => {
  it('reads any run of digits, with or without a point, as Number does', () => {
    const digits = fc.stringMatching(/^\d{0,10}$/);
    const [double, int] = [floatingCodec('xsd:double'), smallIntegerCodec('xsd:unsignedInt')];
    fc.assert(
      fc.property(digits, digits, (whole, fraction) => {
        fc.pre(whole !== '');
        for (const text of [whole + fraction, `${whole}.${fraction}`, `.${whole}`]) {
          expect(double.parse(text)).toBe(Number(text));
          expect(() => double.parse(`${text}.1.2`)).toThrow('a number');
        }
        if (Number(whole) < 2 ** 32) expect(int.parse(whole)).toBe(Number(whole));
        else expect(() => int.parse(whole)).toThrow('from 0 to 4294967295');
        expect(() => int.parse(`${whole}.5`)).toThrow('an integer');
      }),
      { seed: 4, numRuns: 1000 },
    );
  });

  it.each([
    ['long', 9223372036854775807n],
    ['long', -9223372036854775808n],
    ['unsignedLong', 18446744073709551615n],
    ['integer', 10n ** 40n + 1n],
    ['decimal', '123456789012345678901234567890.000000000100'],
    ['int', -2147483648],
    ['double', 5e-324],
    ['double', 1.7976931348623157e308],
    ['double', -0],
    ['double', NaN],
    ['float', -Infinity],
    ['float', Infinity],
    ['boolean', false],
  ])('keeps the %s %s both ways', async (type, value) => {
    expect(await (await echoOf(`xsd:${type}`)).echo(value)).toBe(value);
  });

  it('takes a safe integer for a long, and no other number', async () => {
    const { write } = await echoOf('xsd:long');
    expect(await write(5)).toBe('<v>5</v>');
    await expect(write(2 ** 53)).rejects.toThrow('must be a bigint or a safe integer');
    await expect(write(2n ** 63n)).rejects.toThrow('from -9223372036854775808 to 9223372036854775807');
  });

  it.each([
    ['int', ' +007\n', 7],
    ['int', '-0', 0],
    ['double', '1.5E3', 1500],
    ['double', 'Infinity', Infinity],
    ['boolean', ' 1 ', true],
    ['decimal', '1.50E-7', '0.000000150'],
    ['decimal', '12E+3', '12000'],
  ])('reads the %s %j', async (type, text, value) => {
    expect(await (await echoOf(`xsd:${type}`)).read(`<v>${text}</v>`)).toBe(value);
  });

  it.each([
    ['int', ''],
    ['int', '1.5'],
    ['int', '0x10'],
    ['int', '2147483648'],
    ['long', '12abc'],
    ['double', '1,5'],
    ['decimal', 'NaN'],
    ['boolean', 'yes'],
    ['dateTime', '2023-02-29T00:00:00Z'],
    ['dateTime', '2023-02-01'],
    ['date', '2023-02-30'],
    ['base64Binary', 'a*b='],
    ['hexBinary', 'abc'],
    ['QName', 'unbound:name'],
    ['string', '<b>x</b>'],
  ])('refuses to guess the %s %j', async (type, text) => {
    const { read } = await echoOf(`xsd:${type}`);
    await expect(read(`<v>${text}</v>`)).rejects.toMatchObject({ code: 'INVALID_VALUE', path: 'v' });
  });

  it.each([
    ['int', '4'],
    ['int', 1.5],
    ['unsignedByte', 256],
    ['float', 1e39],
    ['decimal', 1.5],
    ['decimal', '1e5'],
    ['boolean', 0],
    ['string', 5],
    ['dateTime', '2024-01-01T00:00:00Z'],
    ['dateTime', new Date(NaN)],
    ['date', new Date(0)],
    ['base64Binary', 'AAAA'],
    ['int', null],
    ['int', undefined],
  ])('refuses to send as %s the value %s', async (type, value) => {
    await expect((await echoOf(`xsd:${type}`)).write(value)).rejects.toMatchObject({
      code: 'INVALID_VALUE',
      path: 'v',
    });
  });
});

describe('dates', () => {
  it.each([
    ['2024-03-10T02:30:00', '2024-03-10T02:30:00.000Z'],
    ['2024-03-10T02:30:00.5+05:45', '2024-03-09T20:45:00.500Z'],
    ['2024-03-10T02:30:00.1239999-08:00', '2024-03-10T10:30:00.123Z'],
    ['2024-12-31T24:00:00Z', '2025-01-01T00:00:00.000Z'],
    ['0001-01-01T00:00:00', '0001-01-01T00:00:00.000Z'],
  ])('reads %s the same in every time zone', async (text, iso) => {
    expect(new Date().getTimezoneOffset()).not.toBe(0);
    expect((await (await echoOf('xsd:dateTime')).read(`<v>${text}</v>`)).toISOString()).toBe(iso);
  });

  it('agrees with Date over its whole range', () => {
    fc.assert(
      fc.property(fc.date({ noInvalidDate: true }), (date) => {
        const text = dateTimeCodec.format(date);
        expect(text).toBe(date.toISOString().replace(/^\+0*|^(-)0{1,2}(?=\d{4})/, '$1'));
        expect(dateTimeCodec.parse(text)).toEqual(date);
      }),
      { seed: 1, numRuns: 3000 },
    );
  });

  it.each([
    ['.*:\\d\\dZ', '1970-01-01T00:00:10Z'],
    ['[\\d:T-]{19}', '1970-01-01T00:00:10'],
    ['.*\\.\\d{3}[+-].*', '1970-01-01T00:00:10.000+00:00'],
  ])('writes a Date in the form that the pattern %s asks for', async (pattern, text) => {
    const { write } = await echoOf('t:T', restricted('dateTime', `<pattern value="${pattern}"/>`));
    expect(await write(new Date(10_000))).toBe(`<v>${text}</v>`);
  });

  it('keeps the exact text of a date, and of a dateTime under dates=string', async () => {
    expect(await (await echoOf('xsd:date')).echo('2024-02-29+13:00')).toBe('2024-02-29+13:00');
    const text = '2024-02-29T01:02:03.123456789-03:30';
    expect(await (await echoOf('xsd:dateTime', '', { dates: 'string' })).echo(text)).toBe(text);
  });
});

describe('text', () => {
  const type = complex(
    'T',
    '<simpleContent><extension base="string"><attribute name="a" type="string"/></extension></simpleContent>',
  );

  it('survives in elements and attributes, at any chunk size', async () => {
    const { echo } = await echoOf('t:T', type);
    const unit = fc.constantFrom(...' \t\r\n&<>"\']é€😀a\u0085\u2028\ufeff', ']]>', '\r\n', '&amp;');
    const text = fc.string({ unit, maxLength: 30 });
    await fc.assert(
      fc.asyncProperty(text, text, fc.integer({ min: 1, max: 9 }), async (value, a, chunk) => {
        expect(await echo({ value, a }, chunk)).toEqual({ value, a });
      }),
      { seed: 2, numRuns: 150 },
    );
  });

  it('joins CDATA, entities and the text around comments', async () => {
    const { read } = await echoOf('xsd:string');
    expect(await read('<v> a<![CDATA[ <b> ]]>&amp;<!-- c -->&#13; </v>')).toBe(' a <b> &\r ');
  });

  it.each(['\0', '\x1b', '\ud800', '\uffff'])('names the field that holds %j', async (character) => {
    const { write } = await echoOf('t:T', type);
    await expect(write({ value: `x${character}` })).rejects.toThrow(/v\.value holds the character U\+[0-9A-F]{4}/);
    await expect(write({ value: '', a: character })).rejects.toMatchObject({ path: 'v.a' });
  });

  const reply = (declaration = '') => declaration + envelope('<t:r><v>é€</v></t:r>');
  const cp1252 = (text) => Buffer.from(text.replace('€', '\x80'), 'latin1');
  it.each([
    ['a mark over the header', Buffer.from(`\ufeff${reply()}`), 'text/xml; charset=iso-8859-1'],
    ['a UTF-16 mark', Buffer.from(`\ufeff${reply()}`, 'utf16le'), 'text/xml; charset=utf-8'],
    [
      'the header over the declaration',
      cp1252(reply('<?xml version="1.0" encoding="UTF-8"?>')),
      'text/xml;charset="windows-1252"',
    ],
    ['the declaration', cp1252(reply('<?xml version="1.0" encoding="windows-1252"?>')), 'text/xml'],
    ['UTF-8 after blank lines', Buffer.from(reply('\r\n\n<?xml version="1.0"?>')), 'text/html'],
  ])('honours %s', async (_, body, contentType) => {
    const { readReply } = await echoOf('xsd:string');
    for (const chunk of [1, 7, Infinity]) expect(await readReply({ body, contentType }, {}, chunk)).toBe('é€');
  });

  it('does not read Latin-1 as UTF-8', async () => {
    await expect((await echoOf('xsd:string')).readReply(cp1252(reply()))).rejects.toThrow('not valid UTF-8');
  });
});

describe('other simple types', () => {
  it('carries bytes, QNames, lists and unions', async () => {
    const types =
      struct('T', 'b:base64Binary h:hexBinary q:QName l:t:L u:t:U n:NMTOKENS') +
      '<simpleType name="L"><list itemType="long"/></simpleType><simpleType name="U"><union memberTypes="int date"/></simpleType>';
    const value = {
      b: new Uint8Array([0, 255, 10]),
      h: new Uint8Array([171]),
      q: '{urn:x&y}n',
      l: [1n, 2n],
      u: '07',
      n: [],
    };
    expect(await (await echoOf('t:T', types)).echo(value)).toStrictEqual(value);
  });

  it('refuses a list item that would be read as two', async () => {
    await expect((await echoOf('xsd:NMTOKENS')).write(['a', 'b c'])).rejects.toMatchObject({ path: 'v[1]' });
  });
});

describe('facets', () => {
  it.each([
    ['string', '<enumeration value="A"/><enumeration value="B"/>', 'A', 'C', 'must be one of "A", "B", not "C"'],
    ['long', '<enumeration value="01"/>', 1, 2, 'must be one of'],
    ['string', '<maxLength value="2"/>', '😀😀', 'abc', 'must have at most 2 characters, not 3'],
    ['base64Binary', '<length value="1"/>', new Uint8Array(1), new Uint8Array(2), 'must have 1 bytes'],
    ['int', '<minExclusive value="0"/>', 1, 0, 'must be greater than 0'],
    ['double', '<maxInclusive value="1"/>', 1, NaN, 'must be at most 1'],
    ['decimal', '<maxInclusive value="0.30000000000000000001"/>', '0.3', '0.30000000000000000002', 'must be at most'],
    ['decimal', '<fractionDigits value="2"/>', '1.2500', '1.255', 'at most 2 digits after the point'],
    ['date', '<minInclusive value="2020-01-01"/>', '2020-01-01', '2019-12-31', 'must be at least 2020-01-01'],
  ])('checks %s %s before sending, unless turned off', async (base, facets, good, bad, message) => {
    const { write } = await echoOf('t:T', restricted(base, facets));
    expect(await write(good)).toMatch(/^<v>/);
    await expect(write(bad)).rejects.toThrow(message);
    await expect(write(bad)).rejects.toThrow('set checkFacets to false');
    expect(await write(bad, { checkFacets: false })).toMatch(/^<v>/);
  });

  it('reads an unlisted value as its text', async () => {
    const { read } = await echoOf('t:T', restricted('string', '<enumeration value="A"/>'));
    expect(await read('<v>NEW</v>')).toBe('NEW');
  });
});
