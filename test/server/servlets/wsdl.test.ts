import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { XmlElement } from 'ie-connector';
import soap from 'soap';
import { beforeAll, describe, expect, it } from 'vitest';
import { taskClassWsdl } from '../../../generator/tasks/class-wsdl.js';
import { runProcess } from '../../support/processes.js';
import { describeWith, installedFile, sharedDir, sharedFiles } from '../../support/requirements.js';
import { moduleTask, soapComment, writeTaskRoot } from '../../support/task-roots.js';
import { serveRoot } from '../served-root.js';

const QUERIES = { encoded: '', literal: '&VERSION=1.1', document: '&STYLE=document' };
const FILES = {
  ...moduleTask(
    'k/total',
    ['<b>Adds</b> & so on.', '@param double[] nums {constraint:>0}', '@return double'],
    'export default ({ nums }) => nums[0] + nums[1]',
  ),
  ...moduleTask('k/rows', ['@return INFOENGINE_GROUP'], 'export default () => [{ a: 1 }]'),
  'half/good.xml': soapComment(),
  'half/bad.xml': soapComment('@return'),
  'none/bad.xml': soapComment('@return'),
};

let served;
beforeAll(async () => {
  served = await serveRoot(FILES);
});

const get = async (query, url = served.server.url) => {
  const response = await fetch(`${url}?${query}`);
  return { status: response.status, text: await response.text() };
};
const addressOf = (wsdl) =>
  XmlElement.parse(wsdl).child('service').child('port').child('address').attribute('location');

describe('a served WSDL', () => {
  it.each(Object.entries(QUERIES))(
    'in the %s style is the offline one, and the soap library calls by it',
    async (style, query) => {
      const { text } = await get(`CLASS=k${query}`);
      expect(text.replace(`127.0.0.1:${served.server.port}`, 'localhost')).toBe(
        await taskClassWsdl(served.root, 'k', style),
      );
      expect(XmlElement.parse(text).child('portType').elements[1].child('documentation').text).toBe(
        '<b>Adds</b> & so on.',
      );
      expect(text).toContain('<xsd:minExclusive value="0"/>');
      const client = await soap.createClientAsync(`${served.server.url}?CLASS=k${query}`);
      const [, reply] = await client.totalAsync({ nums: { item: [1.5, 2] } });
      expect(reply).toMatch(/>3\.5<\/return>/);
    },
  );

  it('has the address by which it was fetched, or the public one', async () => {
    const dispatcher = served.server.url.replace('RPC', 'SimpleTaskDispatcher');
    expect(addressOf((await get('CLASS=k&VERSION=1.1', dispatcher)).text)).toBe(
      `${dispatcher}?VERSION=1.1&URN=http://www.ptc.com/infoengine/soap/rpc/message/k`,
    );
    for (const [publicUrl, base] of [
      ['https://plm.example.com', 'https://plm.example.com/ie'],
      ['https://plm.example.com:8443/a/b', 'https://plm.example.com:8443/a/b'],
    ]) {
      const { server, call } = await serveRoot(FILES, { basePath: 'ie/', publicUrl });
      expect(new URL(server.url).pathname).toBe('/ie/servlet/RPC');
      expect(addressOf((await get('CLASS=k', server.url)).text)).toBe(`${base}/servlet/RPC`);
      expect(await call('k!total', [[1, 2]])).toBe(3);
    }
  });

  it.each([
    ['CLASS=half', 200, 'Left out: bad. half/bad.xml:2: '],
    ['CLASS=none', 500, 'none/bad.xml:2: '],
    ['CLASS=kk', 404, 'The nearest known one is "k".'],
    ['CLASS=../k', 404, 'There is no class'],
    ['wsdl', 400, 'com.infoengine.soap\nhalf\nk\n'],
    ['CLASS=k&STYLE=doc', 400, 'STYLE must be'],
  ])('for %s is a %i', async (query, status, text) => {
    expect(await get(query)).toEqual({ status, text: expect.stringContaining(text) });
  });
});

describeWith([sharedFiles], 'the names in a WSDL', () => {
  /** Each element below `definitions` with the attributes that a client goes by, for the operations that both have. */
  const outline = (element, path = '') =>
    element.elements
      .filter(
        ({ name, namespace }) =>
          !['types', 'documentation', 'address'].includes(name) && !namespace.includes('microsoft'),
      )
      .flatMap((child) => {
        const facts = [
          'name',
          'type',
          'message',
          'binding',
          'soapAction',
          'use',
          'namespace',
          'encodingStyle',
          'transport',
        ];
        const step = `${path}/${child.name}[${facts.map((fact) => child.attribute(fact) ?? '')}]`;
        return [step, ...outline(child, step)];
      });

  it("are those of Windchill's stock class", async () => {
    const real = XmlElement.parse(readFileSync(join(sharedDir, 'infoengine', 'stock-class.wsdl'), 'utf8'));
    const root = writeTaskRoot({
      'com/infoengine/soap/ExecuteSoapJmsRPC.xml': soapComment(),
      'com/infoengine/soap/GetWSDL.xml': soapComment(),
      'com/infoengine/soap/jmsexample.xml': soapComment('@param string arg1', '@param string arg2'),
    });
    const ours = XmlElement.parse(await taskClassWsdl(root, 'com.infoengine.soap'));
    expect(outline(ours).sort()).toEqual(outline(real).sort());
    for (const name of ['name', 'targetNamespace']) expect(ours.attribute(name)).toBe(real.attribute(name));
  });
});

describeWith([installedFile('/usr/lib/python3/dist-packages/zeep', 'python3-zeep')], 'zeep', () => {
  it('calls with an encoded array and reads a group, with no download but the WSDL', async () => {
    const script = `
import sys, zeep
class OnlyTheWsdl(zeep.Transport):
    def load(self, url):
        assert url == sys.argv[1], url
        return super().load(url)
client = zeep.Client(sys.argv[1], transport=OnlyTheWsdl())
nums = client.get_type('{http://www.ptc.com/infoengine/soap/rpc/message/}ArrayOfTotalNums')([1.5, 2.0])
print(client.service.total(nums), client.service.rows().Name)`;
    const result = await runProcess('/usr/bin/python3', ['-c', script, `${served.server.url}?CLASS=k`]);
    expect(result).toEqual({ code: 0, stdout: '3.5 output\n', stderr: '' });
  });
});
