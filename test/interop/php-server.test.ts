import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { projectRoot, startProcess, temporaryFolder } from '../support/processes.js';
import { describeWith } from '../support/requirements.js';
import { labWsdl } from './lab-wsdl.js';
import { daoFor, failureOf, itComputes, php } from './lab.js';

describeWith(php, "PHP's SoapServer", () => {
  const folder = temporaryFolder();
  let origin;

  beforeAll(async () => {
    const script = join(projectRoot, 'test', 'peers', 'php', 'server.php');
    const server = startProcess('php', ['-S', '127.0.0.1:0', '-t', folder, script]);
    [origin] = await server.waitForOutput(/http:\/\/127\.0\.0\.1:\d+(?=\))/);
  });

  describe.each([
    ['encoded', '1.1'],
    ['encoded', '1.2'],
    ['document', '1.1'],
    ['document', '1.2'],
  ])('in the %s style of SOAP %s', (style, version) => {
    const encoded = style === 'encoded';
    const soap12 = version === '1.2';
    let peer;

    beforeAll(async () => {
      writeFileSync(join(folder, `${style}${version}.wsdl`), labWsdl({ encoded, soap12 }));
      peer = await daoFor(`${origin}/${style}${version}`);
    });

    itComputes(() => peer, { rpc: encoded });

    it("names a fault by that version's code", async () => {
      const call = encoded ? peer.dao.reserve('A', 0) : peer.dao.reserve({ sku: 'A', count: 0 });
      expect((await failureOf(call)).faultCode).toBe(soap12 ? 'Sender' : 'Client');
    });

    if (!encoded) return;

    it('takes a cycle, and sends shared values', async () => {
      const part = { name: 'ring', id: 1n, tags: [], parent: null };
      part.parent = part;
      const [first, second] = await peer.dao.twice(part);
      expect(first.name).toBe('cyclic');
      expect(second).toBe(first);
      expect(first.parent).toBe(first);
    });
  });
});
