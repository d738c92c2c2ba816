import { once } from 'node:events';
import { createServer } from 'node:net';
import { inspect } from 'node:util';
import { beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { lookupConnectionFactory } from '../../connector/directory/index.js';
import { checkLdapPassword } from '../../connector/directory/ldap-login.js';
import { withDirectory } from '../../connector/directory/provider.js';
import { createAuthority } from '../support/certificates.js';
import { openLdap, startOpenLdap } from '../support/openldap.js';
import { freePort } from '../support/processes.js';
import { describeWith } from '../support/requirements.js';
import { bindHttp } from './support.js';

async function expectFailure(attempt: Promise<unknown>, code: string, message: string) {
  const error = await attempt.then(
    () => expect.unreachable(),
    (thrown) => thrown,
  );
  expect(error).toMatchObject({ code, message: expect.stringContaining(message) });
  expect(inspect(error, { depth: null })).not.toContain('MARKER');
}

describeWith(openLdap, 'connecting to OpenLDAP', () => {
  let ldap, plain, authority, login;
  beforeAll(async () => {
    authority = createAuthority();
    const { certFile, keyFile } = authority.issue('directory', { hosts: ['127.0.0.1'] });
    ldap = await startOpenLdap({ tls: { certificate: certFile, key: keyFile } });
    plain = await startOpenLdap();
    login = { principal: ldap.principal, password: ldap.password };
    await ldap.add('dn: cn=Doe\\, J,o=MyCompany\nobjectClass: person\nsn: Doe\nuserPassword: right\n');
  });

  it('refuses bad logins and bases, and changes nothing', async () => {
    const before = await ldap.search();
    const bindWith = (options) => bindHttp({ url: ldap.url, ...options }, 'a');
    await expectFailure(bindWith({ ...login, password: 'MARKER' }), 'AUTHENTICATION_FAILED', 'Check the password');
    await expectFailure(
      bindWith({ ...login, principal: 'cn=Manager' }),
      'AUTHENTICATION_FAILED',
      '"cn=Manager,o=MyCompany"',
    );
    await expectFailure(bindWith({}), 'AUTHENTICATION_FAILED', 'does not allow an anonymous user to add');
    await expectFailure(bindWith({ password: 'MARKER' }), 'INVALID_CONFIGURATION', 'no principal');
    await expectFailure(bindWith({ principal: 'PLAIN', password: 'MARKER' }), 'INVALID_CONFIGURATION', 'distinguished');
    await expectFailure(
      bindWith({ ...login, url: `${ldap.origin}/ou=No,o=MyCompany` }),
      'NOT_FOUND',
      'base entry "ou=No,',
    );
    await expectFailure(bindWith({ ...login, url: `${ldap.origin}/o=Other` }), 'NOT_FOUND', 'base entry "o=Other"');
    await expectFailure(bindWith({ url: `${ldap.url}????!x-odd` }), 'INVALID_CONFIGURATION', '"!x-odd"');
    await expectFailure(bindWith({ pasword: 'MARKER' }), 'INVALID_ARGUMENT', '"password"');
    expect(await ldap.search()).toBe(before);
  });

  it('never takes an empty password for an anonymous login', async () => {
    await bindHttp(ldap.adminUrl, 'public');
    await (await lookupConnectionFactory(ldap.url, 'public')).close();
    for (const provider of [
      { url: ldap.adminUrl, password: '' },
      ldap.adminUrl.replace(':admin@', ':@'),
      ldap.adminUrl.replace(':admin@', '@'),
    ]) {
      await expectFailure(lookupConnectionFactory(provider, 'public'), 'INVALID_CONFIGURATION', 'missing or empty');
    }
  });

  it('binds below the base', async () => {
    await ldap.add('dn: ou=Apps,o=MyCompany\nobjectClass: organizationalUnit\n');
    await bindHttp(ldap.adminUrl, 'cn=deep,ou=Apps');
    await expect(lookupConnectionFactory(`${ldap.origin}/ou=Apps, o=MyCompany`, 'deep')).resolves.toBeDefined();
    await expectFailure(lookupConnectionFactory(ldap.url, 'Doe, J'), 'DIRECTORY_FAILED', 'is not a connection factory');
  });

  it("takes an entry's whole distinguished name", async () => {
    await bindHttp(ldap.adminUrl, 'cn=whole, O=mycompany');
    expect(await ldap.search()).toContain('dn: cn=whole,o=MyCompany\n');
    await expect(lookupConnectionFactory(ldap.url, 'cn=whole,o=MyCompany')).resolves.toBeDefined();
    await expectFailure(lookupConnectionFactory(ldap.url, 'cn=whole,o=Other'), 'NOT_FOUND', 'cn=whole,o=Other');
    await expectFailure(lookupConnectionFactory(ldap.origin, 'whole'), 'NOT_FOUND', 'names no base entry');
  });

  it('uses ldaps and StartTLS with a private CA', async () => {
    await bindHttp({ url: ldap.secureUrl, ...login, ca: authority.certFile }, 'ldaps');
    await bindHttp({ url: ldap.url, ...login, ca: authority.cert, startTls: true }, 'option');
    await bindHttp({ url: `${ldap.adminUrl}????!StartTLS`, ca: authority.certFile }, 'extension');
    expect(await ldap.search()).toMatch(/(?=.*cn: ldaps)(?=.*cn: option)(?=.*cn: extension)/s);
  });

  it('never goes on without the TLS that was asked for', async () => {
    const find = (provider) => lookupConnectionFactory(provider, 'a');
    const ca = authority.certFile;
    await expectFailure(find(ldap.secureUrl), 'TLS_FAILED', 'certificate of its CA');
    await expectFailure(find({ url: ldap.url, startTls: true }), 'TLS_FAILED', 'certificate of its CA');
    await expectFailure(
      find({ url: ldap.secureUrl.replace('127.0.0.1', 'localhost'), ca }),
      'TLS_FAILED',
      'does not match',
    );
    await expectFailure(find({ url: plain.url, startTls: true }), 'TLS_FAILED', 'does not offer StartTLS');
    await expectFailure(find(plain.url.replace('ldap', 'ldaps')), 'TLS_FAILED', 'handshake');
    await expectFailure(find({ url: ldap.url, ca }), 'INVALID_CONFIGURATION', 'would not use TLS');
    await expectFailure(find({ url: ldap.secureUrl, ca: authority.keyFile }), 'FILE_FAILED', 'no certificate');
  });

  it('does not reconnect after losing the server', async () => {
    const work = withDirectory(plain.adminUrl, async (directory) => {
      await plain.stop();
      await directory.search('person');
    });
    await expectFailure(work, 'CONNECTION_LOST', 'closed the connection');
  });

  it("checks a user's password", async () => {
    const check = (user, password) => checkLdapPassword(`${ldap.origin}/cn={user},o=MyCompany`, user, password);
    expect(await check('Doe, J', 'right')).toBe(true);
    for (const [user, password] of [
      ['Doe, J', 'wrong'],
      ['Doe, J', ''],
      ['', 'x'],
      ['*', 'right'],
      ['Doe\\, J', 'right'],
      ['\0', 'x'],
    ]) {
      expect(await check(user, password)).toBe(false);
    }
    await expectFailure(checkLdapPassword(ldap.url, 'Manager', 'admin'), 'INVALID_CONFIGURATION', '{user}');
  });
});

describe('a directory that does not work', () => {
  async function serving(onConnection) {
    const server = createServer((socket) => onConnection(socket.on('error', () => {}))).listen(0, '127.0.0.1');
    await once(server, 'listening');
    onTestFinished(() => void server.close());
    return `ldap://cn=a:MARKER@127.0.0.1:${server.address().port}/o=X`;
  }

  it('is down', async () => {
    const url = `ldap://cn=a:MARKER@127.0.0.1:${await freePort()}/o=X`;
    await expectFailure(lookupConnectionFactory(url, 'a'), 'CONNECTION_FAILED', 'cannot be reached (ECONNREFUSED)');
    await expectFailure(checkLdapPassword(`${url},cn={user}`, 'a', 'MARKER'), 'CONNECTION_FAILED', 'cannot be reached');
  });

  it.each(['ldap', 'ldaps'])('never answers on %s', async (scheme) => {
    const url = (await serving((socket) => socket.resume())).replace('ldap', scheme);
    await expectFailure(lookupConnectionFactory({ url, timeoutMs: 200 }, 'a'), 'TIMEOUT', 'within 200 ms');
  });

  it('speaks another protocol', async () => {
    const url = await serving((socket) => socket.resume().end('HTTP/1.1 400 Bad Request\r\n\r\n'));
    await expectFailure(lookupConnectionFactory(url, 'a'), 'CONNECTION_LOST', 'closed the connection');
  });
});
