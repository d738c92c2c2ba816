import { describe, expect, it } from 'vitest';
import { create, JS, page, rows, run, webject } from './support.js';

const fail = (CLASS, MESSAGE = 'failed') => webject('Throw-Exception', { CLASS, MESSAGE });

describe('ie:unit', () => {
  const unit = (body, success = '') =>
    `${JS}<ie:unit><ie:failure>any</ie:failure><ie:success>S${success}</ie:success>B${body}
    <ie:failure exception="a.b.Busy">busy</ie:failure><ie:failure exception="TypeError">type</ie:failure>
    <ie:init><% const name = 'I' %><%= name %></ie:init></ie:unit>!`.replace(/\n */g, '');

  it.each([
    ['', 'IBS!'],
    [`${fail('a.b.Busy')}never`, 'IBbusy!'],
    ['<% null.x %>', 'IBtype!'],
    [fail('a.b.Other'), 'IBany!'],
  ])('runs init, body, then success or the fitting failure: %#', async (body, output) => {
    expect(await page(unit(body))).toBe(output);
  });

  it('lets through an error in success, and one that no block names', async () => {
    await expect(run(unit('', fail('a.b.Busy', 'late')))).rejects.toThrow('late');
    await expect(run(`<ie:unit>${fail('X', 'odd')}<ie:failure exception="Y"/></ie:unit>`)).rejects.toThrow('odd');
  });

  it('registers the exception in @SERVER', async () => {
    const report = create('g', 'class=$(@SERVER[]exception-class[]):text=$(@SERVER[]exception-message[])');
    expect(
      await rows(`<ie:unit>${fail('a.B', 'x:y=z')}<ie:failure exception="B">${report}</ie:failure></ie:unit>`),
    ).toEqual([{ class: 'a.B', text: 'x:y=z' }]);
  });
});

describe('loops', () => {
  const letters = create('letters', 'a=x,y', 'a=z');

  it('ie:forEach runs once for each element, also within a webject', async () => {
    const loop = (body) => `<ie:forEach groupIn="letters" groupOut="one">${body}</ie:forEach>`;
    expect(await page(`${letters}${loop('[<ie:getValue name="a"/>]')}<ie:getValue name="a" groupIn="letters"/>`)).toBe(
      '[x,y][z]x,y',
    );
    const inner = `<ie:webject name="Create-Group">${loop('<ie:param name="ELEMENT" data="b=$(one[]a[])"/>')}</ie:webject>`;
    expect(await rows(letters + inner)).toEqual([{ b: 'x,y' }, { b: 'z' }]);
    await expect(run(`\n${loop('')}`)).rejects.toThrow('task.xml:2: There is no group "letters".');
  });

  it.each([
    ['a, b', '$(item)', ['a', 'b']],
    ['$(letters[*]a[*])', '${item}', ['x,y', 'z']],
    ['<%= new Set([1, 2]) %>', '<%= item * 2 %>', ['2', '4']],
    ['$(letters)', '$(item[]a[])', ['x,y', 'z']],
    ['<%= [{ a: 1 }] %>', '$(item[]a[])', ['1']],
    ['$(none[*]a[*])', '$(item)', []],
  ])('c:forEach goes through %s', async (list, value, values) => {
    const loop = `<c:forEach var="item" list="${list}"><ie:param name="ELEMENT" data="v=${value}"/></c:forEach>`;
    expect(await rows(`${JS}${letters}<ie:webject name="Create-Group">${loop}</ie:webject>`)).toEqual(
      values.map((v) => ({ v })),
    );
  });

  it('restores a variable after an inner loop of the same name', async () => {
    const text = `<c:forEach var="class" list="1,2"><c:forEach var="class" list="9"/><c:if test="\${class == 2}">two</c:if></c:forEach>`;
    expect(await page(text)).toBe('two');
  });
});

describe('conditions', () => {
  const params = { n: 10, name: "x' || 'a' == 'a", big: 9007199254740993n, no: false };

  it.each([
    ['$(@FORM[]n[]) > 9', true],
    ['${@FORM[]n[]} &lt;= 9', false],
    ['${@FORM[]n[] >= 10}', true],
    ['$(@FORM[]n[])==10.0 &amp;&amp; b > a', true],
    ['1 == 1 || 1 == 2 && 1 == 3', true],
    ['(1 == 1 || 1 == 2) && 1 != 1', false],
    ['$(@FORM[]big[]) == 9007199254740992', false],
    ['-2 < -1.5', true],
    ["'$(@FORM[]name[])' == 'a'", false],
    ['$(@FORM[]name[]) == a', false],
    ["$(@FORM[]missing[]) == ''", true],
    ['$(@FORM[]no[]) || $(@FORM[]missing[])', false],
    ['!$(@FORM[]no[])', true],
    ['<%= getParam("n") % 2 === 0 %>', true],
  ])('%s is %s', async (test, holds) => {
    expect(await page(`${JS}is<c:if test="${test}"> so</c:if>`, { params })).toBe(holds ? 'is so' : 'is');
  });

  it.each([
    [1, 'small'],
    [5, 'medium'],
    [50, 'large'],
  ])('c:choose takes one branch for %i', async (n, word) => {
    const text = `<c:choose> <c:when test="$(@FORM[]n[]) < 2">small</c:when> <c:when test="$(@FORM[]n[]) < 9">medium</c:when>
      <c:otherwise>large</c:otherwise> </c:choose>`;
    expect(await page(text, { params: { n } })).toBe(word);
  });
});

describe('ie:parallel', () => {
  it('runs children side by side on their own groups, and merges in their order', async () => {
    const text = `${JS}${create('start', 'a=1')}<% let open; const gate = new Promise((resolve) => (open = resolve)); %>
      <ie:parallel>
        <ie:unit><% await gate; addGroup('first', [{ saw: getGroup('second')?.size ?? 'none', a: getGroup('start').values('a') }]) %>1</ie:unit>
        <ie:unit><% getGroup('start').add({ a: 2 }) %>${create('second', 'b=1')}<% open() %>2</ie:unit>
        ${webject('Set-Metadata', { GROUP_IN: 'start', NAME: 'seen', VALUE: 'yes' })}
      </ie:parallel>${webject('Return-Groups', { GROUP_IN: '*' })}`;
    const { groups, display } = await run(text);
    expect([groups.names, display]).toEqual([['start', 'first', 'second'], '12']);
    expect(groups.get('first').at(0).toJSON()).toEqual({ saw: 'none', a: '1' });
    expect([groups.get('start').size, groups.get('start').metadata.get('seen')]).toEqual([1, 'yes']);
  });

  it('starts a branch for each turn of a loop', async () => {
    const text = `${JS}<ie:parallel><% for (const n of [1, 2]) { %>${create('g<%= n %>', 'a=1')}<% } %></ie:parallel>`;
    expect((await run(text + webject('Return-Groups', { GROUP_IN: '*' }))).groups.names).toEqual(['g1', 'g2']);
  });

  it('waits for every child before it fails with the first error', async () => {
    const log = [];
    const text = `${JS}<ie:parallel><ie:unit>\n<% null.x %></ie:unit>${fail('B')}
      <ie:unit><% await new Promise((done) => setTimeout(done, 20)); context.log('slow') %></ie:unit></ie:parallel>`;
    await expect(run(text, { log: (line) => log.push(line) })).rejects.toThrow('task.xml:2: TypeError');
    expect(log).toHaveLength(1);
  });
});
