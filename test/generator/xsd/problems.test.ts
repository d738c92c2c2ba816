import { describe, expect, it } from 'vitest';
import { definitions, echoWsdl, extension, read, schema, sequence } from '../small-wsdl.js';

const holder = (type) => sequence('T', `<element name="x" type="${type}"/>`);

describe('a slip with one meaning', () => {
  it.each([
    ['type= names an element', `<element name="E" type="int"/>\n${holder('t:E')}`, 'xsd:int', /names an element/],
    ['a name lacks its prefix', `${sequence('U', '')}\n${holder('U')}`, 't:U', /"U" has no prefix.*\{urn:t\}U/],
    ['a built-in type is in the wrong case', `\n${holder('xsd:datetime')}`, 'xsd:dateTime', /xsd:dateTime/],
    ['an array is named as PHP does', `\n${holder('xsd:Array')}`, 'soapenc:Array', /soapenc:Array/],
    ['an object is named as PHP does', `\n${holder('xsd:struct')}`, 'xsd:anyType', /xsd:anyType/],
    ['a boolean is named as PHP does', `\n${holder('xsd:bool')}`, 'xsd:boolean', /xsd:boolean/],
    [
      'an attribute is in the wrong case',
      `\n${holder('int').replace('type=', 'Type=')}`,
      'xsd:int',
      /Type="int" is read as type=/,
    ],
    ['an attribute has a prefix', `\n${holder('int').replace('type=', 'xsd:type=')}`, 'xsd:int', /is read as type=/],
    [
      'an attribute is unknown, once',
      `\n${holder('int" label="X')}\n<element name="E" type="int" label="Y"/>`,
      'xsd:int',
      /no attribute label, so it is ignored/,
    ],
  ])('is accepted with file and line where %s', async (_, declarations, type, warning) => {
    const { types, warnings } = await read(echoWsdl(declarations, { echo: 't:T' }));
    expect(types['t:T'].content[0].type).toBe(type);
    expect(warnings).toEqual([expect.stringMatching(/^a\.wsdl:2: /)]);
    expect(warnings[0]).toMatch(warning);
  });

  it('is accepted where a keyword is in the wrong case', async () => {
    const content = '<element name="x" type="int" form="Qualified" minoccurs="0" maxOccurs="Unbounded"/>';
    const declarations = sequence('T', content, '<attribute name="a" type="int" use="Required"/>');
    const { types, warnings } = await read(echoWsdl(declarations, { echo: 't:T' }));
    expect(types['t:T']).toMatchObject({
      content: [{ element: 't:x', min: 0, max: 'unbounded' }],
      attributes: [{ required: true }],
    });
    expect(warnings).toHaveLength(4);
  });

  it('is accepted where an extension lacks the complexContent around it', async () => {
    const right = sequence('B', '') + extension('T', 't:B', '<element name="x" type="int"/>');
    const { types, warnings } = await read(echoWsdl(right.replace(/<\/?complexContent>/g, ''), { echo: 't:B' }));
    expect(types['t:T']).toEqual({ kind: 'complex', extends: 't:B', content: [{ element: 'x', type: 'xsd:int' }] });
    expect(warnings).toEqual([expect.stringMatching(/^a\.wsdl:1: <extension> stands directly in <complexType>/)]);
  });

  it('is accepted where an import stands directly in types', async () => {
    const { types, warnings } = await read(
      echoWsdl('', { echo: 't:T' }, '\n<xsd:import namespace="urn:t" schemaLocation="b.xsd"/>'),
      { 'b.xsd': schema(holder('int')) },
    );
    expect(Object.keys(types)).toEqual(['t:T']);
    expect(warnings).toEqual([expect.stringMatching(/^a\.wsdl:2: <import> stands directly in <types>/)]);
  });
});

