import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Group } from '../../../connector/groups/index.js';
import { runCall } from '../../../server/context/call-context.js';
import { callerWith, languageWith, create, JS, rows, run, webject } from '../language/support.js';

/** Runs a webject on the groups `a` and `b`. */
function apply(name, params, a, b = [], options = {}) {
  const GROUP_IN = name.endsWith('s') ? ['a', 'b'] : 'a';
  const text = JS + webject(name, { GROUP_IN, GROUP_OUT: 'out', ...params });
  return rows(text, { groups: [new Group('a', a), new Group('b', b)], ...options });
}

const keyed = (...keys) => keys.map((k) => ({ k }));

describe('Create-Group', () => {
  it.each([
    ['a=1:b=2:A=3', { a: ['1', '3'], b: '2' }],
    ['at=12:30:00:url=http://h/p:', { at: '12:30:00', url: 'http://h/p' }],
    [' a = x=y :b=', { a: ' x=y ', b: '' }],
    [`<%= 'a=1:t=9:15' %>:b=2`, { a: '1', t: '9:15', b: '2' }],
    [
      'n=<%= 2n ** 63n %>:list=<%= [1, 2] %>:none=<%= null %>',
      { n: '9223372036854775808', list: ['1', '2'], none: null },
    ],
    ['bean=<%= { x: 1 } %>', { bean: { x: 1 } }],
    [`<%= { n: 1, text: 'a:b=c' } %>`, { n: 1, text: 'a:b=c' }],
    [`<%= 'x=y' %>=1`, { 'x=y': '1' }],
  ])('reads the ELEMENT %s', async (element, row) => {
    expect(await rows(JS + create('g', element))).toEqual([row]);
  });

  it('takes DELIMITER and CLASS, and has defaults', async () => {
    const made = async (params) => (await run(webject('Create-Group', params))).groups.at(0).toJSON();
    expect(await made({ ELEMENT: 'a=1:b=2;;c=&amp;', DELIMITER: ';;', CLASS: 'Part', GROUP_OUT: 'g' })).toMatchObject({
      ...{ name: 'g', className: 'Part', elements: [{ a: '1:b=2', c: '&' }] },
    });
    expect(await made({})).toMatchObject({ name: 'output', className: 'Unknown-Class-Name', elements: [] });
  });
});

describe('Return-Groups', () => {
  it.each([
    [[], ['c']],
    [[['B', 'a']], ['b', 'a']],
    [
      ['a', 'b'],
      ['a', 'b'],
    ],
    [['*'], ['a', 'b', 'c']],
  ])('with %j returns %j', async (calls, names) => {
    const returns = calls.map((GROUP_IN) => webject('Return-Groups', { GROUP_IN }));
    expect((await run(create('a') + create('b') + create('c') + returns.join(''))).groups.names).toEqual(names);
  });
});

describe('Change-Group', () => {
  it('renames attributes all at once, and replaces its input', async () => {
    const change = webject('Change-Group', { GROUP_IN: 'a', RENAME: ["'X'='y'", "'y' = 'new name'"], GROUP_OUT: 'b' });
    const { groups, group } = await run(create('a', 'x=1:y=2:z=3') + change);
    expect([group('a'), groups.get('b').toJSON().elements]).toEqual([undefined, [{ y: '1', 'new name': '2', z: '3' }]]);
  });
});

