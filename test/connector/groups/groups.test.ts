import { describe, expect, it } from 'vitest';
import { Group, GroupCollection, GroupElement } from '../../../connector/groups/index.js';

describe('groups', () => {
  it.each([[{ number: 'P-1' }], ['P-1'], [null], [[1]], [['P-1']], [[null]], [[['ab', 'cd']]]])(
    'refuse %j as their elements',
    (elements) => {
      expect(() => new Group('parts', elements)).toThrow(expect.objectContaining({ code: 'INVALID_ARGUMENT' }));
    },
  );

  it('are built from plain objects and read without regard to case', () => {
    const group = new Group('parts', [{ Number: 'P-1', tags: ['a', 'b'], mass: 2.5, note: null, gone: undefined }]);
    const [part] = group;
    expect([part.get('NUMBER'), part.getAll('Tags'), part.get('mass'), part.text('mass')]).toEqual([
      'P-1',
      ['a', 'b'],
      2.5,
      '2.5',
    ]);
    expect([part.get('note'), part.text('note'), part.has('note'), part.has('gone')]).toEqual([
      null,
      undefined,
      true,
      false,
    ]);
    expect([...part].map((attribute) => attribute.name)).toEqual(['Number', 'tags', 'mass', 'note']);
    expect(group.values('TAGS')).toEqual(['a', 'b']);
  });

  it.each([3, 200])('add, replace and delete among %i attributes', (count) => {
    const element = new GroupElement(Array.from({ length: count }, (_, index) => [`Name${index}`, index]));
    element.add('NAME1', 'more').set('name2', element.getAll('name2')).add('Last', 1);
    expect([element.delete('NAME0'), element.delete('NAME0')]).toEqual([true, false]);
    expect(element.toJSON()).toMatchObject({ Name1: [1, 'more'], Name2: 2, Last: 1 });
    expect([element.has('name0'), element.get('last'), element.attributes.length]).toEqual([false, 1, count]);
  });

  it('turn into JSON with no value rounded or lost', () => {
    const values = {
      id: 2n ** 63n - 1n,
      at: new Date(0),
      raw: new Uint8Array([1, 2]),
      far: -Infinity,
      bean: { n: [1n] },
    };
    const group = new Group('g', [values], { className: 'a.B', status: 3, message: 'odd', metadata: { page: 1 } });
    expect(JSON.parse(JSON.stringify(new GroupCollection([group])))).toEqual([
      {
        ...{ name: 'g', className: 'a.B', type: 'Object', status: 3, message: 'odd', metadata: { page: 1 } },
        elements: [
          { id: '9223372036854775807', at: '1970-01-01T00:00:00.000Z', raw: 'AQI=', far: '-INF', bean: { n: ['1'] } },
        ],
      },
    ]);
  });

  it('keep __proto__ as data', () => {
    const json = new GroupElement().add('__proto__', { polluted: true }).toJSON();
    expect([Object.keys(json), json.polluted]).toEqual([['__proto__'], undefined]);
  });

  it('are cloned with their metadata, and share nothing with the clone', () => {
    const group = new Group('g', [{ a: 1 }], { metadata: { level: 'group' } });
    group.at(0).metadata.set('level', 'element');
    group.at(0).attribute('a').metadata.set('level', 'attribute');
    const copy = group.clone('h');
    group.at(0).add('a', 2).metadata.delete('LEVEL');
    copy.clone().at(0).add('a', 3);
    expect(group.values('a')).toEqual([1, 2]);
    const levels = [copy, copy.at(0), copy.at(0).attribute('a')].map((each) => each.metadata.get('LEVEL'));
    expect([copy.name, copy.values('a'), levels]).toEqual(['h', [1], ['group', 'element', 'attribute']]);
  });

  it('replace their namesake in a collection', () => {
    const collection = new GroupCollection([new Group('a'), new Group('b')]).set(new Group('A', [{}]));
    expect([collection.names, collection.get('a').size]).toEqual([['b', 'A'], 1]);
  });
});
