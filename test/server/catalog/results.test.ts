import { Attachment, Group } from 'ie-connector';
import { beforeAll, describe, expect, it } from 'vitest';
import { createGroup, moduleTask, soapComment } from '../../support/task-roots.js';
import { serveRoot, STYLES } from '../served-root.js';

const echo = (name, type) =>
  moduleTask(`k/${name}`, [`@param ${type} value`, `@return ${type}`], 'export default ({ value }) => value');
const picking = (name, tag, ...elements) => ({
  [`k/${name}.xml`]: soapComment(`@return ${tag}`) + createGroup('g', ...elements),
});
const WRITE = `export default async ({ file }, { download }) => {
  download.fileName = 'Kopie ' + file.name;
  for await (const chunk of file.stream()) download.write(chunk);
}`;

let served;
beforeAll(async () => {
  served = await serveRoot({
    'k/Node.bean': '@field string name\n@field long size\n@field k.Node[] children\n@field string[] tags',
    ...echo('long', 'long'),
    ...echo('decimal', 'java.math.BigDecimal'),
    ...echo('date', 'java.util.Date'),
    ...echo('text', 'string'),
    ...echo('table', 'double[][]'),
    ...echo('bean', 'k.Node'),
    ...echo('group', 'INFOENGINE_GROUP'),
    ...picking('pickLong', 'long $(g[]a[])', 'a=9223372036854775807'),
    ...picking('pickDecimal', 'java.math.BigDecimal $(g[0]a[0])', 'a=123456789012345678901234567890.10'),
    ...picking('pickDate', 'dateTime ${g[]a[]}', 'a=2030-01-31'),
    ...picking('pickList', 'int[] $(g[]a[])', 'a=1', 'a=2.0', 'b=3'),
    ...picking('pickNone', 'int[] $(g[]z[])', 'a=1'),
    ...picking('pickNull', 'string $(g[]z[])', 'a=1'),
    ...picking('pickJoined', 'string $(g[*]a[])', 'a=x', 'a=y'),
    ...picking('pickBeans', 'k.Node[] $(g)', 'NAME=a:size=5:tags=x:other=1', 'name=b'),
    ...picking('pickElement', 'INFOENGINE_ELEMENT $(g[N]a[])', 'a=1', 'a=2'),
    ...picking('fraction', 'int $(g[]a[])', 'a=9.5'),
    ...picking('overflow', 'int $(g[]a[])', 'a=2147483648'),
    ...picking('several', 'int $(g[]a[])', 'a=1', 'a=2'),
    ...picking('absent', 'boolean $(g[]z[])', 'a=1'),
    ...picking('noGroup', 'string $(h[]a[])', 'a=1'),
    ...picking('nowhere', 'string', 'a=1'),
    'k/sorted.xml': `${soapComment('@param INFOENGINE_GROUP rows', '@return string[] $(out[]a[])')}
      <ie:webject name="Sort-Group" type="GRP"><ie:param name="GROUP_IN" data="rows"/>
      <ie:param name="SORTBY" data="a"/><ie:param name="GROUP_OUT" data="out"/></ie:webject>`,
    ...moduleTask('k/rows', [], 'export default (params) => [params, { b: [1, 2] }]'),
    ...moduleTask(
      'k/viaGroup',
      ['@return int $(g[]a[])'],
      `import { Group } from 'ie-connector';\nexport default () => new Group('g', [{ a: '7' }])`,
    ),
    ...moduleTask('k/wrong', ['@return int'], 'export default () => "9"'),
    ...moduleTask(
      'k/copy',
      [
        '@param javax.activation.DataSource file',
        '@param int n',
        '@return java.io.InputStream {contentType:model/step}',
      ],
      WRITE,
    ),
    ...moduleTask(
      'k/bytes',
      ['@return java.io.InputStream {contentType:text/csv}'],
      'export default () => Buffer.from("a,b")',
    ),
    ...moduleTask('k/silent', ['@return java.io.InputStream'], 'export default () => {}'),
    ...moduleTask('k/both', ['@return int'], 'export default (_, { download }) => (download.print("x"), 1)'),
    'k/printed.xml': `<%@page language="javascript"%>${soapComment('@return java.io.InputStream')}<% context.download.print('hello'); %>`,
  });
});

