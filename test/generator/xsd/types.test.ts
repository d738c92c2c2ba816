import { describe, expect, it } from 'vitest';
import { echoWsdl, extension, read, schema, sequence } from '../small-wsdl.js';

async function typesOf(declarations: string) {
  const { types, warnings } = await read(echoWsdl(declarations));
  expect(warnings).toEqual([]);
  return types;
}

const restriction = (name, base, facets) =>
  `<simpleType name="${name}"><restriction base="${base}">${facets}</restriction></simpleType>`;
const array = (name, body) =>
  `<complexType name="${name}"><complexContent><restriction base="enc:Array">${body}</restriction></complexContent></complexType>`;
const arrayType = (text) => `<attribute ref="enc:arrayType" w:arrayType="${text}"/>`;

describe('simple types', () => {
  it('flattens a chain of restrictions', async () => {
    const types = await typesOf(
      restriction(
        'A',
        'int',
        '<minInclusive value="1"/><maxInclusive value="9"/><pattern value="a"/><pattern value="b"/>',
      ) + restriction('B', 't:A', '<maxInclusive value=" 5 "/><pattern value="c"/>'),
    );
    expect(types['t:B']).toEqual({
      kind: 'simple',
      base: 'xsd:int',
      minInclusive: '1',
      maxInclusive: '5',
      patterns: ['a|b', 'c'],
    });
  });

  it('keeps the spaces of a string value, and expands a QName', async () => {
    const types = await typesOf(
      restriction('S', 'string', '<enumeration value=" a "/>') +
        restriction('Q', 'QName', '<enumeration value="t:x"/>'),
    );
    expect([types['t:S'].enumeration, types['t:Q'].enumeration]).toEqual([[' a '], ['{urn:t}x']]);
  });

  it('reads lists, unions and their restrictions', async () => {
    const types = await typesOf(`<simpleType name="L"><list itemType="int"/></simpleType>
      <simpleType name="U"><union memberTypes="int  date"><simpleType><restriction base="token"/></simpleType></union></simpleType>
      ${restriction('Pair', 't:L', '<length value="2"/>')}${restriction('Few', 't:U', '<enumeration value="1"/>')}`);
    expect(types['t:Pair']).toEqual({ kind: 'list', item: 'xsd:int', length: 2 });
    expect(types['t:U']).toEqual({ kind: 'union', members: ['xsd:int', 'xsd:date', 't:U/member'] });
    expect(types['t:Few']).toEqual({ kind: 'simple', base: 'xsd:string', enumeration: ['1'] });
  });
});

