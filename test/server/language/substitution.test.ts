import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Group } from '../../../connector/groups/index.js';
import { compileSelection } from '../../../server/language/index.js';
import { defineWebject } from '../../../server/webjects/index.js';
import { create, JS, rows, run, webject } from './support.js';

const people = () =>
  new Group('people', [{ name: 'Ann', tel: [1, 2] }, { name: 'Bo, Jr', tel: 3 }, { name: 'Cy' }], {
    ...{ status: 2, message: 'cut', metadata: { page: 7 } },
  });

/** The values that one parameter with these attributes gives. */
async function valuesOf(attributes, options = {}) {
  let seen;
  const webjects = { See: defineWebject({ X: 'value[]' }, ({ X }) => void (seen = X)) };
  const text = `${JS}<ie:webject name="See"><ie:param name="x" ${attributes}/></ie:webject>`;
  await run(text, { groups: [people()], webjects, ...options });
  return seen;
}

describe('substitution', () => {
  it.each([
    ['$(people[0]name[0])', 'Ann'],
    ['${PEOPLE[1]NAME[]}', 'Bo, Jr'],
    ['$(people[N]name)', 'Cy'],
    ['$(people[]name[])', 'AnnBo, JrCy'],
    ['$(people[*]name[])', 'Ann;Bo, Jr;Cy'],
    ['$(people[*]tel[*])', '1,2;3'],
    ['$(people[0]tel[])', '12'],
    ['$(people[0]tel[1])', 2],
    ['$(people[tel=2]name[])', 'Ann'],
    ['$(people[name=$(@FORM[]who[])]tel[])', 3],
    ['$(people[<%= 1 + 1 %>]name[])', 'Cy'],
    ['$(people[META]COUNT[])/$(people[meta]status[])/$(people[META]NAME[])', '3/2/people'],
    ['$(people[META]TYPE[])/$(people[META]MESSAGE[])/$(people[META]page[])', 'Object/cut/7'],
    ['[$(people[9]name[])$(people[0]age[])$(nobody[]name[])]', '[]'],
    ['$(people)', 'people'],
    ["$5 $('a[b]') &#36;(people[0]name[])", "$5 $('a[b]') $(people[0]name[])"],
  ])('%s gives %j', async (data, value) => {
    expect(await valuesOf(`data="${data}"`, { params: { who: 'Bo, Jr' } })).toEqual([value]);
  });

  it.each([
    ['data="$(people[*]tel[*])" elementSeparator="|" valueSeparator="+"', ['1+2|3']],
    ['data="n=$(people[9]name[])" default="none"', ['n=none']],
    ['data="<%= null %>" default="$(people[0]name[])"', ['Ann']],
    ['data="$(people[0]name[])" default="none"', ['Ann']],
    ['data="a,b,,c" delim=","', ['a', 'b', 'c']],
    ['data="$(people[1]name[])" delim=","', ['Bo', ' Jr']],
    ['data="x,$(people[1]name[])" delim=","', ['x', 'Bo, Jr']],
    ['data="$(people[*]name[])" elementSeparator="," delim=","', ['Ann', 'Bo, Jr', 'Cy']],
    ['data="$(people[0]tel[*])" delim=","', [1, 2]],
    [`data="<%= [1n, 'b'] %>"`, [1n, 'b']],
  ])('%s gives its values', async (attributes, values) => {
    expect(await valuesOf(attributes)).toEqual(values);
  });

  it('reads groups just before the webject runs', async () => {
    const text = `${JS}<ie:webject name="Create-Group"><ie:param name="ELEMENT" data="a=$(g[]a[])"/><% addGroup('g', [{ a: 'late' }]) %></ie:webject>`;
    expect(await rows(text)).toEqual([{ a: 'late' }]);
  });

  it('gives @SERVER and @COOKIE, with no secret and no forged user', async () => {
    const headers = { authorization: 'Basic x', cookie: 'a=1; b="x=y"', 'auth-user': 'root', 'user-agent': 'me' };
    const { group } = await run('', { caller: { headers, locale: 'de-CH' }, user: 'ada' });
    expect(group('@server').at(0).toJSON()).toEqual({ 'auth-user': 'ada', locale: 'de-CH', 'user-agent': 'me' });
    expect(group('@COOKIE').at(0).toJSON()).toEqual({ a: '1', b: 'x=y' });
  });

  it('takes no keyword from data', async () => {
    const text = `\n${create('g', 'a=$(people[$(@FORM[]i[])]name[])')}`;
    await expect(run(text, { groups: [people()], params: { i: '*' } })).rejects.toThrow('task.xml:2: "*" is no index');
  });

  it('never evaluates, substitutes, decodes or splits request data', async () => {
    const unit = fc.constantFrom(
      ...':=,;*\'" \r\0',
      '$(@FORM[]secret[])',
      '${x}',
      '$[a]',
      '<%= 1 %>',
      '&amp;',
      ':admin=true',
    );
    const text = `${JS}${create('first', `a=$(@FORM[]x[]):b=<%= getParam('x') %>`)}
      ${create('second', 'a=$(first[]a[]):b=$(first[*]b[*]):c=-$(@FORM[]x[]):<%= getParam("x") %>')}`;
    const property = fc.asyncProperty(fc.string({ unit, minLength: 1 }), async (x) => {
      expect(await rows(text, { params: { x, secret: 'LEAK' } })).toEqual([{ a: x, b: x, c: `-${x}:${x}` }]);
    });
    await fc.assert(property, { seed: 8, numRuns: 200 });
    const whole = `${JS}${create('g', `<%= 'a=' + getParam('x') %>`)}`;
    expect(await rows(whole, { params: { x: '$(@FORM[]secret[])', secret: 'LEAK' } })).toEqual([
      { a: '$(@FORM[]secret[])' },
    ]);
  });
});

describe('@return', () => {
  it('picks exact values at each level, also from a group that is not returned', async () => {
    const result = await run(create('last', 'a=1') + webject('Return-Groups', { GROUP_IN: 'last' }), {
      groups: [people()],
    });
    const pick = (expression) => compileSelection(expression)(result);
    expect(pick('$(people[]tel[])').values).toEqual([1, 2, 3]);
    expect(pick('$(people[*]tel[*])').text()).toBe('1,2;3');
    expect(pick('$(people)').group.size).toBe(3);
    expect(pick('$(people[N])').elements.map((element) => element.toJSON())).toEqual([{ name: 'Cy' }]);
    expect(pick('${people[0]tel}').attributes.map(({ values }) => values)).toEqual([[1, 2]]);
    expect(pick('$(none[]a[])')).toMatchObject({ group: undefined, values: [] });
  });

  it.each(['output', '$(a[]b[]) $(c)', '$(a[x]b[])', ''])('refuses %j', (expression) => {
    expect(() => compileSelection(expression)).toThrow(expect.objectContaining({ code: 'INVALID_TASK' }));
  });
});
