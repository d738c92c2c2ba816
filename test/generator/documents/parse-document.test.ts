import fc from 'fast-check';
import iconv from 'iconv-lite';
import { describe, expect, it } from 'vitest';
import { ConnectorError } from '../../../connector/index.js';
import { parseDocument } from '../../../generator/documents/parse-document.js';
import { emitModule } from '../../../generator/emitter/emit-module.js';
import { planModule } from '../../../generator/emitter/dao-module.js';
import { definitions, echoWsdl, extension, read, schema, sequence } from '../small-wsdl.js';

describe('a WSDL as people save it', () => {
  const clean = echoWsdl(sequence('Größe', '<element name="ř" type="int"/>'), { echo: 't:Größe' });
  const declared = (encoding) => `<?xml version="1.0" encoding="${encoding}"?>\n${clean}`;

  it.each([
    ['a byte-order mark', `\ufeff${declared('UTF-8')}`],
    ['UTF-16', iconv.encode(declared('UTF-16'), 'utf-16')],
    ['UTF-16 that still declares UTF-8', iconv.encode(declared('UTF-8'), 'utf-16be', { addBOM: true })],
    ['a code page', iconv.encode(declared('windows-1250'), 'windows-1250')],
    ['CRLF', declared('UTF-8').replaceAll('\n', '\r\n')],
    ['blank lines and a comment before the declaration', `\n \n<!-- Licence -->\n${declared('UTF-8')}`],
    ['Ctrl-Z at the end', `${clean}\n\x1a`],
  ])('reads like a clean one with %s', async (_, bytes) => {
    expect((await read(bytes)).service).toEqual((await read(clean)).service);
  });

  it('keeps the lines of the file', () => {
    const root = parseDocument('\r\n\r\n<?xml version="1.0"?>\r\n<a\r\n  x="1"><b/>\r\n</a>', 'a');
    expect([root.line, root.children[0].line]).toEqual([4, 5]);
  });
});

describe('what is not a WSDL 1.1', () => {
  it.each(
    [
      ['<!DOCTYPE html>\n<html><body><form><input name=user>', /This is an HTML page/],
      ['<?xml version="1.0"?><html xmlns="http://www.w3.org/1999/xhtml"/>', /This is an HTML page/],
      ['<description xmlns="http://www.w3.org/ns/wsdl"/>', /This is WSDL 2\.0/],
      [schema(''), /This is an XML Schema/],
      [
        '<e:Envelope xmlns:e="urn:e"><e:Body><e:Fault><faultstring>No</faultstring></e:Fault></e:Body></e:Envelope>',
        /SOAP fault, not a WSDL: No/,
      ],
      ['{"swagger": "2.0"}', /This is not XML/],
      [`Warning: no cache\n\n${definitions('')}`, /Other text stands before the XML, which starts on line 3/],
      [definitions('<!-- & -->\n<a href="?a=1&b=2"/>\n\n'), /a\.wsdl:2: .* write this "&" as "&amp;"/],
      [definitions('&amp;\n&nbsp;'), /a\.wsdl:2: .* undefined entity "&nbsp;"/],
      [' \n', /is empty/],
      [definitions(''), /has no SOAP binding/],
      [definitions('\n\n<message>').slice(0, -5), /a\.wsdl:3: The XML is not well-formed/],
      ['<a>'.repeat(100_000), /nest more than/],
    ].map(([text, message]) => [message, text]),
  )('is named: %s', async (message, text) => {
    await expect(read(text)).rejects.toMatchObject({ code: 'INVALID_WSDL', message: expect.stringMatching(message) });
  });
});

describe('a DTD', () => {
  const withDtd = (subset, use) => parseDocument(`<!DOCTYPE a SYSTEM "a.dtd" [${subset}]>\n<a x="${use}"/>`, 'a.wsdl');

  it('may declare internal entities', () => {
    const subset = `<!-- <!ENTITY ns "no"> --><!ENTITY base 'urn:&#x61;'><!ENTITY ns "&base;:b&amp;"><!ENTITY unused SYSTEM "x">`;
    expect(withDtd(subset, '&ns;').attributes.get('x')).toBe('urn:a:b&');
  });

  it('never loads an external one', () => {
    expect(() => withDtd('<!ENTITY e SYSTEM "b.txt">', '&e;')).toThrow(
      /a\.wsdl:2: .*external entities are never loaded/,
    );
  });

  it('may not expand without bound', () => {
    const levels = Array.from({ length: 12 }, (_, n) => `<!ENTITY e${n} "${`&e${n + 1};`.repeat(10)}">`);
    expect(() => withDtd(`${levels.join('')}<!ENTITY e12 "">`, '&e0;')).toThrow('expands without bound');
    expect(() => withDtd('<!ENTITY e "&e;">', '&e;')).toThrow('expands without bound');
  });
});

it('gives a file or a ConnectorError for a WSDL with any of its names and values changed', async () => {
  const wsdl = echoWsdl(
    `<element name="E" type="t:A" substitutionGroup="t:F"/><element name="F" type="t:A"/>
    <simpleType name="S"><restriction base="long"><enumeration value="1"/></restriction></simpleType>
    <simpleType name="L"><list itemType="t:S"/></simpleType>
    <complexType name="V"><simpleContent><extension base="t:S"><attribute name="n" type="t:L" default="1"/></extension></simpleContent></complexType>
    <complexType name="R"><complexContent><restriction base="enc:Array"><attribute w:arrayType="t:A[][]"/></restriction></complexContent></complexType>
    ${sequence('A', '<choice minOccurs="0"><element ref="t:F"/><element name="v" type="t:V" fixed="1"/></choice>')}
    ${sequence('ArrayOfA', '<element name="a" type="t:R" maxOccurs="2"/>')}${extension('B', 't:A')}`,
    { a: 't:A', b: 't:ArrayOfA' },
  );
  const pieces = wsdl.split(
    /(?<=\b(?:name|type|base|ref|value|itemType|arrayType|substitutionGroup|m..Occurs)=")([^"]*)/,
  );
  const values = [
    ...new Set(pieces.filter((_, index) => index % 2 === 1)),
    '',
    '__proto__',
    't:R[]',
    't:B',
    'xsd:anyType',
  ];
  const edit = fc.tuple(fc.nat((pieces.length - 3) / 2), fc.constantFrom(...values));
  let generated = 0;
  await fc.assert(
    fc.asyncProperty(fc.array(edit, { minLength: 1, maxLength: 4 }), async (edits) => {
      const changed = [...pieces];
      for (const [place, value] of edits) changed[2 * place + 1] = value;
      const description = await read(changed.join('')).catch(
        (error) => void expect(error).toBeInstanceOf(ConnectorError),
      );
      if (description && emitModule(planModule(description, 'ShopDAO')).includes('class ShopDAO')) generated++;
    }),
    { seed: 3, numRuns: 300 },
  );
  expect(generated).toBeGreaterThan(50);
});
