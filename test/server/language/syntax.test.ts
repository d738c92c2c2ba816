import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { describeWith, sharedDir, sharedFiles } from '../../support/requirements.js';
import { create, errorsOf, JS, languageWith, rows, run } from './support.js';

describeWith([sharedFiles], "the guide's tasks, exactly as printed", () => {
  const printed = () =>
    readFileSync(join(sharedDir, 'reference', 'soap-client-guide.txt'), 'utf8').match(/<%@page[^]*?<ie:webject>/g);

  it.each([
    [0, 12, 'const element = "sum=" + (getParam("x") + getParam("y"));', { sum: '9' }],
    [1, 13, 'const n = getParams("nums"), element = "avg=" + n.reduce((a, b) => a + b) / n.length;', { avg: '5.5' }],
  ])('task %i parses, asks for a module, and runs once its scriptlet is JavaScript', async (index, line, code, row) => {
    for (const text of [printed()[index], `\ufeff${printed()[index].replace(/\r?\n/g, '\r\n')}`]) {
      expect(languageWith().compile(text, 'a.xml')).toMatchObject({ errors: [], javaLine: line });
      await expect(run(text)).rejects.toThrow(
        `demo/task.xml:${line}: This task holds Java, which cannot run here. Add the module task.ts`,
      );
      const ported = text.replace('"java"', '"javascript"').replace(/<%\s[^]*?%>/, `<% ${code} %>`);
      expect(await rows(ported, { params: { x: 4, y: 5, nums: [4, 5, 6, 7] } })).toEqual([row]);
    }
  });
});

describe('the syntax of tasks', () => {
  it.each(['\n', '\r\n', '\r'])('takes a task as people write it, with the line end %j', async (end) => {
    const text = `\ufeff<?xml version="1.0" standalone="yes"?>
      <%@ page language = 'JavaScript' access="soap" %>
      <%@taglib uri="http://www.ptc.com/infoengine/taglib/core"prefix="engine"%>
      <!-- <ie:webject name="Query-Objects"> <% not code %> -->
      <%-- <ie:unit> --%>
      <engine:Webject NAME = ' create-group ' type="GRP">
        <% for (const n of [1, 2]) { // a comment %>
          <engine:param name="element" data="n=<%= n + "%\\>" %>:text=a < b &amp; c&#58;d=e"/>
        <% } %>
        <ie:param name="Group_Out" data='it'></ie:param>
        <ie:param name="DBUSER" data="ignored">
      </engine:Webject >`;
    const { groups, display } = await run(text.replaceAll('\n', end));
    expect(display).toBeUndefined();
    expect(groups.get('it').toJSON().elements).toEqual([1, 2].map((n) => ({ n: `${n}%>`, text: 'a < b & c:d=e' })));
  });

  it('runs a Java task that holds no code', async () => {
    expect(await rows(`<%@page language="java"%><% %>${create('g', 'a=1')}`)).toEqual([{ a: '1' }]);
  });

  it.each([
    [
      '<ie:webject name="Creat-Group"/>',
      'The webject "Creat-Group" is not known. The nearest known one is "Create-Group".',
    ],
    ['<ie:webjet name="x"/>', 'The tag <ie:webjet> is not known. The nearest known one is "ie:webject".'],
    [
      '<ie:webject name="Sort-Group"><ie:param name="SORT_BY" data="a"/></ie:webject>',
      'The nearest known one is "SORTBY"',
    ],
    ['<ie:task url="a.xml"/>', 'has no attribute "url". The nearest known one is "uri"'],
    ['<ie:forEach groupIn="a"/>', 'needs the attribute "groupOut"'],
    ['<ie:webject name="Create-Group">\n', '<ie:webject> is never closed'],
    ['</ie:unit>', 'closes nothing'],
    ['<ie:param name="a" data="b"/>', 'must stand in <ie:webject>'],
    ['<ie:task uri="a">ie:param name="a" data="b"/></ie:task>', 'broken <ie:param>'],
    ['<ie:failure/>', 'must stand directly in <ie:unit>'],
    ['<ie:unit><ie:webject name="Create-Group/>\n', 'is malformed'],
    ['<ie:task uri="a" uri="b"/>', 'twice'],
    ['<% const a = 1;\n', 'This scriptlet is never closed'],
    ['<!-- \n', 'This comment is never closed'],
    ['<% const = 1 %>\n<% %>', 'JavaScript here or above is not valid'],
    ['<% if (true) { %>', 'JavaScript here or above is not valid'],
    ['<%= %>', 'holds no expression'],
    ['<%@include file="a.xml"%>', '"include" is not supported'],
    ['<%@page language="groovy"%>', 'not "groovy"'],
    [create('g', 'a=$(g[first]a[])'), 'The substitution "$(g[first]a[])" is malformed'],
    [create('g', 'a=$(g[0]a[]'), 'is malformed'],
    ['<c:if test="1 = 1"/>', 'Its operators are'],
    ['<c:if test="(1 == 1"/>', 'closing parenthesis'],
    ['<c:choose>text</c:choose>', 'holds only <c:when>'],
    ['<ie:unit>'.repeat(5000), 'nest deeper'],
    ['\0', 'NUL'],
  ])('gives one error with file and line: %#', (text, message) => {
    const errors = errorsOf(`${JS}\r\n\r\n${text}`);
    expect(errors).toEqual([expect.stringContaining(message)]);
    expect(errors[0]).toMatch(/^demo\/task\.xml:3: /);
  });

  it('lists every error and every fixed subtask, and throws the first error when run', async () => {
    const text = '<ie:webject name="A"/>\n<ie:odd/>\n<ie:task uri="b.xml"/><ie:task uri="$(@FORM[]t[])"/>';
    const { errors, subtasks } = languageWith().compile(text, 'a.xml');
    expect([errors.map((error) => error.line), subtasks]).toEqual([[1, 2], [{ uri: 'b.xml', line: 3 }]]);
    await expect(run(text)).rejects.toMatchObject({ code: 'INVALID_TASK', line: 1 });
  });
});
