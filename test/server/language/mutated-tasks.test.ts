import fc from 'fast-check';
import { expect, it } from 'vitest';
import { ConnectorError } from '../../../connector/errors/connector-error.js';
import { writeGroupXml } from '../../../connector/groups/index.js';
import { create, JS, run, subtask, webject } from './support.js';

const two = { GROUP_IN: ['a', 'b'], GROUP_OUT: 'c' };
const groups = create('a', 'k=1:v=$(@FORM[]x[*])', 'k=2:v=&lt;') + create('b', 'k=2:w=${a[k=2]v[0]}');
const TASKS = [
  `${JS}\n<!-- note -->\n<% const sum = getParams('x').length %>\n${create('out', 'sum=<%= sum %>')}<p><%= sum %></p>`,
  `${groups}\n${webject('Join-Groups', { ...two, JOINBY: 'k', JOIN_TYPE: 'MAX', SORTBY: 'k', COMPARISON: 'NUMERIC' })}
   ${webject('Subset-Group', { GROUP_IN: 'c', FILTER: 'k=^[12]$', FILTER_TYPE: 'REGEXP' })}${webject('XOR-Groups', two)}
   ${webject('Display-Object', { BORDER: 1, ATTRIBUTE: ['k', '$[v]'], START: 0 })}`,
  `${groups}<ie:unit><ie:init>i</ie:init><ie:parallel>${subtask('self.xml', { GROUP_IN: 'a' })}</ie:parallel>
   <ie:failure exception="E">${webject('Throw-Exception', { BUNDLE: 'a.B', KEY: 1 })}</ie:failure></ie:unit>`,
  `${groups}<c:forEach var="i" list="1,2"><c:choose><c:when test="($(i) < 2 && 'a' != b) || !$(a[N]k[])">
   <ie:getValue name="k"/></c:when><c:otherwise><ie:forEach groupIn="a" groupOut="e">
   ${webject('Change-Group', { GROUP_IN: 'e', RENAME: "'k'='j'" })}</ie:forEach></c:otherwise></c:choose></c:forEach>`,
];

const SNIPPETS = [
  ...'<>/"\'=:$()[]{}*\\\n\0\ud800',
  '<%',
  '%>',
  '<%=',
  '<!--',
  '$(',
  '${',
  '&#x110000;',
  '</ie:unit>',
  '__proto__',
];

it('gives a value or a ConnectorError for any damaged task', async () => {
  const position = fc.noBias(fc.nat(9999));
  const insertion = fc.oneof(fc.constantFrom('', ...SNIPPETS), fc.tuple(position, fc.nat(80)));
  const edits = fc.array(fc.tuple(position, fc.nat(6), insertion), { minLength: 1, maxLength: 3 });
  const outcomes = new Set();
  const property = fc.asyncProperty(fc.constantFrom(...TASKS), edits, async (original, changes) => {
    let text = original;
    const at = (share) => Math.floor((share / 10_000) * text.length);
    for (const [share, length, inserted] of changes) {
      const added = Array.isArray(inserted) ? text.substr(at(inserted[0]), inserted[1]) : inserted;
      text = text.slice(0, at(share)) + added + text.slice(at(share) + length);
    }
    try {
      const options = { params: { x: [1, 'a'] }, tasks: { 'self.xml': text }, limits: { 'limits.subtaskDepth': 3 } };
      writeGroupXml((await run(text, options)).groups);
      outcomes.add('value');
    } catch (error) {
      expect(error).toBeInstanceOf(ConnectorError);
      // Only a scriptlet may throw an error of JavaScript's own.
      if (!text.includes('<%')) expect(error.message).not.toMatch(/TypeError|RangeError|ReferenceError|JavaScript/);
      outcomes.add(error.code);
    }
  });
  await fc.assert(property, { seed: 7, numRuns: Number(process.env.PROPERTY_RUNS ?? 1500) });
  expect([...outcomes]).toEqual(expect.arrayContaining(['value', 'INVALID_TASK', 'TASK_FAILED', 'LIMIT_EXCEEDED']));
});
