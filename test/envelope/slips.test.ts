import { describe, expect, it } from 'vitest';
import { SoapFault, XmlElement } from '../../connector/index.js';
import { XmlParser } from '../../connector/xml/xml-parser.js';
import { anOrder, shop } from '../support/shop.js';
import { cannedFactory, echoOf, envelope, struct } from '../support/wire.js';

const XSI = 'http://www.w3.org/2001/XMLSchema-instance';
const notWellFormed = expect.objectContaining({ code: 'INVALID_MESSAGE' });

describe('a character written as two references, as Axis does,', () => {
  it.each(['&#xD834;&#xDD1E;', '&#xd834;&#x0dd1e;', '&#55348;&#56606;'])('is read from %s', (pair) => {
    const element = XmlElement.parse(`<a b="${pair}&amp;">x${pair}${pair}&#xE9;</a>`);
    expect([element.attribute('b'), element.text]).toEqual(['𝄞&', 'x𝄞𝄞é']);
  });

  it('is handed over whole, wherever the message is cut', () => {
    const pieces = [];
    const handler = { open() {}, close() {}, text: (piece) => pieces.push(piece) };
    const parser = new XmlParser(handler, { 'limits.depth': 1, 'limits.attributes': 1 });
    for (const character of '<a>x&#xD834;&#xDD1E;y</a>') {
      parser.write(character);
      parser.flushText();
    }
    parser.end();
    expect(pieces).toEqual(['x', '𝄞', 'y']);
  });

  it.each([
    '&#xD834;',
    '&#xDD1E;',
    '&#xDD1E;&#xD834;',
    '&#xD834;&#xD834;&#xDD1E;',
    '&#xD834; &#xDD1E;',
    '&#xD834;<b/>&#xDD1E;',
    '&#xD834;#xDD1E;',
    '&#xD834;amp;',
    '&#xD834;;',
  ])('is refused as %s', (text) => {
    expect(() => XmlElement.parse(`<a>${text}</a>`)).toThrow(notWellFormed);
  });
});

describe('the prefix xsi, which the soap library does not declare,', () => {
  it('has its usual meaning, and is declared when the element is written', () => {
    const [nil] = XmlElement.parse('<a><b xsi:nil="true"/></a>').elements;
    expect(nil.attribute('nil', XSI)).toBe('true');
    expect(String(nil)).toBe(`<b xmlns:xsi="${XSI}" xsi:nil="true"/>`);
  });

  it('keeps a meaning that is declared', () => {
    expect(XmlElement.parse('<a xmlns:xsi="urn:x" xsi:nil="1"/>').attribute('nil', 'urn:x')).toBe('1');
  });

  it.each(['<a xs:nil="true"/>', '<xsi:a/>'])('is no excuse for %s', (xml) => {
    expect(() => XmlElement.parse(xml)).toThrow(notWellFormed);
  });
});

it("takes PHP's empty element of a declared fault for no such fault", async () => {
  const { TestDAO } = await shop();
  const body = envelope(
    '<e:Fault><faultcode>e:Server</faultcode><faultstring>Down.</faultstring><detail><t:NoStock/></detail></e:Fault>',
  );
  const { factory } = cannedFactory(() => ({ status: 500, body }));
  const fault = await new TestDAO(await factory.getConnection()).order(anOrder).catch((error) => error);
  expect(fault.constructor).toBe(SoapFault);
  expect(fault.detail.elements.map(({ name }) => name)).toEqual(['NoStock']);
});

it('reads the items that Axis names after their array, and still skips an added element', async () => {
  const { read } = await echoOf('t:ArrayOfInt', struct('ArrayOfInt', 'item:int*'));
  expect(await read('<v><v>1</v><total>3</total><v>2</v></v>')).toEqual([1, 2]);
});
