import { beforeAll, expect, it, vi } from 'vitest';
import { connectionKeys } from '../../connector/configuration/connection-keys.js';
import { lookupConnectionFactory } from '../../connector/directory/index.js';
import { lookupConfiguration } from '../../connector/directory/lookup.js';
import { jms } from '../support/brokers.js';
import { createAuthority } from '../support/certificates.js';
import { compileJava } from '../support/java.js';
import { openLdap, startOpenLdap } from '../support/openldap.js';
import { describeWith } from '../support/requirements.js';
import { adminTool, bindHttp, ConnectionURL, HTTP } from './support.js';

describeWith(openLdap, 'an entry that someone else wrote', () => {
  let ldap;
  let count = 0;
  beforeAll(async () => {
    ldap = await startOpenLdap();
  });

  /** Writes an entry past the checks of binding, and gives its name. */
  async function plant(properties, moreLdif = '') {
    const name = `planted${++count}`;
    const pairs = Object.entries({ formatVersion: '1', ConnectionURL, ...properties });
    const addresses = pairs.map(([key, value], position) => `javaReferenceAddress: #${position}#${key}#${value}\n`);
    const head =
      'objectClass: javaContainer\nobjectClass: javaNamingReference\njavaClassName: ieconnector.ConnectionFactory';
    await ldap.add(`dn: cn=${name},o=MyCompany\n${head}\n${addresses.reverse().join('')}${moreLdif}`);
    return name;
  }
  const read = async (properties, overrides = {}) =>
    lookupConfiguration(ldap.url, await plant(properties), overrides, expect.unreachable);

  it('has no macro resolved', async () => {
    const properties = { 'http.headers.X': '$ENV(PATH) $(ConnectionURL) $LIB(in.queue) ${PATH}' };
    expect(await read(properties)).toEqual({ ConnectionURL, ...properties });
  });

  it('chooses no code', async () => {
    await expect(read({ ConnectionImplementation: './evil.js' })).rejects.toThrow('must be one of');
    await expect(read({ interceptors: './evil.js' })).rejects.toThrow('must be an array of functions');
    const ldif = 'javaFactory: node:child_process\njavaReferenceAddress: #9#serialised##rO0ABQ==\n';
    expect(await lookupConfiguration(ldap.url, await plant({}, ldif), {}, expect.unreachable)).toEqual({
      ConnectionURL,
    });
  });

  it("names nothing on the client's machine, unless the client overrides it", async () => {
    const local = Object.keys(connectionKeys).filter((name) => connectionKeys[name].local);
    expect(local).toEqual(expect.arrayContaining(['tls.key', 'attachment.temporaryFolder', 'logWire']));
    for (const name of local) await expect(read({ [name]: 'true' })).rejects.toThrow(`sets ${name}, which`);
    await expect(read({ 'provider.url': 'FILE:/tmp' })).rejects.toThrow('sets provider.url');
    expect(await read({ 'tls.ca': 'theirs' }, { 'tls.ca': 'mine' })).toHaveProperty(['tls.ca'], 'mine');
    expect(await bindHttp(ldap.adminUrl, 'ca', { 'tls.ca': 'ca.pem' })).toEqual([expect.stringContaining('tls.ca')]);
  });

  it('may name a keystore that needs a password, but no bare key', async () => {
    const { pfxFile, keyFile } = createAuthority();
    const password = { keyStorePassword: 'x' };
    expect(await read({ keyStoreFilename: pfxFile }, password)).toHaveProperty('keyStoreFilename', pfxFile);
    await expect(read({ keyStoreFilename: pfxFile })).rejects.toThrow('sets keyStoreFilename');
    await expect(read({ keyStoreFilename: keyFile, ...password })).rejects.toThrow('sets keyStoreFilename');
  });

  it('leaves a required secret to the client', async () => {
    await bindHttp(ldap.adminUrl, 'signing', { signRequests: 'TRUE' });
    await expect(lookupConnectionFactory(ldap.url, 'signing')).rejects.toThrow('keyStorePassword is required');
  });

  it('gives a warning for an unknown key, where an override gives an error', async () => {
    const emitWarning = vi.spyOn(process, 'emitWarning').mockImplementation(() => {});
    const name = await plant({ 'pool.sise': 'MARKER', ['__proto__']: 'x' });
    await (await lookupConnectionFactory(ldap.url, name)).close();
    const warnings = emitWarning.mock.calls.map(([message]) => message);
    emitWarning.mockRestore();
    expect(warnings).toEqual([
      expect.stringMatching(/"pool.sise".*"pool.size"\.$/),
      expect.stringContaining('"__proto__"'),
    ]);
    await expect(lookupConnectionFactory(ldap.url, name, { 'pool.sise': 1 })).rejects.toThrow('"pool.size"');
  });

  it('is refused in a later format', async () => {
    await expect(read({ formatVersion: '2' })).rejects.toThrow('has format 2');
  });
});

describeWith([...openLdap, ...jms.requirements], "Java's JNDI", () => {
  let ldap, jndi;
  beforeAll(async () => {
    ldap = await startOpenLdap();
    const java = await compileJava(jms, ['jndi/Jndi.java']);
    jndi = (...args) => java.run('Jndi', [ldap.url, ldap.principal, ldap.password, ...args]);
  });

  it('reads factories, queues and queue connection factories that are bound here', async () => {
    await bindHttp(ldap.adminUrl, 'a, "b"', { keyStorePassword: '#é, "x"#*' });
    await adminTool('-bindQueue', ldap.adminUrl, 'SOAP.in', 'REQUESTS');
    await adminTool('-bindQueueConnectionFactory', ldap.adminUrl, 'SOAP.qcf', 'tcp://127.0.0.1:61616');
    expect((await jndi('cn=a\\2C \\22b\\22', 'cn=SOAP.in', 'cn=SOAP.qcf')).trim().split('\n')).toEqual([
      'reference ieconnector.ConnectionFactory',
      'formatVersion=1',
      `ConnectionURL=${ConnectionURL}`,
      'keyStorePassword=#é, "x"#*',
      `ConnectionImplementation=${HTTP}`,
      'queue REQUESTS',
      'broker tcp://127.0.0.1:61616',
    ]);
  });

  it("binds ActiveMQ's objects so that they are read here", async () => {
    await jndi('bind');
    expect((await adminTool('-showQueue', ldap.url, 'java.queue')).stdout).toBe('physicalName=FROM.JAVA\n');
    const { stdout } = await adminTool('-showQueueConnectionFactory', ldap.url, 'java.qcf');
    expect(stdout.split('\n')).toEqual(expect.arrayContaining(['brokerURL=tcp://127.0.0.1:61616', 'password=****']));
  });
});
