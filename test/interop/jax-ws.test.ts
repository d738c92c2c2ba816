import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { mockService } from 'ie-connector/testing';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { compileJava, jaxWs } from '../support/java.js';
import { eventually, projectRoot, runProcess, temporaryFolder } from '../support/processes.js';
import { describeWith } from '../support/requirements.js';
import { daoFor, itComputes, LARGEST_LONG, zeep } from './lab.js';

describeWith(jaxWs.requirements, 'JAX-WS', () => {
  let origin;

  beforeAll(async () => {
    const java = await compileJava(jaxWs, ['jaxws/lab/LabServer.java'], { wsgen: ['lab.LabServer'] });
    ({ url: origin } = await java.serve('lab.LabServer'));
  });

  describe.each(['1.1', '1.2'])('as a server of SOAP %s', (version) => {
    let peer;
    beforeAll(async () => {
      peer = await daoFor(`${origin}/${version}`);
    });

    itComputes(() => peer);

    it('takes and sends subtypes', async () => {
      const square = await peer.dao.fit({ shape: { $type: 'circle', label: 'a<"b"\n', radius: 3 } });
      expect(square).toEqual({ $type: 'square', label: 'A<"B"\n', side: 6 });
      expect(await peer.dao.fit({ shape: square })).toEqual({ $type: 'circle', label: 'A<"B"\n', radius: 3 });
    });

    it('takes and sends a declared header', async () => {
      let reply;
      const headers = { Session: { token: 'é&1', calls: LARGEST_LONG - 1n } };
      const onReply = (given) => (reply = given);
      expect(await peer.dao.greet({ greeting: 'Hello' }, { headers, onReply })).toBe('Hello é&1');
      expect(reply.headers).toEqual({ Session: { token: 'é&1', calls: LARGEST_LONG } });
    });

    it('gets the WS-Addressing headers that its policy asks for', async () => {
      let reply;
      const [action, to, id] = await peer.dao.addressing({ onReply: (given) => (reply = given) });
      expect([action, to]).toEqual(['urn:lab:Lab:addressingRequest', `${origin}/${version}`]);
      expect(id).toMatch(/^urn:uuid:[\da-f-]{36}$/);
      expect(reply.xmlHeaders.find(({ name }) => name === 'RelatesTo').text).toBe(id);
    });

    it('takes a one-way call', async () => {
      expect(await peer.dao.leaveNote({ text: 'soon' })).toBeUndefined();
      expect(await eventually(() => peer.dao.readNote())).toBe('SOON');
    });
  });

  describe.each(['1.1', '1.2'])('whose service of SOAP %s is mocked', (version) => {
    let mock;

    beforeAll(async () => {
      const { LabDAO, NoStock } = await daoFor(`${origin}/${version}`);
      const handlers = {
        subtract: ({ a, b }) => a - b,
        bracket: ({ texts }) => texts.map((text) => (text === null ? null : `<${text}>`)),
        fit: ({ shape }) => ({ $type: 'square', label: `${shape.$type} ${shape.label}`, side: shape.radius * 2 }),
        greet({ greeting }, { headers: { Session }, reply }) {
          reply.headers = { Session: { ...Session, calls: Session.calls + 1n } };
          return `${greeting} ${Session.token}`;
        },
        reserve({ sku, count }) {
          throw new NoStock('Sold out', { detail: { sku, available: count - 1 } });
        },
      };
      mock = await mockService(LabDAO, handlers, { port: 0 });
    });
    afterAll(() => mock.close());

    it("calls the mock through the stubs that wsimport makes of the mock's WSDL", async () => {
      const folder = temporaryFolder();
      const options = [
        '-extension',
        '-XadditionalHeaders',
        '-Xnocompile',
        '-encoding',
        'UTF-8',
        '-p',
        'stubs',
        '-d',
        folder,
      ];
      const { code, stdout } = await runProcess('wsimport', [...options, `${mock.url}?wsdl`]);
      expect(code, stdout).toBe(0);
      const stubs = readdirSync(join(folder, 'stubs')).map((name) => join(folder, 'stubs', name));
      const java = await compileJava(jaxWs, ['jaxws/lab/LabClient.java', ...stubs]);
      expect((await java.run('LabClient')).trim().split(/\r?\n/)).toEqual([
        `[${LARGEST_LONG - 1n}, [<𝄞>, null, <>], []]`,
        '[circle é, 6]',
        `[Hello t&1, ${LARGEST_LONG}]`,
        '[Sold out, é<1>, 4]',
      ]);
    });

    describeWith(zeep, 'zeep', () => {
      it('calls the mock by its WSDL', async () => {
        const script = join(projectRoot, 'test', 'peers', 'zeep', 'mock_client.py');
        const { stdout, stderr } = await runProcess('/usr/bin/python3', ['-B', script, `${mock.url}?wsdl`]);
        expect(stderr).toBe('');
        expect(JSON.parse(stdout)).toEqual([
          ['square', 'circle é', '6'],
          ['Hello t&1', String(LARGEST_LONG)],
          ['Sold out', 'é<1>', '4'],
        ]);
      });
    });
  });
});
