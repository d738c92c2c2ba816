import { describe, expect, it } from 'vitest';
import { Group } from '../../../connector/groups/index.js';
import { JS, page, webject } from '../language/support.js';

const STAFF = [
  { name: 'A', address: 'North', email: 'a@example.com' },
  { name: 'B', address: 'South' },
];

function show(params, elements = STAFF, options = {}) {
  const text = typeof params === 'string' ? params : webject(' Display-Object', params);
  return page(JS + text, { groups: [new Group('other', [{ x: 1 }]), new Group('staff', elements)], ...options });
}

const HEADER = '<tr><th>name</th><th>address</th><th>email</th></tr>\n';
const ROWS =
  '<tr><td>A</td>\n<td>North</td>\n<td>a@example.com</td></tr>\n\n<tr><td>B</td>\n<td>South</td>\n<td></td></tr>\n';

describe("Display-Object, in each of the ways that PTC's page shows", () => {
  it.each([
    ['the default display', {}, 'ANortha@example.comBSouth'],
    ['all attributes with commas', { ATTRIBUTE_SEPARATOR: ',' }, 'A,North,a@example.comB,South,'],
    [
      'some attributes, an element on each line',
      `<ie:webject name="Display-Object" type="DSP"><ie:param name="ATTRIBUTE" data="name,address" delim=","/>
        <ie:param name="ATTRIBUTE_SEPARATOR" data=","/><ie:param name="OBJECT_SEPARATOR" data="<br>"/></ie:webject>`,
      'A,North<br>B,South',
    ],
    [
      'free-form substitution',
      {
        ATTRIBUTE: ['$[name] is in\n $[ADDRESS] &amp;', "$[NAME]'s mail: &lt;$[email]&gt;"],
        ATTRIBUTE_SEPARATOR: ' ',
        OBJECT_SEPARATOR: '<br>',
      },
      "A is in\n North &amp; A's mail: &lt;a@example.com&gt;<br>B is in\n South &amp; B's mail: &lt;&gt;",
    ],
    [
      'a pseudo-attribute in parentheses',
      { ATTRIBUTE: 'Send $(name) to $(address). ' },
      'Send A to North. Send B to South. ',
    ],
    ['quotes', { ATTRIBUTE: ['N=&#39;$(name)&#39;', "N='$(NAME)';"], MAX: 1 }, "N=&#39;A&#39;N='A';"],
    [
      "the author's own brackets",
      { ATTRIBUTE: "It's <to> = $[EMAIL]", OBJECT_SEPARATOR: '<br>' },
      "It's <to> = a@example.com<br>It's <to> = ",
    ],
    ['the default table', { BORDER: 1 }, `<table border=1>\n${HEADER}${ROWS}</table>\n`],
    [
      'a table with title and caption',
      {
        BORDER: 1,
        DISPLAY_ATTRIBUTE_NAME: 'TRUE',
        CAPTION: 'Staff',
        PRE_TITLE_TEXT: '<b><i>',
        TITLE: 'All',
        POST_TITLE_TEXT: '</i></b>',
      },
      `<b><i>All</i></b><table border=1>\n<caption>Staff</caption>\n${HEADER}${ROWS}</table>\n`,
    ],
    [
      'scripts and markup around and within the webject',
      `<script> let n = 0; </script>\n<table border=0>\n${webject('Display-Object', {
        PRE_OBJECT_TEXT: "<script> if (n++ % 2 == 0) document.write('<tr\n bgcolor=#EEE>'); </script>",
        ATTRIBUTE: ['<td width=9>\n &nbsp; </td>', '<td><input type=radio>$[NAME]</td>'],
        POST_OBJECT_TEXT: '</tr>',
        START: 1,
      })}\n</table>`,
      "<script> let n = 0; </script>\n<table border=0>\n<script> if (n++ % 2 == 0) document.write('<tr\n bgcolor=#EEE>'); </script>" +
        '<td width=9>\n &nbsp; </td><td><input type=radio>B</td></tr>\n</table>',
    ],
  ])('%s', async (_, params, html) => {
    expect(await show(params)).toBe(html);
  });
});

