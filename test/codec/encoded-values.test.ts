import { describe, expect, it } from 'vitest';
import { cannedFactory, echoOf, encodedArray, envelope, struct } from '../support/wire.js';

const encoded = { encoded: true };
const nodes =
  struct('Node', 'name:string?! n:int? next:t:Node?! other:t:Node? list:t:Nodes?') + encodedArray('Nodes', 't:Node[]');

describe('references', () => {
  it('resolves forward, shared, primitive and in-array ones', async () => {
    const { read } = await echoOf('t:Node', nodes, encoded);
    const value = await read(
      '<v href="#a"/>',
      '<multiRef id="n" xsi:type="xsd:int">7</multiRef><multiRef id="a"><n href="#n"/><next href="#b"/>' +
        '<list enc:arrayType="t:Node[2]"><i href="#b"/><i href="#nil"/></list></multiRef>' +
        '<multiRef id="b"><n href="#n"/></multiRef><multiRef id="nil" xsi:nil="true"/>',
    );
    expect(value).toEqual({ n: 7, next: { n: 7 }, list: [{ n: 7 }, null] });
    expect(value.list[0]).toBe(value.next);
  });

  it('resolves those to an inline id, cycles included', async () => {
    const value = await (
      await echoOf('t:Node', nodes, encoded)
    ).read('<v id="r1"><next id="r2"><next href="#r1"/></next><other href="#r2"/></v>');
    expect(value.next.next).toBe(value);
    expect(value.other).toBe(value.next);
  });

  it('finds the response after independent elements', async () => {
    const { readReply } = await echoOf('xsd:int', '', encoded);
    expect(
      await readReply(envelope('<x id="a" enc:root="0">4</x><t:echoResponse><v href="#a"/></t:echoResponse>')),
    ).toBe(4);
  });

  it.each([false, true])('sends a cycle as references (SOAP 1.2: %s)', async (soap12) => {
    const node = { n: 1, list: [] };
    node.next = { n: 2, next: node };
    node.list.push(node, node.next);
    const value = await (await echoOf('t:Node', nodes, { encoded: true, soap12 })).echo(node);
    expect([value.next.n, value.next.next === value, value.list[1] === value.next]).toEqual([2, true, true]);
  });

  it.each([
    ['<v><next href="#gone"/></v>', '', 'v.next refers to the id "gone"'],
    ['<v href="#a"/>', '<m id="a" href="#b"/><m id="b" href="#a"/>', 'leads to no value'],
  ])('refuses %s', async (xml, after, message) => {
    await expect((await echoOf('t:Node', nodes, encoded)).read(xml, after)).rejects.toThrow(message);
  });
});

