import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { queueKind } from '../../connector/directory/administered-objects.js';
import { readBound } from '../../connector/directory/bindings.js';
import { listRegisteredDelegates } from '../../connector/directory/delegates.js';
import { lookupConnectionFactory } from '../../connector/directory/index.js';
import { lookupConfiguration } from '../../connector/directory/lookup.js';
import { withDirectory } from '../../connector/directory/provider.js';
import { startPingServer } from '../directory/support.js';
import { openLdap, startOpenLdap } from '../support/openldap.js';
import { projectRoot } from '../support/processes.js';
import { describeWith } from '../support/requirements.js';

// admin-tool 0.1.0 wrote these. Users' directories hold the like, so they are never changed or written anew.
const fixtures = join(projectRoot, 'test', 'formats', 'fixtures', 'format-1');

async function expectToOpen(provider: string) {
  expect(await lookupConfiguration(provider, 'cxFactory.HTTP', {}, expect.unreachable)).toEqual({
    ConnectionImplementation: 'com.infoengine.connector.HTTPConnection',
    ConnectionURL: 'http://plm.example/Windchill/servlet/RPC',
    'pool.size': '4',
    'http.headers.X-Site': '#1, "Zürich"',
  });
  const { url } = await startPingServer();
  const factory = await lookupConnectionFactory(provider, 'cxFactory.HTTP', { ConnectionURL: url });
  expect(await factory.ping({ userName: 'me', password: 'right' })).toBe('pong');
  await factory.close();

  const queue = await withDirectory(provider, (directory) => readBound(directory, queueKind, 'SOAP.in'));
  expect(queue.addresses).toEqual({ physicalName: 'REQUESTS' });
  expect(await listRegisteredDelegates(provider)).toEqual([
    { className: 'org.myOrg.Math', method: 'sum', path: 'org/myOrg/Math/sum.xml', repositoryType: 'com.ptc.windchill' },
  ]);
}

describe('format 1 in a folder', () => {
  it('opens', () => expectToOpen(`file:${join(fixtures, 'folder')}`));
});

describeWith(openLdap, 'format 1 in LDAP', () => {
  it('opens', async () => {
    const ldap = await startOpenLdap();
    await ldap.add(readFileSync(join(fixtures, 'entries.ldif'), 'utf8'));
    await expectToOpen(ldap.url);
  });
});
