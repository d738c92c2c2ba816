import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Group, readGroupXml, writeGroupXml } from '../../../connector/groups/index.js';

const collection = (inner, prefix = 'wc') =>
  `<${prefix}:COLLECTION xmlns:${prefix}="http://www.ptc.com/infoengine/1.0">${inner}</${prefix}:COLLECTION>`;

describe('group XML', () => {
  it('is read with repeated values, dotted names, status and metadata', () => {
    const xml = collection(`
      <wt.part.WTPart NAME="output" TYPE="Unknown" STATUS="-1">
        <wc:MESSAGE>partly</wc:MESSAGE><wc:Meta NAME="page" VALUE="2"/><wc:Meta><total>9</total></wc:Meta>
        <wc:INSTANCE>
          <state.state>INWORK</state.state><tag> a </tag><empty/><TAG>b<![CDATA[<&]]>&#13;<!-- x --></TAG>
          <rich>one <b x="1">two</b><br/></rich>
        </wc:INSTANCE>
        <wc:INSTANCE/>
      </wt.part.WTPart>`);
    expect(readGroupXml(`\ufeff\n<?xml version="1.0"?>${xml}`).toJSON()).toEqual([
      {
        ...{ name: 'output', className: 'wt.part.WTPart', type: 'Unknown', status: -1, message: 'partly' },
        metadata: { page: '2', total: '9' },
        elements: [
          { 'state.state': 'INWORK', tag: [' a ', 'b<&\r'], empty: '', rich: 'one <b x="1">two</b><br/>' },
          {},
        ],
      },
    ]);
  });

  it('goes by namespace, not prefix, and keeps groups of one name', () => {
    expect(
      readGroupXml(collection('<A NAME="g"><x:INSTANCE/></A><B NAME="g"/>', 'x')).groups.map((g) => g.size),
    ).toEqual([1, 0]);
    expect(readGroupXml(' ').size).toBe(0);
  });

  it('writes typed values as exact text', () => {
    const group = new Group('out', [{ n: [1.5, 2n ** 63n], at: new Date(0), ok: true }], { className: 'a.B' });
    expect(writeGroupXml([group])).toContain(
      '<a.B NAME="out" TYPE="Object" STATUS="0">\n<wc:INSTANCE><n>1.5</n><n>9223372036854775808</n>' +
        '<at>1970-01-01T00:00:00.000Z</at><ok>true</ok></wc:INSTANCE>\n</a.B>',
    );
  });

  it('loses no name, value or metadata', () => {
    const unit = fc.constantFrom(...'aB.:|1 <>&"\'\r\n\té😀\u2028', ']]>', 'xmlns', '__proto__', 'wc:Meta');
    const text = fc.string({ unit, maxLength: 4 });
    const metadata = fc.array(fc.tuple(text, fc.option(text)), { maxLength: 2 });
    const attribute = fc.tuple(text, fc.array(fc.option(text), { maxLength: 3 }), metadata);
    const elements = fc.array(fc.tuple(fc.array(attribute, { maxLength: 3 }), metadata), { maxLength: 3 });
    const annotate = (subject, entries) => entries.forEach(([name, value]) => subject.metadata.set(name, value));
    const everything = (group) => [
      group.toJSON(),
      group.elements.map((element) => [element, ...element].map((each) => [...each.metadata])),
    ];
    const property = fc.property(text, text, text, metadata, elements, (name, className, message, own, rows) => {
      const group = new Group(name, [], { className, message });
      annotate(group, own);
      for (const [attributes, entries] of rows) {
        const element = group.add();
        annotate(element, entries);
        for (const [key, values, notes] of attributes) annotate(element.add(key, values).attribute(key), notes);
      }
      expect(everything(readGroupXml(writeGroupXml([group])).at(0))).toEqual(everything(group));
    });
    fc.assert(property, { seed: 4, numRuns: 400 });
  });

  it('names the value that XML cannot carry', () => {
    expect(() => writeGroupXml([new Group('out', [{}, { note: 'a\x01' }])])).toThrow(
      /out\[1\]\.note holds the character U\+0001/,
    );
  });

  it.each([
    [`<!DOCTYPE a [<!ENTITY e "x">]>${collection('')}`, /DTD/],
    [collection('<A NAME="g"><wc:INSTANCE>').slice(0, -16), /not well-formed/],
    ['<html><body>Sign in</body></html>', /its root is <html>/],
    [collection('<A STATUS="fine"/>'), /STATUS/],
    [collection('<a>'.repeat(5000)), /nests deeper/],
  ])('refuses bad input %#', (xml, message) => {
    expect(() => readGroupXml(xml)).toThrow(
      expect.objectContaining({ code: 'INVALID_MESSAGE', message: expect.stringMatching(message) }),
    );
  });
});
