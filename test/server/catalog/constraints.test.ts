import { beforeAll, describe, expect, it } from 'vitest';
import { moduleTask, soapComment } from '../../support/task-roots.js';
import { serveRoot } from '../served-root.js';

const day = (text) => new Date(`${text}Z`);
/** Type, condition, values that pass, values that breach. */
const CASES = [
  ['int', '>10', [11], [10]],
  ['int', '>=10', [10], [9]],
  ['double', '<0.5', [0.49, -Infinity], [0.5, NaN]],
  ['java.math.BigDecimal', '<=20.002', ['20.0020', '-30', '.5'], ['20.00200000000000000001', '100']],
  ['long', '[0..9007199254740992]', [0n, 9007199254740992n], [-1n, 9007199254740993n]],
  ['int', '(0..10)', [1, 9], [0, 10]],
  ['int', '(0..10]', [10], [0]],
  ['int', '[..100)', [-5, 99], [100]],
  ['int', '[0..]', [0], [-1]],
  [
    'dateTime',
    '[2030-01-12 00:00:00..2030-02-12 00:00:00]',
    [day('2030-01-12T00:00'), null],
    [day('2030-02-12T00:00:00.001')],
  ],
  ['dateTime', '&#33;=2030-02-12 00:00:00', [day('2030-02-11T00:00')], [day('2030-02-12T00:00')]],
  ['string', '[b..d]', ['b', 'cz'], ['a', 'da']],
  ['boolean', '=true', [true], [false]],
  ['java.math.BigDecimal', '[10.01,10.02]', ['10.010'], ['10.03']],
  ['string', '[MAJOR,CRITICAL]', ['MAJOR'], ['major', '']],
  ['string', 'SET', [''], [null]],
  ['string', 'NOT_SET', [null], ['']],
  ['string', 'EQUALS(a)', ['a'], ['b']],
  ['string', 'NOT_EQUALS(a)', ['b'], ['a']],
  ['string', 'BEGINSWITH(PN)', ['PN1'], ['1PN']],
  ['string', 'NOT_BEGINSWITH(PN)', ['1PN'], ['PN1']],
  ['string', 'ENDSWITH(0)', ['10'], ['01']],
  ['string', 'NOT_ENDSWITH(0)', ['01'], ['10']],
  ['string', 'CONTAINS(.*)', ['a.*b'], ['ab']],
  ['string', 'NOT_CONTAINS(x)', ['ab'], ['axb']],
  ['string', 'LENGTH(1..2)', ['a', '🔩🔩'], ['', 'abc']],
  ['int[]', '>0', [[], [1, 2]], [[1, 0]]],
].map((each, index) => [...each, `c${index}`]);

const OK = 'export default () => true';
const COLOURS = `let asked = 0;
export const state = { failing: false, reset() {} };
export default async ({ parameter, reset }) => {
  state.reset = reset;
  if (state.failing) throw new Error('The paint shop is closed.');
  return [parameter, 'shade' + ++asked, { name: 'lead', selectable: false }];
};`;

let served;
beforeAll(async () => {
  const tasks = CASES.map(([type, condition, , , method]) =>
    moduleTask(`k/${method}`, [`@param ${type} value {constraint:${condition}}`, '@return boolean'], OK),
  );
  served = await serveRoot({
    ...Object.assign({}, ...tasks),
    'k/Line.bean': '@field int quantity {constraint:>0}\n@field string part {constraint:SET}\n@field k.Line[] lines',
    ...moduleTask('k/order', ['@param k.Line order', '@return boolean'], OK),
    'lists/colours.js': COLOURS,
    ...moduleTask('k/paint', ['@param string colour {enumeration:lists/colours red}', '@return boolean'], OK),
    ...moduleTask(
      'k/reset',
      ['@param boolean failing'],
      `import { state } from '../lists/colours.js';
      export default ({ failing }) => { state.failing = failing; state.reset(); }`,
    ),
    ...moduleTask('k/orphan', ['@param string x {enumeration:../outside}'], OK),
    'k/outer.xml': `${soapComment('@param string n')}<ie:task uri="c0.xml"><ie:param name="VALUE" data="$(@FORM[]n[])"/></ie:task>`,
  });
});

describe('a constraint', () => {
  it.each(CASES)('%s %s', async (_type, condition, passing, breaching, method) => {
    for (const value of passing) expect(await served.call(`k!${method}`, [value])).toBe(true);
    for (const value of breaching) {
      const fault = await served.call(`k!${method}`, [value]).catch((error) => error);
      expect(fault.faultCode).toBe('Client');
      expect(fault.message).toMatch(/^The parameter value/);
      expect(fault.message).toContain(`breaks the condition ${condition.replace('&#33;', '!')}: `);
    }
  });

  it('names the path within beans, and ends in a bean that holds itself', async () => {
    const order = { part: 'a', lines: [{ part: 'b' }, { part: 'c', quantity: 0 }] };
    await expect(served.call('k!order', [order])).rejects.toThrow('order.lines[1].quantity breaks the condition >0');
    await expect(served.call('k!order', [{}])).rejects.toThrow('order.part breaks the condition SET');
    const ring = { part: 'a', lines: [] };
    ring.lines.push(ring);
    expect(await served.call('k!order', [ring])).toBe(true);
  });

  it('holds over plain HTTP, for subtasks, and against a name in another case', async () => {
    const response = await served.plain('k/c0.xml?VALUE=3');
    expect([response.status, await response.text()]).toEqual([
      400,
      'The parameter value breaks the condition >10: it is "3".\n',
    ]);
    await expect(served.call('k!outer', ['3'])).rejects.toThrow('breaks the condition >10');
    expect((await served.call('k!outer', ['11'])).at(0).values('return')).toEqual(['true']);
    await expect(served.execute('k!c0', { value: 11, Value: 3 })).rejects.toMatchObject({ faultCode: 'Client' });
  });
});

describe('an enumeration', () => {
  it('is asked for once, and again after each reset', async () => {
    const paint = (colour) => served.call('k!paint', [colour]);
    expect(await Promise.all([paint('red'), paint('shade1'), paint(null)])).toEqual([true, true, true]);
    await expect(paint('lead')).rejects.toMatchObject({ faultCode: 'Client' });
    await expect(paint('shade2')).rejects.toThrow(
      'The parameter colour breaks the condition {enumeration:lists/colours red}: "shade2" is not among its values. The nearest known one is "shade1".',
    );
    await served.call('k!reset', [false]);
    expect(await paint('shade2')).toBe(true);
    served.server.resetEnumerations();
    expect(await paint('shade3')).toBe(true);

    await served.call('k!reset', [true]);
    await expect(paint('red')).rejects.toMatchObject({
      faultCode: 'Server',
      message: expect.stringContaining('shop is closed'),
    });
    await served.call('k!reset', [false]);
    expect(await paint('red')).toBe(true);
  });

  it('needs its provider in the task root', async () => {
    await expect(served.call('k!orphan', ['x'])).rejects.toThrow('k/orphan.xml:2: The enumeration has no provider.');
  });
});