describe('Sort-Group', () => {
  it.each([
    [{}, ['b', 'B', 'a', '10', '9'], ['10', '9', 'B', 'a', 'b']],
    [{ CASE_IGNORE: 'true' }, ['b', 'B', 'a'], ['a', 'b', 'B']],
    [{ SORTED: 'desc' }, [null, 'a', 'b'], ['b', 'a', null]],
    [{ COMPARISON: 'NUMERIC' }, ['', '10', 9, '-1e1', '.5'], ['-1e1', '.5', 9, '10', '']],
    [{ COMPARISON: 'NUMERIC' }, ['9007199254740993', '9007199254740992'], ['9007199254740992', '9007199254740993']],
  ])('sorts with %j', async (params, before, after) => {
    expect(await apply('Sort-Group', { SORTBY: 'K', ...params }, keyed(...before))).toEqual(keyed(...after));
  });

  it('orders any texts as their code units do', async () => {
    const text = fc.string({ unit: fc.constantFrom(...'\0ab\x7f\x80é語', 'aaaaaa'), maxLength: 5 });
    const property = fc.asyncProperty(text, fc.array(text), async (prefix, endings) => {
      const texts = endings.map((ending) => prefix + ending);
      expect(await apply('Sort-Group', { SORTBY: 'k' }, keyed(...texts))).toEqual(keyed(...texts.toSorted()));
    });
    await fc.assert(property, { seed: 3, numRuns: 300 });
  });

  it('sorts by several keys, each in its own way', async () => {
    const [x, y, z] = [
      { k: 'a', n: 10 },
      { k: 'a', n: 9 },
      { k: 'b', n: 11 },
    ];
    const params = { SORTBY: ['k', 'n'], SORTED: ['ASC', 'DESC'], COMPARISON: ['ALPHA', 'NUMERIC'] };
    expect(await apply('Sort-Group', params, [z, y, x])).toEqual([x, y, z]);
  });

  it('leaves its input alone when the result is changed', async () => {
    const sort = webject('Sort-Group', { GROUP_IN: 'a', GROUP_OUT: 'b', SORTBY: 'k' });
    const { group } = await run(`${JS}${create('a', 'k=2', 'k=1')}${sort}<% getGroup('b').at(0).set('k', 'x') %>`);
    expect(group('a').values('k')).toEqual(['2', '1']);
  });
});

describe('Subset-Group', () => {
  const all = ['Bolt', 'bolt M8', 'Nut', '10', '9', 'a.c', ['x', 'Nut']];
  it.each([
    [{ FILTER: 'k=Bolt' }, ['Bolt']],
    [{ FILTER: "K = 'bolt*'", CASE_IGNORE: 'TRUE' }, ['Bolt', 'bolt M8']],
    [{ FILTER: 'k=*o*t*8' }, ['bolt M8']],
    [{ FILTER: 'k=Nu*ut' }, []],
    [{ FILTER: 'k==*' }, []],
    [{ FILTER: 'k=Nut' }, ['Nut', ['x', 'Nut']]],
    [{ FILTER: 'k=*t*', FILTER_MODE: 'NOMATCH' }, ['10', '9', 'a.c']],
    [{ FILTER: ['k&lt;=10', 'k!=9'] }, ['10']],
    [{ FILTER: `<%= 'k=N*' %>` }, ['Nut', ['x', 'Nut']]],
    [{ FILTER: 'k=^\\d+$', FILTER_TYPE: 'REGEXP' }, ['10', '9']],
    [{ FILTER: `k=<%= '.' %>`, FILTER_TYPE: 'REGEXP' }, ['a.c']],
    [{ FILTER: 'k=<%= /^b/ %>', FILTER_TYPE: 'REGEXP', CASE_IGNORE: 'TRUE' }, ['Bolt', 'bolt M8']],
  ])('filters with %j', async (params, kept) => {
    expect(await apply('Subset-Group', params, keyed(...all))).toEqual(keyed(...kept));
  });

  it.each([
    ['k <> 9', 'no operator <>'],
    ['k=>9', 'no operator =>'],
    ['k===9', 'no operator ==='],
    ['k=9 && j=1', 'one condition'],
    ['k=9 &amp;&amp; j!=1', 'one condition'],
    ["k='a' OR k='b'", 'one condition'],
    [`k=<%= 'a' %> and j>1`, 'one condition'],
  ])('refuses %s, which would pick the wrong elements', async (FILTER, reason) => {
    await expect(apply('Subset-Group', { FILTER }, keyed(...all))).rejects.toThrow(reason);
  });

  it.each([
    ["k='>9'", '>9'],
    ["k='a and b=c'", 'a and b=c'],
    ['k=nuts and bolts', 'nuts and bolts'],
    [`k=<%= '>9 && j=1' %>`, '>9 && j=1'],
  ])('takes the value in %s as it is', async (FILTER, value) => {
    expect(await apply('Subset-Group', { FILTER }, keyed('x', value))).toEqual(keyed(value));
  });
});