describe('anything else that is broken', () => {
  const doubling = Array.from(
    { length: 40 },
    (_, n) => `<group name="G${n}"><sequence>${`<group ref="t:G${n + 1}"/>`.repeat(2)}</sequence></group>`,
  );
  const chain = Array.from({ length: 5000 }, (_, n) => extension(`D${n}`, `t:D${n + 1}`));

  it.each(
    [
      [
        sequence('Order', '') + holder('t:Ordr'),
        /The type \{urn:t\}Ordr is not declared\. The nearest known one is "Order"/,
      ],
      [holder('xsd:strng'), /nearest known one is "string"/],
      [holder('nope:int'), /The prefix of "nope:int" is not declared/],
      [sequence('T', '<element ref="t:missing"/>'), /The element \{urn:t\}missing is not declared/],
      [sequence('T', '<element name="a b"/>'), /"a b" cannot be a name in XML/],
      [sequence('T', '<element name="a" maxOccurs="many"/>'), /maxOccurs must be a whole number/],
      [sequence('T', '<element name="a" minOccurs="2"/>'), /minOccurs is greater than maxOccurs/],
      [sequence('T', '<element name="a" tpye="int"/>'), /has no type=, but the unknown tpye=/],
      [sequence('T', '<element name="a" type="int" form="yes"/>'), /form must be qualified or unqualified/],
      [sequence('T', '<element ref="t:T"/>'), /is not declared\. That is the name of a type/],
      [sequence('U', '') + holder('mime:U'), /is not declared\. There is \{urn:t\}U/],
      [sequence('T', '<elemnt name="a"/>'), /<elemnt> in <sequence> is not supported/],
      [
        sequence('T', '<element name="a"><alternative type="int"/></element>'),
        /<alternative> in <element> is not supported/,
      ],
      [sequence('T', '', '<attribute name="a" type="t:T"/>'), /needs a simple type/],
      [extension('T', 't:T'), /derives from itself/],
      [extension('T', 't:D0') + chain.join(''), /derive more than 200 deep/],
      [
        `<group name="G"><sequence><group ref="t:G"/></sequence></group>${sequence('T', '<group ref="t:G"/>')}`,
        /holds itself/,
      ],
      [`${doubling.join('')}<group name="G40"/>${sequence('T', '<group ref="t:G0"/>')}`, /uses groups more than/],
      [holder('int') + holder('string'), /declared differently/],
      [
        '<simpleType name="T"><restriction base="int"><enumeration value="1);x("/></restriction></simpleType>',
        /is not a value of xsd:int/,
      ],
    ].map(([declarations, message]) => [message, declarations]),
  )('is an error with file and line: %s', async (message, declarations) => {
    const error = await read(echoWsdl(`\n\n${declarations}`, { echo: 't:T' })).catch((thrown) => thrown);
    expect(error).toMatchObject({ code: 'INVALID_WSDL', file: expect.stringMatching(/a\.wsdl$/), line: 3 });
    expect(error.message).toMatch(message);
  });

  it('leaves out only the operations that it touches, and says why', async () => {
    const declarations = `${sequence('Outer', '<element name="t" type="t:T"/>')}\n${holder('t:Missing')}${sequence('Good', '')}`;
    const wsdl = echoWsdl(declarations, { bad: 't:Outer', good: 't:Good', alsoBad: 't:T' });
    const { operations, types, warnings } = await read(wsdl);
    expect([Object.keys(operations), Object.keys(types)]).toEqual([['good'], ['t:Good']]);
    expect(warnings).toEqual(
      ['bad', 'alsoBad'].map((name) =>
        expect.stringContaining(`The operation ${name} is left out. a.wsdl:2: The type {urn:t}Missing`),
      ),
    );
    await expect(read(wsdl, {}, { operations: 'good,bad' })).rejects.toThrow(/Missing is not declared/);
  });

  it('names a failed import where one of its types is missed', async () => {
    const declarations = `<import namespace="urn:o" schemaLocation="gone.xsd"/><complexType name="T" xmlns:o="urn:o"><attribute name="a" type="o:X"/></complexType>`;
    await expect(read(echoWsdl(declarations, { echo: 't:T' }))).rejects.toThrow(
      /\{urn:o\}X is not declared\. Its import failed: .*gone\.xsd: it does not exist/,
    );
  });

  it('names a failed import that held the bindings, or that states no namespace', async () => {
    await expect(read(definitions('<import location="gone.wsdl"/>'))).rejects.toThrow(
      /a\.wsdl:1: Cannot read .*gone\.wsdl/,
    );
    const wsdl = echoWsdl('<import schemaLocation="gone.xsd"/>', { echo: 'mime:T' });
    await expect(read(wsdl)).rejects.toThrow(/Its import failed: .*gone\.xsd/);
  });

  it('is not a copy of a declaration', async () => {
    expect((await read(echoWsdl(holder('int'), { echo: 't:T' }, schema(holder('xsd:int'))))).warnings).toEqual([]);
  });
});
