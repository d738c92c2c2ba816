import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { adminTool, bindHttp, HTTP, propertiesFile, startPingServer } from '../directory/support.js';
import { createAuthority } from '../support/certificates.js';
import { openLdap, startOpenLdap } from '../support/openldap.js';
import { commandPath, freePort, runCommand, startProcess, temporaryFolder } from '../support/processes.js';
import { describeWith, program } from '../support/requirements.js';

const newProvider = () => `file:${join(temporaryFolder(), 'directory')}`;

describe('admin-tool', () => {
  it('binds with macros resolved and overrides on top, lists, shows and unbinds', async () => {
    const provider = newProvider();
    const file = propertiesFile('host=a\nConnectionURL=http://me:$ENV(SERVICE_PASSWORD)@$(host)/RPC\n');
    const env = { ...process.env, SERVICE_PASSWORD: 'MARKER' };
    const bound = await runCommand('admin-tool', ['-bindConnectionFactory', provider, 'f', HTTP, file, 'host=b'], {
      env,
    });
    expect(bound).toMatchObject({
      code: 0,
      stderr: expect.stringMatching(/warning: A secret is about to be stored(?!.*MARKER)/),
    });
    expect((await adminTool('--listConnectionFactories', provider)).stdout).toBe('f\n');
    expect((await adminTool('-showConnectionFactory', provider, 'cn=f')).stdout).toBe(
      `ConnectionURL=http://me:****@b/RPC\nConnectionImplementation=${HTTP}\n`,
    );
    expect((await adminTool('-unbindConnectionFactory', provider, 'f')).code).toBe(0);
    expect((await adminTool('-listConnectionFactories', provider)).stdout).toBe('');
  });

  it.each([
    ['pool.size=1', 'The key ConnectionURL is required.'],
    ['ConectionURL=http://me:MARKER@a/', 'The nearest known one is "ConnectionURL".'],
    ['ConnectionURL=htp://me:MARKER@a/', 'ConnectionURL must be a valid URL'],
    [
      'ConnectionURL=http://a/\nConnectionImplementation=com.infoengine.connector.JMSConnection',
      'but the properties say',
    ],
  ])('checks %j before it stores anything', async (text, message) => {
    const provider = newProvider();
    const { code, stderr } = await adminTool('-bindConnectionFactory', provider, 'f', HTTP, propertiesFile(text));
    expect({ code, stderr }).toEqual({ code: 1, stderr: expect.stringMatching(/^admin-tool: (?!.*MARKER).*\n$/) });
    expect(stderr).toContain(message);
    expect(existsSync(provider.slice('file:'.length))).toBe(false);
  });

  it.each([
    [[], 'An action is needed'],
    [['-bindConectionFactory'], '"bindConnectionFactory"'],
    [['-listConnectionFactory'], '"listConnectionFactories"'],
    [['-pasword=MARKER', '-listQueues', 'file:x'], '"password"'],
    [['-showQueue', 'file:x', '-password=MARKER'], 'Too few arguments'],
    [['-listQueues', 'file:x', '-password=MARKER'], 'Too many arguments'],
  ])('exits with 2 for %j', async (args, message) => {
    const { code, stderr } = await adminTool(...args);
    expect({ code, stderr }).toEqual({ code: 2, stderr: expect.stringContaining(message) });
    expect(stderr).not.toContain('MARKER');
  });

  it('manages queues', async () => {
    const provider = newProvider();
    await adminTool('-bindQueue', provider, 'cn=SOAP.in', 'OLD');
    await adminTool('-rebindQueue', provider, 'SOAP.in', 'NEW');
    await adminTool('-bindQueueConnectionFactory', provider, 'qcf', 'stomp://a:MARKER@broker:61613');
    expect((await adminTool('-showQueue', provider, 'SOAP.in')).stdout).toBe('physicalName=NEW\n');
    expect((await adminTool('-showQueueConnectionFactory', provider, 'qcf')).stdout).toBe(
      'brokerURL=stomp://a:****@broker:61613\n',
    );
    expect((await adminTool('-unbindQueue', provider, 'qcf')).code).toBe(1);
    expect((await adminTool('-unbindQueue', provider, 'SOAP.in')).code).toBe(0);
    expect((await adminTool('-listQueueConnectionFactories', provider)).stdout).toBe('qcf\n');
  });

  it('binds an OpenWire URL, and warns that clients need another', async () => {
    const bind = (url: string) => adminTool('-bindQueueConnectionFactory', newProvider(), 'qcf', url);
    expect(await bind('tcp://broker:61616')).toMatchObject({
      code: 0,
      stderr: expect.stringMatching(/warning: .*OpenWire/),
    });
    expect(await bind('stomp://broker:61613')).toMatchObject({ code: 0, stderr: '' });
  });

  it("registers and removes a task root's delegates, as .delegateInfo says", async () => {
    const [provider, root] = [newProvider(), temporaryFolder()];
    const task = '<!--com.infoengine.soap.rpc.def\nA task.\n-->';
    const files = {
      'a/b/one.xml': task,
      'a/b/two.xml': task,
      'c/three.xml': task,
      'c/.delegateInfo': 'typeId=wt.part.WTPart',
      'd/four.xml': task,
      'd/.delegateInfo': 'installDelegate=false',
    };
    for (const [path, text] of Object.entries(files)) {
      mkdirSync(dirname(join(root, path)), { recursive: true });
      writeFileSync(join(root, path), text);
    }
    await adminTool('-registerDelegates', provider, root);
    await adminTool('-removeDelegate', provider, 'a.b', 'two');
    expect((await adminTool('-listDelegates', provider)).stdout).toBe(
      'a.b one a/b/one.xml\nwt.part.WTPart three c/three.xml\n',
    );
    expect((await adminTool('-removeDelegate', provider, 'a.b', 'ome')).stderr).toContain('"a.b one"');
    expect((await adminTool('-removeDelegates', provider, root)).stdout).toBe(
      'Removed a.b one\nRemoved wt.part.WTPart three\n',
    );
  });
});