describe.each(STYLES)('in the %s style', (style) => {
  it.each([
    ['long', -9223372036854775808n],
    ['decimal', '0.100000000000000000000000000010'],
    ['date', new Date('2030-01-31T23:59:59.123Z')],
    ['text', ' <a>\r\n$(x) '],
    ['text', ''],
    ['text', null],
    ['table', [[1.5, Infinity], []]],
    ['bean', { name: null, size: 1n, children: [{ name: 'leaf', tags: ['one', null] }] }],
  ])('a module gets and returns a %s exactly', async (method, value) => {
    expect(await served.call(`k!${method}`, [value], { style })).toEqual(value);
  });

  it('a group passes both ways, and is a group of the task', async () => {
    const group = new Group('g', [{ a: 'y' }, { a: 'x' }]);
    expect((await served.call('k!group', [group], { style })).toJSON()).toEqual(group.toJSON());
    expect(await served.call('k!sorted', [group], { style })).toEqual(['x', 'y']);
  });

  it('a module with no @return gives groups, and gets undeclared parameters', async () => {
    const groups = await served.call('k!rows', [], { style, params: { one: 'a', two: ['b', 'c'] } });
    expect(groups.get('output').toJSON().elements).toEqual([{ one: 'a', two: ['b', 'c'] }, { b: ['1', '2'] }]);
  });

  it('an upload comes back through the download stream', async () => {
    const content = Buffer.alloc(300_000, '\r\n--');
    const copy = await served.call('k!copy', [Attachment.from(content, { name: 'Träger.stp' }), 1], { style });
    expect([copy.name, copy.contentType]).toEqual(['Kopie Träger.stp', 'model/step']);
    expect((await copy.bytes()).equals(content)).toBe(true);
  });
});

describe('@return', () => {
  it.each([
    ['pickLong', 9223372036854775807n],
    ['pickDecimal', '123456789012345678901234567890.10'],
    ['pickDate', new Date('2030-01-31T00:00:00Z')],
    ['pickList', [1, 2]],
    ['pickNone', []],
    ['pickNull', null],
    ['pickJoined', 'x;y'],
    ['pickBeans', [{ name: 'a', size: 5n, tags: ['x'] }, { name: 'b' }]],
    ['viaGroup', 7],
  ])('converts in %s', async (method, value) => {
    expect(await served.call(`k!${method}`)).toEqual(value);
  });

  it('picks an element', async () => {
    expect((await served.call('k!pickElement')).toJSON()).toEqual({ a: '2' });
  });

  it.each([
    ['fraction', 'k/fraction.xml:2: The result $(g[]a[]) must be an integer, not "9.5".'],
    ['overflow', 'not 2147483648'],
    ['several', 'takes one value, but has 2'],
    ['absent', 'has no value'],
    ['noGroup', 'names the group h, which the task did not make'],
    ['nowhere', '@return must say where the result is'],
    ['wrong', 'must be a number, not a string'],
    ['silent', 'wrote none to context.download'],
    ['both', 'Declare @return java.io.InputStream'],
  ])('is a Server fault, never a guess, in %s', async (method, message) => {
    await expect(served.call(`k!${method}`)).rejects.toMatchObject({
      faultCode: 'Server',
      message: expect.stringContaining(message),
    });
  });

  it('takes a download as bytes from a module, and from a scriptlet', async () => {
    const bytes = await served.call('k!bytes');
    expect([bytes.contentType, String(await bytes.bytes())]).toEqual(['text/csv', 'a,b']);
    expect(String(await (await served.call('k!printed')).bytes())).toBe('hello');
  });
});