describe('complex types', () => {
  it('resolves references to elements, groups and attribute groups in place', async () => {
    const types = await typesOf(`<element name="note" type="string" nillable="1" default="none"/>
      <group name="G"><choice><element name="a" type="int"/><any namespace="##other"/></choice></group>
      <attribute name="unit" type="string" fixed="kg"/>
      <attributeGroup name="AG"><attribute ref="t:unit" use="required"/><attribute ref="xml:lang"/><anyAttribute/></attributeGroup>
      ${sequence('T', '<element ref="t:note" minOccurs="0"/><group ref="t:G" maxOccurs="3"/><element name="gone" maxOccurs="0"/>', '<attributeGroup ref="t:AG"/>')}`);
    expect(types['t:T']).toEqual({
      kind: 'complex',
      content: [
        { element: 't:note', type: 'xsd:string', nillable: true, default: 'none', min: 0 },
        { sequence: [{ choice: [{ element: 'a', type: 'xsd:int' }, { any: '##other' }] }], max: 3 },
      ],
      attributes: [
        { attribute: 't:unit', type: 'xsd:string', required: true, fixed: 'kg' },
        { attribute: 'xml:lang', type: 'xsd:string' },
      ],
      anyAttribute: true,
    });
  });

  it('makes a substitution group the choice of its concrete members, at any depth', async () => {
    const types = await typesOf(`<element name="head" type="string" abstract="true"/>
      <element name="a" substitutionGroup="t:head"/><element name="b" type="token" substitutionGroup="t:a"/>
      ${sequence('T', '<element ref="t:head"/>')}`);
    expect(types['t:T'].content).toEqual([
      {
        choice: [
          { element: 't:a', type: 'xsd:string' },
          { element: 't:b', type: 'xsd:token' },
        ],
      },
    ]);
  });

  it('lets a restriction inherit attributes, less the prohibited, and narrow simple content', async () => {
    const types = await typesOf(`<complexType name="A"><simpleContent><extension base="int">
        <attribute name="kept" type="int"/><attribute name="dropped"/></extension></simpleContent></complexType>
      <complexType name="B"><simpleContent><restriction base="t:A">
        <maxInclusive value="5"/><attribute name="dropped" use="prohibited"/></restriction></simpleContent></complexType>`);
    expect(types['t:B']).toEqual({
      kind: 'complex',
      restricts: 't:A',
      value: 't:B/value',
      attributes: [{ attribute: 'kept', type: 'xsd:int' }],
    });
    expect(types['t:B/value']).toEqual({ kind: 'simple', base: 'xsd:int', maxInclusive: '5' });
  });

  it('declares a recursive type once, also through a group', async () => {
    const types = await typesOf(`<group name="G"><sequence><element name="next" minOccurs="0">
      <complexType><group ref="t:G"/></complexType></element></sequence></group>${sequence('T', '<group ref="t:G"/>')}`);
    expect(Object.keys(types)).toEqual(['t:G/next', 't:T']);
    expect(types['t:G/next'].content).toEqual([{ element: 'next', type: 't:G/next', min: 0 }]);
  });

  it('makes an ArrayOf type an array only where nothing else is lost', async () => {
    const item = '<element name="i" type="int" maxOccurs="unbounded"/>';
    const types = await typesOf(
      sequence('ArrayOfA', item) +
        sequence('ArrayOfB', item, '<attribute name="n"/>') +
        sequence('ArrayOfC', item) +
        extension('D', 't:ArrayOfC') +
        sequence('List', item),
    );
    expect(Object.keys(types).filter((key) => types[key].kind === 'arrayOf')).toEqual(['t:ArrayOfA']);
  });

  it('reads a .NET DataSet as XML', async () => {
    const types = await typesOf(sequence('DataSet', '<element ref="xsd:schema"/><any/>'));
    expect(types['t:DataSet'].content).toEqual([{ element: 'xsd:schema', type: 'xml:Element' }, { any: '##any' }]);
  });

  it('knows attachments, maps and the encoding without an import', async () => {
    const types = await typesOf(
      `<import namespace="http://www.w3.org/2005/05/xmlmime" schemaLocation="http://www.w3.org/2005/05/xmlmime"/>` +
        sequence(
          'T',
          `<element name="a" type="base64Binary" xmime:expectedContentTypes="image/*"/>
        <element name="b" type="xmime:base64Binary"/>
        <element name="c" type="s:swaRef" xmlns:s="http://ws-i.org/profiles/basic/1.1/xsd"/>
        <element name="d" type="a:Map" xmlns:a="http://xml.apache.org/xml-soap"/>
        <element name="e" type="e:long" xmlns:e="http://www.w3.org/2003/05/soap-encoding"/>`,
        ),
    );
    expect(types['t:T'].content.map(({ type, nillable }) => (nillable ? `${type}?` : type))).toEqual([
      'mime:binary',
      'mime:base64Binary',
      'mime:swaRef',
      'apache:Map',
      'xsd:long?',
    ]);
  });
});

