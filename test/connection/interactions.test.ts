import { describe, expect, it } from 'vitest';
import { Group, GroupCollection, XmlElement } from '../../connector/index.js';
import { cannedFactory, envelope } from '../support/wire.js';

const IE = 'xmlns:wc="http://www.ptc.com/infoengine/soap/rpc/message/"';
const task = { className: 'org.myOrg.Math', functionName: 'sum' };

async function execute(result, record?) {
  const answer =
    typeof result === 'function' ? result : () => envelope(`<wc:sumResponse ${IE}>${result}</wc:sumResponse>`);
  const { factory, requests } = cannedFactory(answer);
  const interaction = (await factory.getConnection()).createInteraction();
  const value = await interaction.execute(
    task,
    typeof record === 'function' ? record(factory.getRecordFactory()) : record,
  );
  const parameters = XmlElement.parse(requests[0].text).select('soap:Body/*/*');
  return {
    value,
    request: requests[0],
    types: parameters.map(
      (each) => `${each.name} ${each.selectText('@soapenc:arrayType|@xsi:type', { soapenc: 'urn:none' })}`,
    ),
  };
}

describe('a call with no DAO', () => {
  it('lets values type themselves', async () => {
    const record = {
      a: 4,
      b: 2 ** 31,
      c: 1.5,
      d: 5n,
      e: 'x',
      f: true,
      g: new Date(0),
      h: [1, 2.5],
      skipped: undefined,
    };
    const { types, request } = await execute('', record);
    expect(types.join()).toBe(
      'a xsd:int,b xsd:double,c xsd:double,d xsd:long,e xsd:string,f xsd:boolean,g xsd:dateTime,h soapenc:Array',
    );
    expect(request.text).toContain('arrayType="xsd:double[2]"');
    expect(request.target.action).toBe('urn:ie-soap-rpc:org.myOrg.Math!sum');
  });

  it('takes a stated type from the record factory', async () => {
    const { types } = await execute('', (records) =>
      records.createMappedRecord({ a: records.typed('float', 1) }).set('b', '1.10', 'decimal'),
    );
    expect(types).toEqual(['a xsd:float', 'b xsd:decimal']);
    await expect(execute('', (records) => ({ a: records.typed('integr', 1) }))).rejects.toThrow(
      'nearest known one is "integer"',
    );
  });

  it('refuses a name that would be markup', async () => {
    await expect(execute('', { 'a><b': 1 })).rejects.toMatchObject({ code: 'INVALID_VALUE' });
  });

  it.each([
    ['<return xsi:type="xsd:long">9</return>', 9n],
    ['<return>9</return>', '9'],
    ['<return xsi:nil="true"/>', null],
    ['', undefined],
  ])('reads %s by its type', async (xml, value) => expect((await execute(xml)).value).toBe(value));
});

describe('groups', () => {
  const attribute = (name, ...values) => `<Attribute><Name>${name}</Name>${values.join('')}</Attribute>`;

  it('are read in the encoded form', async () => {
    const attributes =
      attribute('state.state', '<Value> A </Value>') +
      attribute('n', '<Value xsi:type="xsd:int">1</Value><Value xsi:nil="true"/>') +
      attribute('list', '<Value enc:arrayType="xsd:string[2]"><i>a</i><i>b</i></Value>');
    const meta =
      attribute('Status', '<Value xsi:type="xsd:int">3</Value>') +
      attribute('Class', '<Value>Part</Value>') +
      attribute('Page', '<Value>2</Value>');
    const { value } = await execute(
      `<return xsi:type="wc:INFOENGINE_GROUP"><Name>parts</Name><Elements><Element><Attributes>${attributes}</Attributes></Element></Elements><Meta>${meta}</Meta></return>`,
    );
    expect(value.toJSON()).toEqual({
      name: 'parts',
      className: 'Part',
      type: 'Object',
      status: 3,
      metadata: { Page: '2' },
      elements: [{ 'state.state': ' A ', n: [1, null], list: ['a', 'b'] }],
    });
  });

  it('survive the encoded form whole', async () => {
    const group = new Group('g', [{ a: ['x', 2n], none: [] }, {}], { status: -1, message: 'm', metadata: { k: 1 } });
    group.at(0).metadata.set('e', 'f');
    group.at(0).attribute('a').metadata.set('unit', 'mm');
    const { value } = await execute((sent) => sent, { return: new GroupCollection([group]) });
    expect(value.toJSON()).toEqual([group.toJSON()]);
    expect([value.at(0).at(0).metadata.get('e'), value.at(0).at(0).attribute('a').metadata.get('unit')]).toEqual([
      'f',
      'mm',
    ]);
  });

  it('are read from group XML, escaped or in CDATA', async () => {
    const xml =
      '<wc:COLLECTION xmlns:wc="http://www.ptc.com/infoengine/1.0"><Part NAME="out" TYPE="Object" STATUS="0"><wc:INSTANCE><a>1</a></wc:INSTANCE></Part></wc:COLLECTION>';
    for (const text of [xml.replaceAll('<', '&lt;'), `<![CDATA[${xml}]]>`]) {
      expect((await execute(`<Collection>${text}</Collection>`)).value.get('out').at(0).get('A')).toBe('1');
    }
  });
});
