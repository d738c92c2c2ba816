import { readdirSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { readGroupXml } from '../../connector/groups/group-xml.js';
import { axis, compileJava } from '../support/java.js';
import { commandPath, projectRoot, runProcess, startProcess, temporaryFolder } from '../support/processes.js';
import { describeWith } from '../support/requirements.js';
import { labTaskRoot } from './lab-tasks.js';
import { codePoints, DECIMAL, HARD_TEXT, LARGEST_LONG, php, withoutCr, zeep } from './lab.js';
import { soapResults } from './soap-client.js';

const QUERIES = { encoded: '', literal: '&VERSION=1.1', document: '&STYLE=document' };
const STYLES = Object.keys(QUERIES);

/** Every client makes the same calls, and reports their results in this form. */
const EXPECTED = {
  spell: [`[${codePoints(HARD_TEXT)}]`, '[]', 'nil'],
  compose: HARD_TEXT,
  subtract: String(LARGEST_LONG - 1n),
  negate: `-${DECIMAL}`,
  half: [2.5, true],
  invert: true,
  nextDay: Date.parse('2024-02-29T23:59:59.123Z'),
  bracket: [[], ['<a>'], ['<a>', null, '<>', '<a>'], null],
  revise: [null, String(LARGEST_LONG), ['M8', 'bolt'], ['bolt', String(LARGEST_LONG - 1n), ['M8'], null]],
  reserve: ['Server', 'Cannot reserve é<1>'],
  stock: [
    ['sku=A', 'count=2'],
    ['sku=A2', 'bins=x,y'],
  ],
  report: [{ sku: 'é<1>', state: 'new' }],
};

function expectResults(results, differences = {}) {
  const report = readGroupXml(results.report).get('report').toJSON().elements;
  expect({ ...results, report }).toEqual({ ...EXPECTED, ...differences });
}

let url;
const wsdlOf = (style) => `${url}?CLASS=lab.Lab${QUERIES[style]}`;
const peerFile = (...path) => join(projectRoot, 'test', 'peers', ...path);

beforeAll(async () => {
  const server = startProcess(process.execPath, [commandPath('task-server'), `taskRoot=${labTaskRoot()}`, 'port=0']);
  [, url] = await server.waitForOutput(/listening on (\S+)\s/);
});

async function resultsOf(command, script, style) {
  const { code, stdout, stderr } = await runProcess(command, [...script, wsdlOf(style), style, HARD_TEXT]);
  expect({ code, stderr }).toEqual({ code: 0, stderr: '' });
  return JSON.parse(stdout);
}

describeWith(php, "PHP's SoapClient", () => {
  it.each(STYLES)('calls task-server in the %s style', async (style) => {
    // In rpc/literal, PHP writes an empty element for a null parameter.
    const differences = { spell: EXPECTED.spell.with(2, '[]'), bracket: EXPECTED.bracket.with(3, []) };
    expectResults(
      await resultsOf('php', [peerFile('php', 'client.php')], style),
      style === 'literal' ? differences : {},
    );
  });
});

describeWith(zeep, 'zeep', () => {
  it.each(STYLES)('calls task-server in the %s style', async (style) => {
    // zeep reads a nil array as an empty one, and writes an empty item for None in an encoded array.
    const bracket = [[], ['<a>'], ['<a>', style === 'encoded' ? '<>' : null, '<>', '<a>'], []];
    expectResults(await resultsOf('/usr/bin/python3', ['-B', peerFile('zeep', 'task_client.py')], style), { bracket });
  });
});

describeWith(axis.requirements, 'Axis 1.4, through the stubs of WSDL2Java,', () => {
  it.each(STYLES)('calls task-server in the %s style', async (style) => {
    const folder = temporaryFolder();
    const generator = ['-XX:TieredStopAtLevel=1', '-cp', axis.jars.join(delimiter), 'org.apache.axis.wsdl.WSDL2Java'];
    expect(await runProcess('java', [...generator, '-p', 'stubs', '-o', folder, wsdlOf(style)])).toMatchObject({
      code: 0,
    });
    const stubs = readdirSync(join(folder, 'stubs')).map((name) => join(folder, 'stubs', name));
    const java = await compileJava(axis, ['axis/lab/AxisLabClient.java', ...stubs]);
    const results = JSON.parse(await java.run('AxisLabClient', [codePoints(HARD_TEXT).join()]));
    expectResults(results, { spell: EXPECTED.spell.with(0, `[${codePoints(withoutCr(HARD_TEXT))}]`) });
  });
});

describe("the soap library's client", () => {
  it.each(STYLES)('calls task-server in the %s style', async (style) => {
    expectResults(await soapResults(wsdlOf(style), HARD_TEXT));
  });
});
