import { describe, expect, it } from 'vitest';
import { Group } from '../../../connector/groups/index.js';
import { currentContext } from '../../../server/context/index.js';
import { defineWebject } from '../../../server/webjects/index.js';
import { create, languageWith, run, webject } from '../language/support.js';

describe("the user's own webjects", () => {
  const take = defineWebject(
    { GROUP_IN: 'group', count: 'integer', RATE: 'number?', FROM: ['START', 'END'], LOUD: 'boolean?', LABEL: 'html[]' },
    async ({ GROUP_IN, LABEL, ...rest }, { page, context }) => {
      await new Promise((done) => setTimeout(done));
      page.markup(LABEL.join());
      return new Group('taken', [{ ...rest, size: GROUP_IN.size, same: currentContext() === context }]);
    },
  );
  const call = (params) =>
    run(`${create('g', 'a=<')}\n${webject('take', { GROUP_IN: 'g', ...params })}`, { webjects: { Take: take } });

  it('get typed parameters and the context, and store the group that they return', async () => {
    const { groups, display } = await call({ COUNT: ' 2', RATE: '1e-1', LOUD: 'True', LABEL: '<b>$(g[]a[])' });
    expect(groups.get('taken').at(0).toJSON()).toEqual({
      count: 2,
      RATE: 0.1,
      FROM: 'START',
      LOUD: true,
      size: 1,
      same: true,
    });
    expect(display).toBe('<b>&lt;');
  });

  it.each([
    [{}, 'The parameter count is missing.'],
    [{ COUNT: '1.5' }, 'count must be an integer, not "1.5".'],
    [{ COUNT: 1, LOUD: 'yes' }, 'LOUD must be TRUE or FALSE, not "yes".'],
    [{ CONT: 1 }, 'take has no parameter "CONT". The nearest known one is "count".'],
  ])('refuse %j', async (params, message) => {
    await expect(call(params)).rejects.toThrow(`demo/task.xml:2: ${message}`);
  });

  it('fail with the line of their tag, as does an unknown name that data gave', async () => {
    const webjects = { Fail: defineWebject({}, () => Promise.reject(new Error('down'))) };
    const named = (name) => run('\n<ie:webject name="$(@FORM[]name[])"/>', { webjects, params: { name } });
    await expect(named('Fail')).rejects.toThrow('demo/task.xml:2: down');
    await expect(named('constructor')).rejects.toThrow('demo/task.xml:2: The webject "constructor" is not known.');
  });

  it('are checked when they are registered', () => {
    expect(() => languageWith({ webjects: { A: () => {} } })).toThrow('must be made with defineWebject');
    expect(() => languageWith({ webjects: { A: defineWebject({ X: 'string' }, () => {}) } })).toThrow(
      'unknown type "string"',
    );
  });
});
