import { join } from 'node:path';
import { createConnectionFactory } from 'ie-connector';
import { describe, expect, it } from 'vitest';
import { commandPath, runCommand, startProcess } from '../support/processes.js';
import { createGroup, moduleTask, soapComment, writeTaskRoot } from '../support/task-roots.js';

const root = writeTaskRoot({
  ...moduleTask(
    'k/who',
    ['@return string'],
    'export default (_, { user }) => (void Promise.reject(new Error("Forgotten.")), setImmediate(() => { throw new Error("Late."); }), user ?? "nobody")',
  ),
  ...moduleTask(
    'k/slow',
    ['@return string'],
    `setInterval(() => {}, 1000);
     export default (_, context) => new Promise((resolve) => {
       process.once('SIGTERM', () => setTimeout(resolve, 100, 'finished'));
       context.log('started');
     });`,
  ),
  'k/own.xml': `${soapComment()}<ie:webject name="Refuse"/>`,
  'webjects.ts': `import { defineWebject } from 'ie-connector/server';
    export default { Refuse: defineWebject({}, () => { throw new Error('Refused.'); }) };`,
});

async function start(...args) {
  const server = startProcess(process.execPath, [commandPath('task-server'), ...args]);
  const [, url] = await server.waitForOutput(/^listening on (http\S+)\n/m);
  const execute = async (functionName, spec = {}) => {
    const factory = createConnectionFactory({ ConnectionURL: url });
    const connection = await factory.getConnection(spec);
    return connection
      .createInteraction()
      .execute({ className: 'k', functionName }, {})
      .finally(() => factory.close());
  };
  return { ...server, url, execute };
}

describe('task-server', () => {
  it.skipIf(process.platform === 'win32')(
    'logs calls, outlives a forgotten promise, and drains on SIGTERM',
    async () => {
      const server = await start(`taskRoot=${root}`, '--port', '0');
      expect(server.url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/Windchill\/servlet\/RPC$/);
      expect(await server.execute('who')).toBe('nobody');
      const slow = server.execute('slow');
      await server.waitForOutput(/started/);
      const { code, stdout, stderr } = await server.stop();
      expect([code, await slow]).toEqual([0, 'finished']);
      expect(stdout).toMatch(/k!who 200 .*k!slow 200 /s);
      expect(stderr).toBe(
        'task-server: A task left a promise unhandled: Forgotten.\ntask-server: k!who left an error uncaught: Late.\n',
      );
    },
  );

  it('takes logins, webjects and a file of settings, and can be quiet', async () => {
    const line = await runCommand('task-server', ['hashPassword=ada'], { input: 'open sesame\n' });
    const folder = writeTaskRoot({ passwords: line.stdout, 'server.properties': 'port=1\nbasePath=/plm' });
    const server = await start(
      `taskRoot=${root}`,
      'port=0',
      `config=${join(folder, 'server.properties')}`,
      `login.passwordFile=${join(folder, 'passwords')}`,
      `webjects=${join(root, 'webjects.ts')}`,
      '--quiet',
    );
    const ada = { userName: 'ada', password: 'open sesame' };
    expect(await server.execute('who', ada)).toBe('ada');
    await expect(server.execute('own', ada)).rejects.toThrow('Refused.');
    await expect(server.execute('who', { ...ada, password: 'shut' })).rejects.toMatchObject({ status: 401 });
    expect((await server.stop()).stdout).toMatch(
      /^listening on \S+\/plm\/servlet\/RPC\nconsole on \S+\/plm\/console\/\n$/,
    );
  });

  it.each([
    [[], 2, 'taskRoot=DIR is required.'],
    [[`taskRoot=${root}`, 'prot=1'], 2, 'The nearest known one is "port".'],
    [[`taskRoot=${root}`, 'port=http'], 2, 'port must be a port'],
    [[`taskRoot=${join(root, 'gone')}`], 1, 'is not a folder.'],
    [[`taskRoot=${root}`, 'port=0', 'host=0.0.0.0'], 1, 'with no login'],
  ])('refuses %j in one line', async (args, code, message) => {
    const result = await runCommand('task-server', args);
    expect(result).toEqual({ code, stdout: '', stderr: expect.stringMatching(/^task-server: .*\n$/) });
    expect(result.stderr).toContain(message);
  });

  it('--check lists every error, and the tasks that need a module', async () => {
    const faulty = writeTaskRoot({
      'a/good.xml': soapComment('@return int $(g[]a[])') + createGroup('g', 'a=1'),
      'a/comment.xml': soapComment('@param int'),
      'a/body.xml': '<ie:webject name="Creat-Group" type="GRP"/>\n<ie:task uri="gone.xml"/>',
      'a/java.xml': '<%@page language="java"%>\n<% int x; %>',
      'a/answered.xml': '<%@page language="java"%>\n<% int x; %>',
      'a/answered.js': 'export default () => {}',
      ...moduleTask('a/module', [], 'export default ('),
      'a/Unused.bean': '@field a.Gone x',
      'top.xml': soapComment(),
    });
    const { code, stdout, stderr } = await runCommand('task-server', [`taskRoot=${faulty}`, '--check']);
    expect(
      stderr
        .trim()
        .split('\n')
        .map((line) => line.split(': ')[0]),
    ).toEqual(['a/body.xml:1', 'a/body.xml:2', 'a/comment.xml:2', 'a/module.ts:1', 'a/Unused.bean:1', 'top.xml']);
    expect(stdout).toBe(
      'a/java.xml:2: It holds Java. Add a/java.ts to answer it.\n7 tasks, 6 errors, 1 in need of a module.\n',
    );
    expect(code).toBe(1);
  });

  it('--check passes a sound root, although a module keeps a timer', async () => {
    expect(
      await runCommand('task-server', [`taskRoot=${root}`, `webjects=${join(root, 'webjects.ts')}`, '--check']),
    ).toEqual({
      code: 0,
      stdout: '3 tasks, 0 errors, 0 in need of a module.\n',
      stderr: '',
    });
  });
});
