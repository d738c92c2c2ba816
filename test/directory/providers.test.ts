import { chmodSync, readdirSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { beforeEach, describe, expect, it } from 'vitest';
import { queueKind, queueReference } from '../../connector/directory/administered-objects.js';
import { anyReference, bind, listBound, readBound, unbind } from '../../connector/directory/bindings.js';
import { listRegisteredDelegates, registerDelegates, removeDelegates } from '../../connector/directory/delegates.js';
import { factoryKind, readFactory } from '../../connector/directory/factory-entry.js';
import { lookupConnectionFactory } from '../../connector/directory/index.js';
import { withDirectory } from '../../connector/directory/provider.js';
import { openLdap, startOpenLdap } from '../support/openldap.js';
import { temporaryFolder } from '../support/processes.js';
import { describeWith } from '../support/requirements.js';
import { bindHttp, ConnectionURL, HTTP, startPingServer } from './support.js';

const sum = { className: 'org.myOrg.Math', method: 'sum', path: 'org/myOrg/Math/sum.xml' };

function behavesAsADirectory(create) {
  let provider;
  beforeEach(async () => {
    provider = await create();
  });
  const stored = async (name) => (await readFactory(provider, name, expect.unreachable)).properties;
  const names = () => withDirectory(provider, (directory) => listBound(directory, factoryKind));
  const remove = (name) => withDirectory(provider, (directory) => unbind(directory, factoryKind, name));

  it('finds a factory with or without cn=, in any case, and lays overrides over it', async () => {
    const server = await startPingServer();
    await bindHttp(provider, 'cxFactory.HTTP', {
      ConnectionURL: server.url,
      'http.headers.A': '1',
      'http.headers.B': '1',
    });
    for (const name of ['cxFactory.HTTP', 'cn=cxFactory.HTTP ', 'CN=CXFACTORY.http']) {
      const factory = await lookupConnectionFactory(provider, name, {
        'http.headers': { B: '2' },
        ConnectionURL: undefined,
      });
      expect(await factory.ping({ userName: 'me', password: 'right' })).toBe('pong');
      await factory.close();
    }
    expect(server.requests[0]).toMatchObject({ a: '1', b: '2' });
  });

  it('keeps awkward names and values', async () => {
    const awkward = ['#a, "b" + c*', 'Zoë (ü)\\;<=>', '../../up', 'x,ou=y', '*'];
    for (const name of awkward) {
      const properties = { keyStorePassword: `#${name}# `, privateKeyPassword: '', certificateAlias: '|a\nb' };
      await bindHttp(provider, name, properties);
      expect(await stored(name)).toEqual({ ConnectionURL, ConnectionImplementation: HTTP, ...properties });
    }
    expect(await names()).toEqual(awkward.toSorted());
    await remove('*');
    expect(await names()).toHaveLength(awkward.length - 1);
  });

  it('replaces an entry only when asked to, and then wholly', async () => {
    await bindHttp(provider, 'a', { 'pool.size': '1' }, true);
    await expect(bindHttp(provider, 'A')).rejects.toMatchObject({ code: 'NAME_IN_USE' });
    expect(await stored('a')).toHaveProperty(['pool.size'], '1');
    await bindHttp(provider, 'a', {}, true);
    expect(await stored('a')).toEqual({ ConnectionURL, ConnectionImplementation: HTTP });
  });

  it('lets exactly one of several binds at once succeed', async () => {
    const results = await Promise.allSettled(
      ['1', '2', '3', '4'].map((size) => bindHttp(provider, 'a', { 'pool.size': size })),
    );
    expect(results.filter(({ reason }) => reason?.code === 'NAME_IN_USE')).toHaveLength(3);
    expect(await stored('a')).toHaveProperty(['pool.size'], String(results.findIndex(({ reason }) => !reason) + 1));
  });

  it('neither removes nor replaces another kind of object', async () => {
    const binding = { name: 'q', reference: queueReference('Q'), replace: false };
    await withDirectory(provider, (directory) => bind(directory, queueKind, binding));
    await expect(remove('q')).rejects.toThrow('is not a connection factory');
    await expect(bindHttp(provider, 'q', {}, true)).rejects.toThrow('is not a connection factory');
    expect(await withDirectory(provider, (directory) => readBound(directory, anyReference, 'cn=q'))).toMatchObject(
      binding.reference,
    );
    expect(await names()).toEqual([]);
  });

  it('names the nearest factory for an unknown one', async () => {
    await bindHttp(provider, 'cxFactory.HTTP');
    const error = await lookupConnectionFactory(provider, 'cxFactory.HTP').catch((thrown) => thrown);
    expect(error).toMatchObject({ code: 'NOT_FOUND', message: expect.stringContaining('one is "cxFactory.HTTP"') });
  });

  it('says when it stores a secret', async () => {
    expect(await bindHttp(provider, 'plain')).toEqual([]);
    const [warning] = await bindHttp(provider, 'a', {
      ConnectionURL: 'http://me:MARKER@host/',
      keyStorePassword: 'MARKER',
    });
    expect(warning).toMatch(/^A secret is about to be stored.*: ConnectionURL, keyStorePassword\.(?!.*MARKER)/);
  });

  it('registers, corrects, lists and removes delegates', async () => {
    const odd = { className: 'a, "b"', method: '#é*', path: 'a/#é.xml', repositoryType: 'org.example.erp' };
    await registerDelegates(provider, [{ ...sum, path: 'old.xml' }, odd]);
    await registerDelegates(provider, [sum, { ...sum, method: 'Sum' }]);
    const listed = { ...sum, repositoryType: 'com.ptc.windchill' };
    expect(await listRegisteredDelegates(provider)).toEqual([odd, { ...listed, method: 'Sum' }, listed]);
    expect(await removeDelegates(provider, ({ method }) => method !== 'sum')).toHaveLength(2);
    expect(await listRegisteredDelegates(provider)).toEqual([listed]);
  });
}

describeWith(openLdap, 'an LDAP provider', () => {
  behavesAsADirectory(async () => (await startOpenLdap()).adminUrl);

  it('lays delegates out as Info*Engine does', async () => {
    const ldap = await startOpenLdap();
    await registerDelegates(ldap.adminUrl, [sum]);
    const found = await ldap.search(
      'ptcWindchillTypeId=org.myOrg.Math,ptcRepositoryType=windchill,dc=ptc,dc=com,o=MyCompany',
    );
    expect(found).toContain('objectClass: ptcWindchillTypeDefinition\nobjectClass: ptcSchemaExtension');
    expect(found).toContain('dn: ptcCommandDelegateName=sum,ptcWindchillTypeId=org.myOrg.Math,');
    expect(found).toContain('ptcCommandSourceCodeURL: org/myOrg/Math/sum.xml');
  });

  it('takes back a registration that fails part-way', async () => {
    const ldap = await startOpenLdap();
    await registerDelegates(ldap.adminUrl, [sum]);
    const before = await ldap.search();
    const delegates = [
      { ...sum, path: 'new.xml' },
      { ...sum, className: 'other' },
      { ...sum, method: 'b', path: '' },
    ];
    await expect(registerDelegates(ldap.adminUrl, delegates)).rejects.toMatchObject({ code: 'DIRECTORY_FAILED' });
    expect(await ldap.search()).toBe(before);
  });
});

describe('a file: provider', () => {
  behavesAsADirectory(() => `file:${join(temporaryFolder(), 'new 100%', 'folder')}`);

  it.skipIf(process.platform === 'win32')('keeps its files private, and distrusts those that are not', async () => {
    const folder = join(temporaryFolder(), 'a b');
    await bindHttp(pathToFileURL(folder), '../a', { logWire: 'false' });
    const [file, ...others] = readdirSync(folder).map((name) => join(folder, name));
    expect([others, statSync(folder).mode & 0o777, statSync(file).mode & 0o777]).toEqual([[], 0o700, 0o600]);
    await (await lookupConnectionFactory(`file:${folder}`, '../a')).close();
    chmodSync(file, 0o666);
    await expect(lookupConnectionFactory(`file:${folder}`, '../a')).rejects.toThrow('sets logWire');
  });

  it.each([
    ['{"a": MARKER', 'The entry is damaged.'],
    ['{"format": 2}', 'The entry has format 2'],
  ])('names a file that holds %s', async (content, message) => {
    const folder = temporaryFolder();
    await bindHttp(`file:${folder}`, 'a');
    const file = join(folder, readdirSync(folder)[0]);
    writeFileSync(file, content);
    await expect(lookupConnectionFactory(`file:${folder}`, 'a')).rejects.toThrow(`${file}: ${message}`);
  });

  it('says when its folder is missing', async () => {
    const provider = `file:${join(temporaryFolder(), 'none')}`;
    await expect(lookupConnectionFactory(provider, 'a')).rejects.toThrow(`The folder of ${provider} does not exist.`);
  });
});
