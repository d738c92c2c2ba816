import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, it } from 'vitest';
import { TypedValue, XmlElement } from '../../connector/index.js';
import { folderWith } from '../generator/small-wsdl.js';
import { complex, echoOf, elements, extension, schema, struct } from '../support/wire.js';

describe('objects', () => {
  it('keeps absent, nil and empty apart, also for a derived string', async () => {
    const types =
      struct('T', 'a:t:S?! b:t:S?! c:t:S?! d:t:E?') +
      complex('E', '') +
      '<simpleType name="S"><restriction base="string"/></simpleType>';
    const { echo, write, read } = await echoOf('t:T', types);
    expect(await write({ b: null, c: '', d: {} })).toBe('<v><b xsi:nil="true"/><c></c><d></d></v>');
    expect(await echo({ a: undefined, b: null, c: '', d: {} })).toStrictEqual({ b: null, c: '', d: {} });
    expect(await read('<v><a xsi:nil="1"/><b xsi:nil="false"/></v>')).toStrictEqual({ a: null, b: '' });
  });

  it('writes a long array whole and in order, and names a wrong item by its index', async () => {
    const { write } = await echoOf('t:T', struct('T', 'n:int*'));
    const n = Array.from({ length: 5000 }, (_, index) => index);
    expect(await write({ n })).toBe(`<v>${n.map((each) => `<n>${each}</n>`).join('')}</v>`);
    await expect(write({ n: n.with(4321, 'x') })).rejects.toThrow('n[4321]');
  });

  it("asks for $type where it is given a subtype's field", async () => {
    const { write } = await echoOf('t:A', struct('A', 'z:int') + extension('B', 't:A', 'y:int'));
    await expect(write({ z: 1, y: 2 })).rejects.toThrow('a subtype, such as "B": name that in $type');
  });

  it('writes in schema order, through any depth of extension', async () => {
    const { write } = await echoOf(
      't:C',
      struct('A', 'z:int') + extension('B', 't:A', 'y:int') + extension('C', 't:B', 'x:int'),
    );
    expect(await write({ x: 3, y: 2, z: 1 })).toBe('<v><z>1</z><y>2</y><x>3</x></v>');
  });

  it.each([
    ['an element', `<sequence>${elements('n:int*')}</sequence>`],
    ['a ref', '<sequence><element ref="t:n" minOccurs="0" maxOccurs="9"/></sequence>'],
    ['a group', '<sequence><group ref="t:G" minOccurs="0" maxOccurs="unbounded"/></sequence>'],
    ['a sequence', `<sequence minOccurs="0" maxOccurs="unbounded">${elements('n:int')}</sequence>`],
  ])('gives an array for 0, 1 and 2 of %s', async (_, content) => {
    const types = `${complex('T', content)}<element name="n" type="int"/><group name="G"><sequence>${elements('n:int')}</sequence></group>`;
    const { echo } = await echoOf('t:T', types);
    expect(await echo({})).toEqual({ n: [] });
    for (const n of [[], [1], [1, 2]]) expect(await echo({ n })).toEqual({ n });
  });

  it('makes a named ArrayOf type the array itself', async () => {
    const { echo, write } = await echoOf('t:ArrayOfInt', struct('ArrayOfInt', 'int:int*!'));
    expect(await write([1, null])).toBe('<v><int>1</int><int xsi:nil="true"/></v>');
    for (const items of [[], [1], [1, null]]) expect(await echo(items)).toEqual(items);
  });

  const order = struct('Order', 'id:int items:t:Item+') + struct('Item', 'price:decimal note:string?');
  it.each([
    [{ items: [{ price: '1' }] }, 'v.id', 'is required'],
    [{ id: 1, items: [] }, 'v.items', 'at least 1 item'],
    [{ id: 1, items: { price: '1' } }, 'v.items', 'must be an array, not an object'],
    [{ id: 1, items: [{ price: '1' }, { price: 2 }] }, 'v.items[1].price', 'not a number'],
    [{ id: 1, items: [{ price: '1', nota: '' }] }, 'v.items[0].nota', 'The nearest known one is "note"'],
    [{ id: 1, items: [{ price: '1', note: null }] }, 'v.items[0].note', 'not nillable'],
    [{ id: 1, items: [new Map()] }, 'v.items[0]', 'not an instance of Map'],
    [[], 'v', 'must be an object, not an array'],
  ])('refuses %j at its path', async (value, path, message) => {
    const error = await (await echoOf('t:Order', order)).write(value).catch((thrown) => thrown);
    expect(error).toMatchObject({ code: 'INVALID_VALUE', path, message: expect.stringContaining(message) });
  });

  it('tolerates added and reordered elements, and names a value that does not fit', async () => {
    const { read } = await echoOf('t:Order', order);
    const items =
      '<items><price>1</price></items><new><id>x</id></new><o:id>x</o:id><id>7</id><items><price>2</price></items>';
    expect(await read(`<v>${items}</v>`)).toEqual({ id: 7, items: [{ price: '1' }, { price: '2' }] });
    await expect(read(`<v>${items.replace('>2<', '>two<')}</v>`)).rejects.toMatchObject({ path: 'v.items[1].price' });
    await expect(read('<v><id>1</id><id>2</id></v>')).rejects.toThrow('v.id occurs more than once');
    await expect(read('<v>text</v>')).rejects.toThrow('must hold elements');
  });

  it('qualifies children as their own schemas say', async () => {
    const types =
      schema(
        `<import namespace="urn:other"/>${complex('T', `<sequence>${elements('own:o:U')}<element ref="o:global"/></sequence>`)}`,
        'targetNamespace="urn:t" elementFormDefault="qualified"',
      ) + schema(`${struct('U', 'plain:int')}<element name="global" type="int"/>`, 'targetNamespace="urn:other"');
    expect(await (await echoOf('t:T', types)).write({ own: { plain: 1 }, global: 2 })).toBe(
      '<v><t:own><plain>1</plain></t:own><o:global>2</o:global></v>',
    );
  });

  it("writes a chameleon's elements in the namespace of the schema that includes it", async () => {
    const folder = folderWith({ 'c.xsd': schema(struct('T', 'a:int'), 'elementFormDefault="qualified"') });
    const { write } = await echoOf('t:T', `<include schemaLocation="${pathToFileURL(join(folder, 'c.xsd'))}"/>`);
    expect(await write({ a: 1 })).toBe('<v><t:a>1</t:a></v>');
  });

  it('treats __proto__ and constructor as data', async () => {
    const { echo } = await echoOf(
      't:T',
      struct('T', '__proto__:t:P? constructor:int* toString:int?') + struct('P', 'polluted:int'),
    );
    expect(Object.entries(await echo({}))).toEqual([['constructor', []]]);
    const read = await echo(JSON.parse('{"__proto__":{"polluted":1},"constructor":[1,2],"toString":3}'));
    expect(JSON.stringify(read)).toBe('{"__proto__":{"polluted":1},"constructor":[1,2],"toString":3}');
    expect(Object.getPrototypeOf(read)).toBe(Object.prototype);
  });

  it('refuses a literal value that holds itself', async () => {
    const node = {};
    node.next = node;
    await expect((await echoOf('t:T', struct('T', 'next:t:T?'))).write(node)).rejects.toThrow('holds itself');
  });

  it('applies defaults and fixed values', async () => {
    const content =
      '<sequence><element name="d" type="int" default="5"/><element name="f" type="string" fixed="F"/></sequence>' +
      '<attribute name="unit" type="string" default="mm"/><attribute name="d" type="int" fixed="2" use="required"/>';
    const { write, read } = await echoOf('t:T', complex('T', content));
    expect(await write({ d: 1 })).toBe('<v d="2"><d>1</d><f>F</f></v>');
    expect(await read('<v><d/><f/></v>')).toEqual({ d: 5, f: 'F', unit: 'mm', dAttribute: 2 });
    await expect(write({ d: 1, f: 'G' })).rejects.toMatchObject({ path: 'v.f' });
  });
});