describe('webjects on two groups', () => {
  it.each([
    ['Concat-Groups', {}, 'c a a B b c'],
    ['Concat-Groups', { GROUP_IN: ['b', 'a', 'b'], GROUP_OUT: 'b' }, 'b c c a a B b c'],
    ['Merge-Groups', { SORTBY: 'k' }, 'B a a b c c'],
    ['Diff-Groups', { DIFFBY: 'k' }, 'a a B'],
    ['Diff-Groups', { DIFFBY: 'k', CASE_IGNORE: 'TRUE' }, 'a a'],
    ['Intersect-Groups', { INTERSECTBY: 'k' }, 'c'],
    ['Intersect-Groups', {}, 'c'],
    ['Union-Groups', { UNIONBY: 'k' }, 'c a B b'],
    ['XOR-Groups', { XORBY: 'k', SORTED: 'DESC' }, 'b a a B'],
  ])('%s with %j gives %s', async (name, params, keys) => {
    expect(await apply(name, params, keyed('c', 'a', 'a', 'B'), keyed('b', 'c'))).toEqual(keyed(...keys.split(' ')));
  });

  it('match numbers by value, and elements without the key with nothing', async () => {
    const params = { INTERSECTBY: ['k', 'id'], COMPARISON: 'NUMERIC' };
    expect(await apply('Intersect-Groups', params, [{ k: '1.50' }, { k: 15 }, {}], [{ id: 1.5 }, {}])).toEqual(
      keyed('1.50'),
    );
  });
});

describe('Join-Groups', () => {
  const parts = [{ k: 1, name: 'bolt' }, { k: 2, name: 'nut' }, { name: 'loose' }];
  const stock = [
    { k: '1', bin: 'A' },
    { k: 3, bin: 'B' },
    { k: 1, bin: 'C', name: 'screw' },
  ];
  const matched = [
    { k: 1, name: 'bolt', bin: 'A' },
    { k: 1, name: ['bolt', 'screw'], bin: 'C' },
  ];

  it('pairs the elements that match, and loses no value', async () => {
    expect(await apply('Join-Groups', { JOINBY: 'k' }, parts, stock)).toEqual(matched);
    expect(await apply('Join-Groups', { JOINBY: ['k', 'id'] }, parts, [{ id: 2 }])).toEqual([
      { k: 2, name: 'nut', id: 2 },
    ]);
  });

  it('keeps the unmatched of both sides with MAX', async () => {
    expect(await apply('Join-Groups', { JOINBY: 'k', JOIN_TYPE: 'MAX', UNDEFINED: '-' }, parts, stock)).toEqual([
      ...matched,
      { k: 2, name: 'nut', bin: '-' },
      { k: '-', name: 'loose', bin: '-' },
      { k: 3, name: '-', bin: 'B' },
    ]);
  });

  it('refuses a result past the limit before it builds any', async () => {
    const same = (count) => keyed(...Array(count).fill(1));
    const limits = { 'limits.joinSize': 9 };
    expect(await apply('Join-Groups', { JOINBY: 'k' }, same(3), same(3), { limits })).toHaveLength(9);
    await expect(apply('Join-Groups', { JOINBY: 'k' }, same(9000), same(9000))).rejects.toThrow(
      'raise limits.joinSize',
    );
  });
});