describe("Display-Object's parameters", () => {
  const several = [{ a: [1, 2], b: null }, { a: '' }];

  it('put every text in its place', async () => {
    const parts = ['TITLE', 'TABLE', 'CAPTION', 'HEADER', 'OBJECT', 'ATTRIBUTE', 'ATTRIBUTE_NAME', 'VALUE', 'FOOTER'];
    const marks = ['t', 'T', 'c', 'h', 'o', 'a', 'n', 'v', 'f'];
    const texts = parts.flatMap((part, index) => [
      [`PRE_${part}_TEXT`, `${marks[index]}(`],
      [`POST_${part}_TEXT`, ')'],
    ]);
    const separators = { HEADER_SEPARATOR: '|', OBJECT_SEPARATOR: '/', ATTRIBUTE_SEPARATOR: ';', VALUE_SEPARATOR: '+' };
    const rest = {
      TITLE: 'X',
      CAPTION: 'Y',
      FOOTER: 'Z',
      UNDEFINED: '?',
      ATTRIBUTE: ['a', 'b'],
      DISPLAY_ATTRIBUTE_NAME: 'TRUE',
    };
    expect(await show({ ...Object.fromEntries(texts), ...separators, ...rest }, several)).toBe(
      't(X)T(c(Y)h(a)|h(b)/o(a(n(a)v(1)+v(2));a(n(b)v(?)))/o(a(n(a)v());a(n(b)?)))f(Z)',
    );
  });

  it.each([
    [{}, 'TC<b>a</b>12F\n'],
    [{ BORDER: '' }, 'TC<b>a</b>12F\n'],
    [{ DISPLAY_ATTRIBUTE_VALUE: 'FALSE' }, 'TC<b>a</b>F\n'],
    [
      { BORDER: 2, CELLPADDING: 3, CELLSPACING: 0 },
      'T\n<table border=2 cellspacing=0 cellpadding=3>\n<caption>C</caption>\n<tr><th>a</th></tr>\n<tr><td><b>a</b>1<br>2</td></tr>\n</table>\nF\n',
    ],
  ])('have their defaults with %j', async (params, html) => {
    const rest = { TITLE: 'T', CAPTION: 'C', FOOTER: 'F', ATTRIBUTE: 'a', DISPLAY_ATTRIBUTE_NAME: 'TRUE', MAX: 1 };
    expect(await show({ ...rest, ...params }, several)).toBe(html);
  });

  it('page through any group, also a context group', async () => {
    const letters = [...'abcde'].map((x) => ({ x }));
    expect(await show({ START: '$(@FORM[]from[])', MAX: 2 }, letters, { params: { from: 1 } })).toBe('bc');
    expect(await show({ START: '$(@FORM[]from[])', MAX: 2 }, letters)).toBe('ab');
    expect(await show({ START: 9 }, letters)).toBe('');
    expect(await show({ GROUP_IN: '@FORM' }, letters, { params: { q: 'x' } })).toBe('x');
  });

  it('escape data wherever it stands, and never substitute it', async () => {
    const x = '<i>$[secret]"';
    const params = {
      BORDER: 1,
      TITLE: '$(@FORM[]x[])',
      CAPTION: "<%= getParam('x') %>",
      UNDEFINED: '$(@FORM[]x[])',
      DISPLAY_ATTRIBUTE_NAME: 'TRUE',
    };
    const ATTRIBUTE = ['$(@FORM[]x[])', '$[v] $(@FORM[]x[])', 'absent'];
    const html = await show({ ...params, ATTRIBUTE }, [{ [x]: x, v: x, secret: 'LEAK' }], { params: { x } });
    expect(html).not.toMatch(/<i>|LEAK|"/);
    expect(html.split('&lt;i&gt;$[secret]&quot;')).toHaveLength(9);
  });

  it.each([
    [{ BORDER: '1 onclick=x' }, 'BORDER must be a number of pixels'],
    [{ MAX: 'all' }, 'MAX must be an integer'],
    [{ START: -1 }, 'cannot be negative'],
  ])('refuse %j', async (params, message) => {
    await expect(show(params)).rejects.toThrow(message);
  });
});
