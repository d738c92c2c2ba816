import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { lookupConnectionFactory } from '../../connector/index.js';
import { MathDAO } from '../../samples/math/org/myOrg/Math/MathDAO.js';
import { startTaskServer } from '../../server/index.js';
import { openLdap, startOpenLdap } from '../support/openldap.js';
import { projectRoot, runCommand, temporaryFolder } from '../support/processes.js';
import { describeWith, sharedDir, sharedFiles } from '../support/requirements.js';
import { adminTool, bindHttp, propertiesFile } from './support.js';

const taskRoot = join(projectRoot, 'samples', 'math', 'tasks');

/** A passage of PTC's guide to standalone SOAP clients, exactly as it is printed. */
function printed(passage: RegExp) {
  return passage.exec(readFileSync(join(sharedDir, 'reference', 'soap-client-guide.txt'), 'utf8'))[0];
}

describeWith([sharedFiles, ...openLdap], "the Info*Engine guide's", () => {
  let server, ldap;
  beforeAll(async () => {
    [server, ldap] = await Promise.all([startTaskServer({ taskRoot, port: 0, log: false }), startOpenLdap()]);
  });
  afterAll(() => server.close());

  it('bind and unbind lines surround a working look-up', async () => {
    const cwd = temporaryFolder();
    const properties = printed(/#ConnectionImplementation=\S+HTTPConnection\n.*\n/);
    writeFileSync(join(cwd, 'http.properties'), properties.replace('//host', `//${new URL(server.url).host}`));
    const run = (line: string) => {
      const local = line.replace('cn=Manager', ldap.principal).replace('ldap://localhost', ldap.origin);
      return runCommand('admin-tool', local.replaceAll('"', '').split(/\s+/), { cwd });
    };

    expect(await run(printed(/-principal=\S+\s-password=\S+\s-bind.*?http\.properties/s))).toMatchObject({
      code: 0,
      stderr: '',
    });
    expect(await ldap.search('cn=cxFactory.HTTP,o=MyCompany')).toContain(`#ConnectionURL#${server.url}\n`);
    const factory = await lookupConnectionFactory(ldap.adminUrl, 'cn=cxFactory.HTTP ');
    const connection = await factory.getConnection({ userName: 'wcadmin', password: 'wcadmin' });
    expect(await new MathDAO(connection, factory.getRecordFactory()).sum(4, 5)).toBe(9);
    await factory.close();
    expect((await adminTool('-testConnectionFactory', ldap.url, 'cxFactory.HTTP')).stdout).toMatch(/^ping +ok$/m);

    expect(await run(printed(/-principal=\S+\s-password=\S+\s-unbind.*/))).toMatchObject({ code: 0, stderr: '' });
    expect(await ldap.search()).not.toContain('cxFactory');
  });

  it('JMS properties bind, with a word on the secret in them', async () => {
    const file = propertiesFile(printed(/#ConnectionImplementation=\S+JMSConnection\n.*?credentials=\w+/s));
    const result = await adminTool(
      '-bindConnectionFactory',
      ldap.adminUrl,
      'jms',
      'com.infoengine.connector.JMSConnection',
      file,
    );
    expect(result).toMatchObject({ code: 0, stderr: expect.stringContaining('provider.credentials') });
    const { stdout } = await adminTool('-showConnectionFactory', ldap.url, 'jms');
    expect(stdout).toMatch(/^in.queue=cn=SOAP.in$.*^provider.credentials=\*{4}$/ms);
  });

  it('build file generates MathDAO', async () => {
    const cwd = temporaryFolder();
    const text = printed(/<\?xml version="1.0"\?>\n<project.*?<\/project>/s);
    writeFileSync(
      join(cwd, 'build.xml'),
      text.replace('localhost', new URL(server.url).host).replace('/home/user/src', cwd),
    );
    expect(await runCommand('dao-build', [], { cwd })).toMatchObject({ code: 0, stderr: '' });
    expect(readFileSync(join(cwd, 'org', 'myOrg', 'Math', 'MathDAO.ts'), 'utf8')).toContain('export class MathDAO');
  });
});

describeWith(openLdap, 'a task server with an LDAP directory', () => {
  it('serves just the registered delegates', async () => {
    const ldap = await startOpenLdap();
    await adminTool('-registerDelegates', ldap.adminUrl, taskRoot);
    await adminTool('-removeDelegate', ldap.adminUrl, 'org.myOrg.Math', 'average');
    const server = await startTaskServer({ taskRoot, port: 0, log: false, directory: ldap.url });
    await bindHttp(ldap.adminUrl, 'f', { ConnectionURL: server.url });
    const factory = await lookupConnectionFactory(ldap.url, 'f');
    try {
      const dao = new MathDAO(await factory.getConnection());
      expect(await dao.sum(4, 5)).toBe(9);
      await expect(dao.average([1])).rejects.toMatchObject({ code: 'SOAP_FAULT' });
    } finally {
      await Promise.all([factory.close(), server.close()]);
    }
  });
});