describe('subtypes', () => {
  const types = `<complexType name="Shape" abstract="true"><sequence>${elements('id:int')}</sequence></complexType>${extension('Circle', 't:Shape', 'r:int')}${extension('Ring', 't:Circle', 'hole:int')}`;

  it('are sent and narrowed through xsi:type', async () => {
    const { echo, write, read } = await echoOf('t:Circle', types);
    expect(await write({ $type: 'Ring', id: 1, r: 2, hole: 3 })).toMatch(/^<v xsi:type="t:Ring">/);
    expect(await echo({ $type: 'Ring', id: 1, r: 2, hole: 3 })).toEqual({ $type: 'Ring', id: 1, r: 2, hole: 3 });
    expect(await echo({ id: 1, r: 2 })).toEqual({ $type: 'Circle', id: 1, r: 2 });
    expect(await read('<v xsi:type="t:Newer"><id>1</id><r>2</r><x/></v>')).toEqual({ $type: 'Circle', id: 1, r: 2 });
  });

  it('of one local name are told apart by namespace', async () => {
    const twins =
      schema(struct('Base', 'a:int') + extension('Twin', 't:Base', 'b:int') + extension('Only', 't:Base', 'c:int')) +
      schema(extension('Twin', 't:Base', 'd:int'), 'targetNamespace="urn:other"');
    const { echo } = await echoOf('t:Base', twins);
    for (const value of [
      { $type: '{urn:t}Twin', a: 1, b: 2 },
      { $type: '{urn:other}Twin', a: 1, d: 2 },
      { $type: 'Only', a: 1, c: 2 },
    ]) {
      expect(await echo(value)).toEqual(value);
    }
  });

  it('must be named where the declared type is abstract', async () => {
    const { write } = await echoOf('t:Shape', types);
    await expect(write({ id: 1 })).rejects.toThrow(
      'v.$type is required, since the declared type is abstract. It may be "Circle", "Ring"',
    );
    await expect(write({ $type: 'Shape', id: 1 })).rejects.toMatchObject({ path: 'v.$type' });
  });

  it('stand in through substitution groups', async () => {
    const group =
      '<element name="pet" type="string" abstract="true"/><element name="cat" substitutionGroup="t:pet"/><element name="dog" substitutionGroup="t:pet"/>';
    const { echo, write } = await echoOf('t:T', group + complex('T', '<sequence><element ref="t:pet"/></sequence>'));
    expect(await write({ dog: 'Rex' })).toBe('<v><t:dog>Rex</t:dog></v>');
    expect(await echo({ cat: 'Tom' })).toEqual({ cat: 'Tom' });
  });
});