describe('admin-tool -testConnectionFactory', () => {
  it('reports how far a call comes', async () => {
    const authority = createAuthority();
    const { url } = await startPingServer(authority.issue('service'));
    const provider = newProvider();
    await bindHttp(provider, 'f', { ConnectionURL: url });
    const ca = `tls.ca=${authority.certFile}`;
    const test = async (password, ...operands) => {
      const { code, stdout, stderr } = await adminTool(
        '-user=me',
        `-userPassword=${password}`,
        '-testConnectionFactory',
        provider,
        ...operands,
      );
      expect(stdout + stderr).not.toContain('MARKER');
      return [
        code,
        stdout
          .trim()
          .split('\n')
          .map((line) => line.slice(9).replace(/ \(.*/, ''))
          .join(', '),
        stderr,
      ];
    };
    const saying = (text) => expect.stringContaining(text);
    expect(await test('right', 'f', ca)).toEqual([0, 'ok, ok, ok, ok, ok', '']);
    expect(await test('right', 'g')).toEqual([
      1,
      'failed, not reached, not reached, not reached, not reached',
      saying('"f"'),
    ]);
    expect(await test('right', 'f', `ConnectionURL=http://127.0.0.1:${await freePort()}/`)).toEqual([
      1,
      'ok, failed, not reached, not reached, not reached',
      saying('refused'),
    ]);
    expect(await test('right', 'f')).toEqual([1, 'ok, ok, failed, not reached, not reached', saying('tls.ca=FILE')]);
    expect(await test('MARKER', 'f', ca)).toEqual([1, 'ok, ok, ok, failed, not reached', saying('-userPassword')]);
    expect(await test('right', 'f', ca, `ConnectionURL=${url.replace('RPC', 'x')}`)).toEqual([
      1,
      'ok, ok, ok, unknown, failed',
      saying('404'),
    ]);
  });
});

describeWith([...openLdap, program('script', 'bsdutils')], "admin-tool's password", () => {
  it('comes from the environment or a prompt, and is never taken for empty', async () => {
    const ldap = await startOpenLdap();
    const args = ['--principal', ldap.principal, '-bindQueue', ldap.url];
    const env = { ...process.env, IE_DIRECTORY_PASSWORD: ldap.password };
    expect((await runCommand('admin-tool', [...args, 'a', 'A'], { env })).code).toBe(0);
    expect(await adminTool(...args, 'b', 'B')).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('Set IE_DIRECTORY_PASSWORD'),
    });

    const line = [process.execPath, commandPath('admin-tool'), ...args, 'c', 'C'].map((arg) => `'${arg}'`).join(' ');
    const terminal = startProcess('script', ['-qec', line, '/dev/null']);
    await terminal.waitForOutput(/Password for cn=Manager,o=MyCompany: /);
    terminal.child.stdin.write(`${ldap.password}\r`);
    const { code, stdout } = await terminal.exited;
    expect([code, stdout.includes(ldap.password)]).toEqual([0, false]);
    expect((await adminTool('-listQueues', ldap.url)).stdout).toBe('a\nc\n');
  });
});
