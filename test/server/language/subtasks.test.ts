import { describe, expect, it } from 'vitest';
import { Group, GroupCollection } from '../../../connector/groups/index.js';
import { create, JS, page, rows, run, subtask, webject } from './support.js';

describe('ie:task', () => {
  const tasks = {
    'echo.xml': `${JS}<% getGroup('given')?.add({ added: 1 }) %>
      ${create('side', 'outer=$(@FORM[]outer[]):hidden=$(hidden[]a[])')}${create('main', 'x=$(@FORM[]x[*]):n=$(given[META]COUNT[])')}`,
    'module.xml': ({ params }) => ({ groups: new GroupCollection([new Group('m', [{ x: params.get('x') }])]) }),
    'broken.xml': `${JS}\n\n<% null.x %>`,
    'show.xml': '<b>shown</b>',
  };
  const all = webject('Return-Groups', { GROUP_IN: '*' });

  it('passes only its parameters and GROUP_IN, and takes back what the subtask returns', async () => {
    const start = create('given', 'a=1') + create('hidden', 'a=1');
    const call = subtask('echo.xml', { x: ['1', '$(@FORM[]outer[])'], GROUP_IN: 'given' });
    const { groups } = await run(start + call + all, { tasks, params: { outer: '$(hidden[]a[])' } });
    expect([groups.names, groups.get('given').size]).toEqual([['given', 'hidden', 'main'], 1]);
    expect(groups.get('main').at(0).toJSON()).toEqual({ x: '1,$(hidden[]a[])', n: '2' });
    expect(await rows(start + subtask('echo.xml', { GROUP_OUT: 'side' }), { tasks, params: { outer: 1 } })).toEqual([
      { outer: '', hidden: '' },
    ]);
  });

  it('keeps the types of parameters for a module, and shows what a subtask displays', async () => {
    expect(await rows(subtask('module.xml', { x: '$(@FORM[]n[])' }), { tasks, params: { n: 4 } })).toEqual([{ x: 4 }]);
    expect(await page(`[${subtask('show.xml')}]`, { tasks })).toBe('[<b>shown</b>]');
  });

  it.each([
    [subtask('broken.xml'), /^broken\.xml:3: TypeError/],
    [subtask('absent.xml'), /^demo\/task\.xml:2: No task absent\.xml/],
    [
      subtask('echo.xml', { GROUP_OUT: 'mian' }),
      /task\.xml:2: The subtask gave no group "mian". The nearest known one is "main"/,
    ],
  ])('names the place of an error: %#', async (text, message) => {
    await expect(run(`\n${text}`, { tasks })).rejects.toThrow(message);
  });

  const again = subtask('self.xml');
  it.each([
    ['plain', again, 'limits.subtaskDepth'],
    ['in a failure block', `<ie:unit>${again}<ie:failure>${again}</ie:failure></ie:unit>`, 'limits.subtaskDepth'],
    ['swallowed by a scriptlet', `${JS}<% try { %>${again}<% } catch {} %>${again}`, 'limits.subtaskDepth'],
    ['in parallel', `<ie:parallel>${again}${again}${again}</ie:parallel>`, 'limits.activeSubtasks'],
  ])('ends endless recursion: %s', async (_, text, key) => {
    const failure = run(text, { tasks: { 'self.xml': text } });
    await expect(failure).rejects.toMatchObject({ code: 'LIMIT_EXCEEDED', message: expect.stringContaining(key) });
  });

  it('allows recursion up to the limit', async () => {
    const text = `${JS}.<c:if test="$(@FORM[]n[]) > 0">${subtask('self.xml', { n: '<%= getParam("n") - 1 %>' })}</c:if>`;
    const descend = (n) =>
      page(text, { tasks: { 'self.xml': text }, params: { n }, limits: { 'limits.subtaskDepth': 5 } });
    expect(await descend(5)).toBe('......');
    await expect(descend(6)).rejects.toThrow('More than 5 subtasks');
  });

  it('stops calling subtasks once the caller has gone', async () => {
    const text = `${JS}<% for (;;) { %>${subtask('show.xml')}<% } %>`;
    await expect(run(text, { tasks, caller: { signal: AbortSignal.timeout(5) } })).rejects.toMatchObject({
      code: 'ABORTED',
    });
  });
});
