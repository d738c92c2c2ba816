import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { runCall } from '../../../server/context/call-context.js';
import { temporaryFolder } from '../../support/processes.js';
import { callerWith, create, JS, languageWith, page, rows, run } from './support.js';

describe('scriptlets', () => {
  it('get typed parameters, groups and the context, and may wait', async () => {
    const text = `${JS}${create('old', 'a=1')}<%
      await new Promise((done) => setTimeout(done));
      const a = getGroup('OLD').at(0).get('a');
      removeGroup('old');
      addGroup('new', [{ a, id: twice(getParam('ID')), all: getParams('n'), none: getParams('x').length, by: context.user }]);
      %><%! const twice = (n) => n * 2n; %>`;
    const result = await run(text, { params: { id: 21n, n: [1, 2] }, user: 'ada' });
    expect(result.group('old')).toBeUndefined();
    expect([...result.groups.at(0).at(0)].map(({ values }) => values)).toEqual([['1'], [42n], [1, 2], [0], ['ada']]);
  });

  it('may enclose tags, declare a name that is given to them, and return early', async () => {
    const text = `${JS}<% const out = getParam('n'); if (out > 1) { %>${create('g', 'size=big')}<% } %>
      <% else { %>${create('g', 'size=small')}<% return; } %>${create('g', 'size=late')}`;
    expect(await rows(text, { params: { n: 1 } })).toEqual([{ size: 'small' }]);
    expect(await rows(text, { params: { n: 2 } })).toEqual([{ size: 'late' }]);
  });

  it('load modules from beside the task', async () => {
    const taskRoot = temporaryFolder();
    writeFileSync(join(taskRoot, 'rate.cjs'), 'module.exports = 7;');
    expect(await page(`${JS}<%= require('../rate.cjs') %>`, { taskRoot })).toBe('7');
  });

  it("write the author's text as it is, and data escaped", async () => {
    const text = `${JS}\n${create('g', 'a=$(@FORM[]x[])')}\n<p>$(g[]a[]) <%= getParam('x') %> <ie:getValue name="A"/><% out.print('<'); out.markup('<hr>') %>`;
    expect(await page(text, { params: { x: `<i a="'">&` } })).toBe(
      '\n<p>$(g[]a[]) &lt;i a=&quot;&#39;&quot;&gt;&amp; &lt;i a=&quot;&#39;&quot;&gt;&amp;&lt;<hr>',
    );
  });

  it('share no variable between runs', async () => {
    const task = languageWith().compile(`${JS}<% var n = getParam('n'); await null; %><%= n %>`, 'a.xml');
    const call = (n) =>
      runCall({ caller: callerWith() }, (context) => task.run({ params: new Map([['n', [n]]]) }, context));
    expect((await Promise.all([1, 2].map(call))).map(({ display }) => display)).toEqual(['1', '2']);
    await expect(run(`${JS}<% leaked = 1 %>`)).rejects.toThrow('leaked is not defined');
  });

  it.each([
    ['<%\n// "\u2028 "a"\nnull.x %>', 'demo/task.xml:4: TypeError: Cannot read'],
    ['<% await null;\n\nthrow new Error("no") %>', 'demo/task.xml:4: no'],
    [`${create('g', 'a=1')}\n\n<% throw 'text' %>`, 'demo/task.xml:4: text'],
    [
      '<ie:webject name="Create-Group">\n<ie:param name="ELEMENT"\ndata="<%= missing %>"/></ie:webject>',
      'demo/task.xml:4: ReferenceError',
    ],
    ['<% const loop = () => loop();\nloop() %>', 'demo/task.xml:2: RangeError'],
    ['\n\n<% addGroup({}) %>', 'demo/task.xml:4: Only a Group'],
  ])("fail with the task's file and line: %#", async (text, message) => {
    await expect(run(`${JS}\n${text}`)).rejects.toMatchObject({
      code: 'TASK_FAILED',
      message: expect.stringContaining(message),
    });
  });

  it("have the task's lines in their stack", async () => {
    const { cause } = await run(`${JS}<% const fail = () => null.x %>\n${create('g', 'a=<%= fail() %>')}`).catch(
      (error) => error,
    );
    expect(cause.stack.match(/task\.xml:[\d:]+/g)).toEqual(['task.xml:1', 'task.xml:2']);
  });

  it('send a fault as it is', async () => {
    const text = `${JS}<% throw new SoapFault('Too late.', { faultCode: 'Client' }) %>`;
    await expect(run(text)).rejects.toMatchObject({ message: 'Too late.', faultCode: 'Client' });
  });
});
