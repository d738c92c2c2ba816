import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { readServices } from 'ie-connector/generator';
import { describe, expect, it } from 'vitest';
import { simplify } from '../../../connector/description/content-model.js';
import { declaredType, isAnonymous, localName, namespaceOf } from '../../../connector/description/names.js';
import { writeWsdl } from '../../../generator/publish/write-wsdl.js';
import { classService } from '../../../generator/tasks/class-service.js';
import { taskClasses } from '../../../generator/tasks/task-classes.js';
import { readTaskRoot } from '../../../generator/tasks/task-root.js';
import { describeWith, sharedDir, sharedFiles } from '../../support/requirements.js';
import { soapComment, writeTaskRoot } from '../../support/task-roots.js';

const NAME_KEYS = ['element', 'attribute', 'wrapper'];
const TYPE_KEYS = ['type', 'base', 'item', 'extends', 'restricts', 'value', 'members'];

/**
 * What a service means on the wire, as lines. Prefixes are expanded, and declared types are numbered as they are
 * reached, since an anonymous one may have been given a name.
 */
function meaningOf({ schema, ...service }) {
  const expand = (name) => `{${namespaceOf(schema, name)}}${localName(name)}`;
  const reached = new Map();
  const visit = (value, key) => {
    if (Array.isArray(value))
      return (key === 'content' ? simplify(value) : value).map((each) => visit(each, key === 'members' ? key : ''));
    if (typeof value === 'object') {
      const isDefault = ([name, member]) =>
        (/^(min|max)$/.test(name) && member === 1) || (name === 'doc' && typeof member === 'string');
      const entries = Object.entries(value).filter((entry) => !isDefault(entry));
      return Object.fromEntries(
        entries.sort(([a], [b]) => (a < b ? -1 : 1)).map(([name, member]) => [name, visit(member, name)]),
      );
    }
    if (NAME_KEYS.includes(key)) return expand(value);
    if (!TYPE_KEYS.includes(key) || !declaredType(schema, value)) return value;
    if (!reached.has(value)) reached.set(value, reached.size);
    return reached.get(value);
  };
  const { operations, ...rest } = visit(service, '');
  const lines = [rest, ...Object.entries(operations)];
  for (const key of reached.keys()) lines.push(visit(declaredType(schema, key), ''));
  const named = Object.keys(schema.types).filter((key) => !isAnonymous(key));
  return { lines: lines.map((line) => JSON.stringify(line)), named: named.map(expand) };
}

async function expectRoundTrip(service) {
  const folder = writeTaskRoot({ 'written.wsdl': writeWsdl(service, 'http://localhost/service') });
  const { services, warnings } = await readServices({ wsdl: join(folder, 'written.wsdl') });
  const [before, after] = [service, services[0].service].map(meaningOf);
  expect(warnings).toEqual([]);
  expect(after.lines).toEqual(before.lines);
  expect(after.named).toEqual(expect.arrayContaining(before.named));
}

describe('a written WSDL reads back as the same service', () => {
  it.each(['encoded', 'literal', 'document'])('for a class in the %s style', async (style) => {
    const root = readTaskRoot(
      writeTaskRoot({
        'k/Tree.bean': '@field k.Tree[] kids\n@field int size {constraint:(0..9]}',
        'k/a.xml': soapComment(
          '@param k.Tree[][] trees',
          '@param string s {constraint:[<,&]}',
          '@return INFOENGINE_GROUP',
        ),
        'k/aResponse.xml': soapComment(),
        'k/file.xml': soapComment(
          '@param javax.activation.DataSource f {contentType:a/b}',
          '@param int n',
          '@return java.io.InputStream',
        ),
      }),
    );
    await expectRoundTrip(classService(taskClasses(root).get('k'), root.beans, { className: 'k', style }));
  });

  it('where names need groups, prefixes clash and an element has no namespace', async () => {
    const content = [
      { element: 'wsdl:item', type: 'xsd:int' },
      {
        choice: [
          { element: 'a:Order', type: 'a:Order/' },
          { element: 'bare', type: 'a:Order/bare' },
        ],
        min: 0,
      },
    ];
    await expectRoundTrip({
      format: 1,
      name: 'Orders',
      namespace: 'urn:a',
      soapVersion: '1.2',
      mtom: true,
      query: { site: 'a&b c' },
      schema: {
        namespaces: { a: 'urn:a', wsdl: 'urn:b' },
        types: {
          'a:Order/': {
            kind: 'complex',
            content,
            attributes: [{ attribute: 'wsdl:id', type: 'xsd:long', required: true }],
          },
          'a:Order/bare': { kind: 'complex', content: [{ element: 'bare', type: 'a:Order/bare', min: 0 }] },
        },
      },
      operations: {
        place: {
          action: 'urn:place',
          input: { parts: [{ name: 'order', element: 'a:Order', type: 'a:Order/' }], addressingAction: 'urn:place' },
          output: {
            parts: [{ name: 'item', element: 'wsdl:item', type: 'xsd:string' }],
            addressingAction: 'urn:placed',
          },
          faults: [{ name: 'NoStock', detail: { name: 'NoStock', element: 'NoStock', type: 'xsd:string' } }],
        },
      },
    });
  });
});

describeWith([sharedFiles], 'a WSDL written from a real one reads back as the same service', () => {
  const index = sharedFiles.met ? readFileSync(join(sharedDir, 'wsdl', 'INDEX.tsv'), 'utf8') : '';
  const files = index
    .trim()
    .split('\n')
    .slice(1)
    .map((line) => join('wsdl', ...line.split('\t').slice(0, 2)));

  it.each([...files, join('infoengine', 'stock-class.wsdl'), join('infoengine', 'custom-class.wsdl')])(
    '%s',
    async (file) => {
      const { services } = await readServices({ wsdl: join(sharedDir, file) });
      await expectRoundTrip(services[0].service);
    },
  );
});