describe('Set-Metadata', () => {
  it('sets metadata at each level, and leaves the order of groups', async () => {
    const set = (params) => webject('Set-Metadata', { GROUP_IN: 'a', NAME: 'm', VALUE: 'v', ...params });
    const { group, groups } = await run(
      create('a', 'k=1:x=1', 'k=2:x=1') +
        create('b') +
        set({ NAME: ['m', 'Status', 'message'], VALUE: ['v', '4', 'odd'] }) +
        set({ SCOPE: 'ELEMENT', ELEMENT: '1' }) +
        set({ SCOPE: 'attribute', ELEMENT: 'k=1', ATTRIBUTE: 'X' }),
    );
    expect(group('a').toJSON()).toMatchObject({ status: 4, message: 'odd', metadata: { m: 'v' } });
    const marks = group('a').elements.map((element) =>
      [element, ...element].map((each) => each.metadata.get('m') ?? '-').join(''),
    );
    expect([marks, groups.names]).toEqual([['--v', 'v--'], ['b']]);
  });
});

it.each([
  ['Create-Group', { ELEMENT: 'words' }, 'An ELEMENT is name=value:name=value, not "words".'],
  ['Create-Group', { GROUP_OUT: '@FORM' }, '"@FORM" cannot be stored'],
  ['Create-Group', { GROUP_OUT: ['x', 'y'] }, 'GROUP_OUT takes one value, but has 2.'],
  ['Sort-Group', {}, 'The parameter SORTBY is missing.'],
  ['Sort-Group', { GROUP_IN: 'aa', SORTBY: 'k' }, 'There is no group "aa". The nearest known one is "a".'],
  ['Sort-Group', { SORTBY: 'k', SORTED: 'UP' }, 'SORTED must be one of ASC, DESC, not "UP".'],
  ['Sort-Group', { SORTBY: 'k', COMPARISON: 'NUMERIC' }, 'The "k" of element 0 is "x", which is no number'],
  ['Change-Group', { RENAME: 'k' }, "RENAME is 'old'='new'"],
  ['Subset-Group', { FILTER: 'k=(', FILTER_TYPE: 'REGEXP' }, 'FILTER cannot be used.'],
  ['Subset-Group', { FILTER: `<%= 'k=(a+)+$' %>`, FILTER_TYPE: 'REGEXP' }, 'A FILTER is attribute=pattern'],
  ['Join-Groups', { GROUP_IN: 'a', JOINBY: 'k' }, 'GROUP_IN must name two groups, not 1.'],
  ['Set-Metadata', { NAME: 'm' }, 'Set-Metadata needs a NAME for each VALUE.'],
])('%s refuses %j', async (name, params, message) => {
  await expect(apply(name, params, keyed('x'))).rejects.toThrow(`demo/task.xml:1: ${message}`);
});

describe('an attribute that no element has', () => {
  async function logOf(name, params, b = [{ number: 1, bin: 2 }]) {
    const GROUP_IN = name.endsWith('s') ? ['a', 'b'] : 'a';
    const task = languageWith().compile(`\n${webject(name, { GROUP_IN, ...params })}`, 'demo/task.xml');
    const input = { params: new Map(), groups: [new Group('a', [{}, { number: 1 }]), new Group('b', b)] };
    const lines = [];
    const call = { caller: callerWith(), log: (line) => lines.push(line.replace(/^\[\S+\] /, '')) };
    for (let turn = 0; turn < 2; turn++) await runCall(call, (context) => task.run(input, context));
    return lines;
  }

  it.each([
    ['Sort-Group', { SORTBY: ['number', 'numbr'] }, '"a"'],
    ['Subset-Group', { FILTER: 'numbr=1' }, '"a"'],
    ['Join-Groups', { JOINBY: ['number', 'numbr'] }, '"b"'],
    ['Diff-Groups', { DIFFBY: 'numbr' }, '"a"'],
    ['Merge-Groups', { SORTBY: 'numbr' }, '"a" or "b"'],
  ])('is logged once by %s', async (name, params, groups) => {
    expect(await logOf(name, params)).toEqual([
      `warning: demo/task.xml:2: No element of ${groups} has the attribute "numbr". The nearest known one is "number".`,
    ]);
  });

  it('is not one that a single element has, nor one of an empty group', async () => {
    expect(await logOf('Join-Groups', { JOINBY: 'NUMBER', SORTBY: 'bin' })).toEqual([]);
    expect(await logOf('Join-Groups', { JOINBY: 'number' }, [])).toEqual([]);
  });
});