describe('choices', () => {
  it('keep every branch, nested and with sequences', async () => {
    const content = `<choice>${elements('a:int')}<sequence>${elements('b:int')}<choice>${elements('c:int d:int+')}</choice></sequence><sequence>${elements('e:int b:int')}</sequence></choice>`;
    const { echo, write } = await echoOf('t:T', complex('T', content));
    for (const value of [{ a: 1 }, { b: 1, c: 2 }, { b: 1, d: [2] }, { e: 1, b: 2 }])
      expect(await echo(value)).toEqual(value);
    expect(await write({ b: 2, e: 1 })).toBe('<v><e>1</e><b>2</b></v>');
    await expect(write({ a: 1, b: 2 })).rejects.toThrow('has a and b, which belong to different branches');
    await expect(write({})).rejects.toThrow('must have one of a, b, c, d, e');
    await expect(write({ e: 1 })).rejects.toThrow('v.b is required');
  });

  it('that repeat are $items, in document order and checked', async () => {
    const content = `<sequence><choice minOccurs="0" maxOccurs="unbounded">${elements('a:int')}<sequence>${elements('k:string w:int')}</sequence></choice>${elements('mid:int')}<choice maxOccurs="2">${elements('x:int y:int')}</choice></sequence>`;
    const { echo, write } = await echoOf('t:T', complex('T', content));
    const value = { $items: [{ k: 'a' }, { w: 1 }, { a: 2 }, { a: 3 }, { y: 4 }], mid: 0 };
    expect(await write(value)).toBe('<v><k>a</k><w>1</w><a>2</a><a>3</a><mid>0</mid><y>4</y></v>');
    expect(await echo(value)).toEqual(value);
    await expect(write({ mid: 0, $items: [{ k: 'a' }, { x: 1 }] })).rejects.toMatchObject({ path: 'v.$items' });
    await expect(write({ mid: 0, $items: [{ x: 1 }, { x: 1 }, { x: 1 }] })).rejects.toMatchObject({
      path: 'v.$items[2]',
    });
    await expect(write({ mid: 0, $items: [{ x: 'one' }] })).rejects.toMatchObject({ path: 'v.$items[0].x' });
  });

  it('keep mixed text in its place', async () => {
    const { echo } = await echoOf(
      't:T',
      `<complexType name="T" mixed="true"><sequence>${elements('b:string*')}</sequence></complexType>`,
    );
    const value = { $items: [' a & ', { b: 'x' }, { b: 'y' }, '\n'] };
    expect(await echo(value, 3)).toEqual(value);
  });
});

describe('open content', () => {
  it('goes back unchanged through wildcards', async () => {
    const { read, echo } = await echoOf(
      't:T',
      complex(
        'T',
        `<sequence>${elements('a:int')}<any namespace="##other" minOccurs="0" maxOccurs="unbounded"/></sequence><anyAttribute/>`,
      ),
    );
    const first = await read(
      '<v o:k="1" plain="2"><a>1</a><o:a xsi:nil="true"/><x xmlns="urn:x" ref="o:thing"><y xmlns=""> 1 </y></x></v>',
    );
    const { $any, ...rest } = await echo(first);
    expect(rest).toEqual({ a: 1, $attributes: { '{urn:other}k': '1', plain: '2' } });
    expect($any).toEqual(first.$any);
    expect(String($any[1])).toContain('xmlns:o="urn:other"');
    expect($any[1].selectText('y')).toBe(' 1 ');
  });

  it('cannot add markup through an attribute name', async () => {
    const { write } = await echoOf('t:T', complex('T', '<anyAttribute/>'));
    for (const name of ['a="1" b', 'xmlns', 'x:y'])
      await expect(write({ $attributes: { [name]: '' } })).rejects.toThrow('not a name');
  });

  it('decodes anyType by xsi:type where that is known', async () => {
    const { echo, read, write } = await echoOf('xsd:anyType', struct('Known', 'n:long'));
    for (const value of [
      's',
      5,
      5.5,
      5n,
      true,
      new Date(0),
      { $type: 'Known', n: 1n },
      [1, 'a'],
      new Map([['k', 1]]),
    ]) {
      expect(await echo(value)).toEqual(value);
    }
    expect(await write(new TypedValue('decimal', '1.50'))).toBe('<v xsi:type="xsd:decimal">1.50</v>');
    const unknown = await read('<v xsi:type="o:Unknown"><n>1</n></v>');
    expect(unknown).toBeInstanceOf(XmlElement);
    expect(await echo(unknown)).toEqual(unknown);
    await expect(write({ n: 1 })).rejects.toThrow('an object with $type');
  });
});
