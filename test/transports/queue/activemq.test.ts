import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { loadProperties } from 'ie-connector';
import { beforeAll, describe, expect, it } from 'vitest';
import { adminTool } from '../../directory/support.js';
import { activeMq, brokerLogin, jms, startActiveMq } from '../../support/brokers.js';
import { compileJava } from '../../support/java.js';
import { openLdap, startOpenLdap } from '../../support/openldap.js';
import { eventually, projectRoot, runCommand, runProcess, temporaryFolder } from '../../support/processes.js';
import { describeWith, sharedDir, sharedFiles } from '../../support/requirements.js';
import { clientBehaviour } from './client-behaviour.js';
import {
  failureOf,
  freshKeys,
  gate,
  generatedDao,
  openClient,
  openRelay,
  openWorker,
  propertiesFile,
  startWorker,
} from './support.js';
import { survivalBehaviour, workerBehaviour } from './worker-behaviour.js';

const mathTasks = join(projectRoot, 'samples', 'math', 'tasks');
const { user, password } = brokerLogin;

describeWith(activeMq, 'ActiveMQ over STOMP', () => {
  let server, MathDAO;
  beforeAll(async () => {
    [server, MathDAO] = await Promise.all([startActiveMq(), generatedDao(mathTasks, 'org.myOrg.Math')]);
  });
  const broker = () => ({ ...server, url: server.urls.stomp, secureUrl: server.urls.stompSsl });
  const firstError = async (keys) => failureOf((await openClient(keys)).dao.echo('a'));

  describe('a DAO', () => {
    clientBehaviour(broker);

    it('takes replies from a queue of its own with out.queue.selector=false', async () => {
      const keys = freshKeys(broker().url, { 'out.queue.selector': false });
      await openWorker(keys);
      expect(await (await openClient(keys)).dao.echo('a')).toBe('a');
    });

    it('clears away the replies to a connection that it lost, which would stall every selector', async () => {
      const keys = freshKeys(broker().url, { 'worker.concurrency': 300, 'worker.replyExpiry': 600_000 });
      const { opened, open } = gate();
      const { calls } = await openWorker(keys, (text) => opened.then(() => text));
      const relay = await openRelay(keys.ConnectionURL);
      const { dao } = await openClient({ ...keys, ConnectionURL: relay.url });
      const lost = Array.from({ length: 300 }, () => failureOf(dao.echo('lost')));
      await eventually(() => calls.length === 300);
      relay.cut();
      await Promise.all(lost);
      open();
      expect(await dao.echo('a')).toBe('a');
    });

    it.each(['in.queue', 'out.queue'])('says that the login may not use %s', async (key) => {
      const error = await firstError(freshKeys(broker().url, { [key]: 'secret.x' }));
      expect(error).toMatchObject({ code: 'AUTHENTICATION_FAILED', message: expect.stringContaining('secret.x') });
    });

    it.each(['stomp', 'amqp'])('says that the port in a %s URL is for OpenWire', async (scheme) => {
      const error = await firstError(freshKeys(server.urls.openWire.replace('tcp', scheme)));
      expect(error).toMatchObject({
        code: 'INVALID_CONFIGURATION',
        message: expect.stringContaining('speaks OpenWire'),
      });
    });
  });

  describe('a worker', () => workerBehaviour(broker));

  describeWith(jms.requirements, 'Java JMS programs', () => {
    let java;
    beforeAll(async () => {
      java = await compileJava(jms, ['jms/JmsPeer.java']);
    });
    const run = (role: string, keys) =>
      java.run('JmsPeer', [role, server.urls.openWire, user, password, keys['in.queue'], keys['out.queue']]);

    it('answer a DAO with text and with bytes', async () => {
      const keys = freshKeys(broker().url, { 'out.queue.wait': 100_000 });
      const printed = run('serve', keys);
      const { dao } = await openClient(keys, { userName: 'Zoë' }, MathDAO);
      expect([await dao.sum(4, 5), await dao.sum(-4, 5)]).toEqual([9, 1]);
      expect(await printed).toBe(`org.myOrg.Math sum Zoë 1.0 queue://${keys['out.queue']} true\n`.repeat(2));
    });

    it('call a worker, with a reply address, with none, and with a temporary queue', async () => {
      const keys = freshKeys(broker().url);
      await startWorker(propertiesFile(keys), mathTasks);
      expect((await run('call', keys)).trim().split('\n')).toEqual([
        'text 9 fault=false expires=true',
        'bytes 10 fault=false expires=true',
        'text null fault=true expires=true',
        'text 11 fault=false expires=true',
      ]);
    });
  });

  describeWith(openLdap, 'administered objects in OpenLDAP', () => {
    let ldap, keys;
    const admin = async (action: string, name: string, value: string) => {
      const login = [`-principal=${ldap.principal}`, `-password=${ldap.password}`];
      const result = await runCommand('admin-tool', [...login, `-${action}`, keys['provider.url'], name, value]);
      expect(result.code, result.stderr).toBe(0);
    };
    beforeAll(async () => {
      ldap = await startOpenLdap();
      await ldap.add(`dn: cn=MQSeries,${ldap.base}\nobjectClass: javaContainer\ncn: MQSeries\n`);
      const names = { 'in.queue': 'cn=SOAP.in', 'out.queue': 'cn=SOAP.out', queueConnectionFactory: 'cn=SOAP.qcf' };
      keys = { ...names, 'provider.url': `${ldap.origin}/cn=MQSeries,${ldap.base}` };
      await Promise.all([
        admin('bindQueue', 'SOAP.in', 'SOAP.physical.in'),
        admin('bindQueue', 'SOAP.out', 'SOAP.physical.out'),
        admin('bindQueueConnectionFactory', 'SOAP.qcf', broker().url.replace('//', `//${user}:${password}@`)),
        admin('bindQueueConnectionFactory', 'openWire', `failover:(${server.urls.openWire})`),
      ]);
    });

    describeWith([sharedFiles], "the Info*Engine guide's properties file", () => {
      it('gives 9, with only its host and principal changed', async () => {
        const guide = readFileSync(join(sharedDir, 'reference', 'soap-client-guide.txt'), 'utf8');
        const [printed] = /#ConnectionImplementation=\S+JMSConnection.*?provider\.credentials=\S+/s.exec(guide);
        const file = join(temporaryFolder(), 'jms.properties');
        writeFileSync(file, printed.replace('ldap://localhost', ldap.origin).replace('cn=Manager', ldap.principal));
        const worker = await startWorker(file, mathTasks);
        expect(worker.output.stdout).toContain(`${broker().url}/SOAP.physical.in`);
        expect(await (await openClient(await loadProperties(file), undefined, MathDAO)).dao.sum(4, 5)).toBe(9);
      });
    });

    it("refuses a factory's OpenWire URL, unless ConnectionURL overrides it", async () => {
      const openWire = { ...freshKeys(undefined), ...keys, queueConnectionFactory: 'openWire' };
      expect((await firstError(openWire)).message).toMatch(/brokerURL of openWire is for OpenWire.*set ConnectionURL/);
      const overridden = { ...openWire, ConnectionURL: broker().url };
      expect((await openWorker(overridden)).url).toBe(`${broker().url}/SOAP.physical.in`);
      expect(await (await openClient(overridden)).dao.echo('a')).toBe('a');
    });

    it.each([
      [{ 'in.queue': 'cn=SOAP.inn' }, 'NOT_FOUND', /no queue "SOAP.inn".*SOAP\.in/],
      [{ queueConnectionFactory: 'none' }, 'NOT_FOUND', /no queue connection factory "none"/],
      [{ 'out.queue': 'SOAP.in' }, 'INVALID_CONFIGURATION', /in.queue and out.queue are one queue/],
      [{ 'out.queue': 'SOAP.qcf' }, 'DIRECTORY_FAILED', /is not a queue/],
      [
        { 'provider.principal': 'cn=Manager,o=MyCompany', 'provider.credentials': 'no' },
        'AUTHENTICATION_FAILED',
        /cn=Manager/,
      ],
    ])('explains %o', async (change, code, message) => {
      expect(await firstError({ ...keys, ...change })).toMatchObject({
        code,
        outcome: 'not-sent',
        message: expect.stringMatching(message),
      });
    });

    it('are tested step by step with admin-tool', async () => {
      const provider = `file:${temporaryFolder()}`;
      const implementation = 'com.infoengine.connector.JMSConnection';
      await adminTool('-bindConnectionFactory', provider, 'f', implementation, propertiesFile(keys));
      await startWorker(propertiesFile(keys));
      const test = async (...overrides: string[]) => {
        const { stdout, stderr } = await adminTool('-testConnectionFactory', provider, 'f', ...overrides);
        return stdout.replaceAll(/ +/g, ' ') + stderr;
      };
      expect(await test()).toBe(
        `look-up ok (queue)\nconnect ok (${broker().url})\nTLS not used\nlogin ok (${user})\nping ok\n`,
      );
      expect(await test(`provider.principal=${ldap.principal}`, 'provider.credentials=no')).toMatch(
        /^look-up failed\nconnect not reached.*refused the login of "cn=Manager/s,
      );
      expect(await test(`ConnectionURL=${server.urls.openWire.replace('tcp', 'stomp')}`)).toMatch(
        /^connect failed.*speaks OpenWire/ms,
      );
      expect(await test(`ConnectionURL=${broker().secureUrl}`)).toMatch(/^TLS failed.*tls\.ca=FILE/ms);
      expect(await test(`queueConnectionFactory.user=${user}`, 'queueConnectionFactory.password=no')).toMatch(
        /^login failed.*queueConnectionFactory\.password/ms,
      );
    });

    it('follows a factory that is bound to another broker once its own is gone', async () => {
      const relay = await openRelay(broker().url);
      const moving = { ...freshKeys(undefined), ...keys, queueConnectionFactory: 'moving' };
      await admin('bindQueueConnectionFactory', 'moving', relay.url);
      await openWorker(keys);
      const { dao } = await openClient(moving);
      expect(await dao.echo('a')).toBe('a');
      relay.refuses = true;
      relay.cut();
      await admin('rebindQueueConnectionFactory', 'moving', broker().url);
      expect(await failureOf(dao.echo('b'))).toMatchObject({ code: 'CONNECTION_FAILED' });
      expect(await dao.echo('c')).toBe('c');
    });
  });

  it('runs samples/queue', async () => {
    const jiti = join(projectRoot, 'node_modules', 'jiti', 'lib', 'jiti-cli.mjs');
    const url = broker().url.replace('//', `//${user}:${password}@`);
    const result = await runProcess(process.execPath, [jiti, join(projectRoot, 'samples', 'queue', 'start.ts'), url]);
    expect(result).toMatchObject({ code: 0, stdout: expect.stringContaining('4 + 5 = 9') });
  });

  survivalBehaviour(broker);
});