describe('encoded arrays', () => {
  const arrayOf = (arrayType, options = {}) => echoOf('t:A', encodedArray('A', arrayType), { ...encoded, ...options });

  it('are sent with arrayType and typed items', async () => {
    expect(await (await arrayOf('xsd:string[]')).write(['a', null])).toBe(
      '<v xsi:type="soapenc:Array" soapenc:arrayType="xsd:string[2]"><item xsi:type="xsd:string">a</item><item xsi:nil="true"/></v>',
    );
    expect(await (await arrayOf('xsd:int[,]', { soap12: true })).write([[1, 2, 3]])).toContain(
      'soapenc:itemType="xsd:int" soapenc:arraySize="1 3"',
    );
    expect(await (await arrayOf('xsd:int[][]')).write([[1]])).toContain('soapenc:arrayType="xsd:int[][1]"');
  });

  it.each([
    ['xsd:int[]', []],
    ['xsd:int[]', [1]],
    ['xsd:int[][]', [[1], [], [2, 3]]],
    [
      'xsd:int[,]',
      [
        [1, 2, 3],
        [4, 5, 6],
      ],
    ],
    ['xsd:int[,]', [[], []]],
    ['xsd:anyType[]', [1, 'a', [true]]],
  ])('keep %s %j in both versions of SOAP', async (arrayType, value) => {
    for (const soap12 of [false, true]) expect(await (await arrayOf(arrayType, { soap12 })).echo(value)).toEqual(value);
  });

  it.each([
    ['xsd:int[]', '<v enc:arrayType="xsd:int[4]" enc:offset="[1]"><i>1</i><i>2</i></v>', [null, 1, 2, null]],
    [
      'xsd:int[]',
      '<v enc:arrayType="xsd:int[3]"><i enc:position="[2]">1</i><i enc:position="[0]">2</i></v>',
      [2, null, 1],
    ],
    ['xsd:int[]', '<v enc:arrayType="xsd:int[3]"><i enc:position="[0]">1</i></v>', [1, null, null]],
    [
      'xsd:int[,]',
      '<v enc:arrayType="xsd:int[2,2]"><i enc:position="[1,0]">1</i></v>',
      [
        [null, null],
        [1, null],
      ],
    ],
    ['xsd:int[]', '<v enc:arrayType="xsd:int[]"><i>1</i></v>', [1]],
    ['xsd:int[]', '<v enc:arrayType="xsd:int[0]" enc:offset="[0]"/>', []],
    ['xsd:anyType[]', '<v enc:arrayType="xsd:long[1]"><i>1</i></v>', [1n]],
    ['xsd:anyType[]', '<v enc:arrayType="xsd:anyType[1]"><enc:int>1</enc:int></v>', [1]],
  ])('read %s from %s', async (arrayType, xml, value) => {
    expect(await (await arrayOf(arrayType)).read(xml)).toEqual(value);
  });

  it('refuse ragged rows, a null int, and an item outside the array', async () => {
    await expect((await arrayOf('xsd:int[,]')).write([[1], [2, 3]])).rejects.toMatchObject({ path: 'v[1]' });
    const { write, read } = await arrayOf('xsd:int[]');
    await expect(write([1, null])).rejects.toMatchObject({ path: 'v[1]' });
    await expect(read('<v enc:arrayType="xsd:int[1]"><i enc:position="[1]">1</i></v>')).rejects.toThrow(
      'outside its declared size',
    );
  });
});

describe('encoded parts', () => {
  it("are not taken for SOAP 1.2's rpc:result", async () => {
    const { service } = await echoOf('xsd:int', '', { encoded: true, soap12: true });
    service.operations.echo.output = {
      ...service.operations.echo.output,
      parts: [{ name: 'result', type: 'xsd:int' }],
    };
    const pointer = '<r:result xmlns:r="http://www.w3.org/2003/05/soap-rpc">result</r:result>';
    const { factory } = cannedFactory(() => envelope(`<t:r>${pointer}<result>9</result></t:r>`, { soap12: true }));
    expect(await (await factory.getConnection()).call(service, 'echo', [1])).toBe(9);
  });

  it("carry Apache's Map", async () => {
    const { echo, read } = await echoOf('ap:Map', '', encoded);
    const map = new Map([
      ['__proto__', 1],
      [2, null],
      ['m', new Map([['a', [1.5]]])],
    ]);
    expect(await echo(map)).toEqual(map);
    expect(await read('<v><item><key>k</key><value>untyped</value></item></v>')).toEqual(new Map([['k', 'untyped']]));
  });

  it('take a plain object for anyType, which a literal part does not', async () => {
    const { write } = await echoOf('enc:Struct', '', { encoded: true });
    expect(await write({ id: 7 })).toMatch(/^<v[^>]*><id xsi:type="xsd:int">7<\/id><\/v>$/);
    await expect((await echoOf('xsd:anyType')).write({ id: 7 })).rejects.toThrow('an object with $type');
  });

  it('may be null, unless they are numbers', async () => {
    expect(await (await echoOf('xsd:string', '', encoded)).echo(null)).toBeNull();
    await expect((await echoOf('xsd:int', '', encoded)).write(null)).rejects.toThrow('cannot be null');
    await expect((await echoOf('xsd:int', '', encoded)).read('')).rejects.toThrow('v is required');
  });

  it.each(['<echoReturn>9</echoReturn>', '<s-gensym3>9</s-gensym3>', '<added>x</added><v>9</v>'])(
    'give the result of %s',
    async (xml) => {
      expect(await (await echoOf('xsd:int', '', encoded)).read(xml)).toBe(9);
    },
  );
});