describe('encoded arrays', () => {
  it.each([
    [arrayType('xsd:int[]'), { item: 'xsd:int' }],
    [arrayType('enc:string[3,4]'), { item: 'xsd:string', dimensions: 2, nillable: true }],
    ['<sequence><element name="item" type="date" maxOccurs="unbounded"/></sequence>', { item: 'xsd:date' }],
    [
      '<attribute ref="enc:itemType" w:itemType="int"/><attribute ref="enc:arraySize" w:arraySize="* 2"/>',
      { item: 'xsd:int', dimensions: 2 },
    ],
    ['', { item: 'xsd:anyType' }],
  ])('reads %s', async (body, expected) => {
    expect((await typesOf(array('A', body)))['t:A']).toEqual({ kind: 'array', ...expected });
  });

  it('takes the last brackets as the outer array', async () => {
    expect(await typesOf(array('A', arrayType('xsd:int[,][]')))).toEqual({
      't:A': { kind: 'array', item: 't:A/item' },
      't:A/item': { kind: 'array', item: 'xsd:int', dimensions: 2 },
    });
  });
});

describe('several schemas', () => {
  it('follows cyclic imports, and gives a chameleon the namespace of each includer', async () => {
    const common = schema(
      sequence('Box', '<xsd:element name="id" type="Id"/>').replace(/<(\/?)(complexType|sequence)/g, '<$1xsd:$2') +
        '<xsd:simpleType name="Id"><xsd:restriction base="xsd:int"/></xsd:simpleType>',
      'elementFormDefault="qualified"',
    )
      .replace('<schema xmlns', '<xsd:schema xmlns:xsd')
      .replace('</schema', '</xsd:schema');
    const {
      types,
      schema: result,
      warnings,
    } = await read(
      echoWsdl(
        '<include schemaLocation="sub\\common.xsd"/><import namespace="urn:other" schemaLocation="sub/other.xsd"/>',
      ),
      {
        'sub/common.xsd': common,
        'sub/other.xsd': schema(
          '<include schemaLocation="common.xsd"/><import namespace="urn:third" schemaLocation="../third.xsd"/>',
          'targetNamespace="urn:other"',
        ),
        'third.xsd': schema(
          '<import namespace="urn:other" schemaLocation="sub/other.xsd"/>',
          'targetNamespace="urn:third"',
        ),
      },
    );
    expect(warnings).toEqual([]);
    expect(result.namespaces).toEqual({ other: 'urn:other', t: 'urn:t' });
    expect(types['t:Box'].content).toEqual([{ element: 't:id', type: 't:Id' }]);
    expect(types['other:Box'].content).toEqual([{ element: 'other:id', type: 'other:Id' }]);
  });

  it('puts a redefinition in the place of its original', async () => {
    const group = (body) => `<group name="G"><sequence>${body}</sequence></group>`;
    const redefinitions =
      extension('T', 't:T', '<element name="b" type="t:N"/>') +
      restriction('N', 't:N', '<maxInclusive value="5"/>') +
      group('<group ref="t:G"/><element name="h" type="int"/>');
    const original =
      sequence('T', '<group ref="t:G"/>') +
      restriction('N', 'int', '<minInclusive value="1"/>') +
      group('<element name="g" type="int"/>');
    const { types } = await read(echoWsdl(`<redefine schemaLocation="b.xsd">${redefinitions}</redefine>`), {
      'b.xsd': schema(original, 'targetNamespace="urn:t" xmlns:t="urn:t"'),
    });
    expect(Object.keys(types)).toEqual(['t:N', 't:T']);
    expect(types['t:N']).toEqual({ kind: 'simple', base: 'xsd:int', minInclusive: '1', maxInclusive: '5' });
    expect(types['t:T'].content.map(({ element }) => element)).toEqual(['g', 'h', 'b']);
  });

  it('reads the drafts of XML Schema', async () => {
    const old = `<schema xmlns="http://www.w3.org/1999/XMLSchema" targetNamespace="urn:t">
      <complexType name="T"><element name="at" type="timeInstant" nullable="true" maxOccurs="*"/></complexType>
      <complexType name="U" base="t:T" derivedBy="extension"><element name="x" type="ur-type"/></complexType></schema>`;
    expect((await read(echoWsdl('', undefined, old))).types).toEqual({
      't:T': { kind: 'complex', content: [{ element: 'at', type: 'xsd:dateTime', nillable: true, max: 'unbounded' }] },
      't:U': { kind: 'complex', extends: 't:T', content: [{ element: 'x', type: 'xsd:anyType' }] },
    });
  });
});
