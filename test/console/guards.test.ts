import { once } from 'node:events';
import { request } from 'node:http';
import { join } from 'node:path';
import { rootCertificates } from 'node:tls';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { consolePath } from '../../server/console/task-console.js';
import { startTaskServer } from '../../server/index.js';
import { commandPath, projectRoot, startProcess } from '../support/processes.js';
import { moduleTask, writeTaskRoot } from '../support/task-roots.js';
import { serveRoot } from '../server/served-root.js';

const taskRoot = join(projectRoot, 'samples', 'math', 'tasks');
const int = (text) => ({ kind: 'text', type: 'xsd:int', text });
const absent = { kind: 'absent' };
const sum = {
  service: 'org.myOrg.Math',
  method: 'sum',
  args: [
    ['x', int('4')],
    ['y', int('5')],
  ],
  headers: absent,
  params: absent,
};

function post({ consoleUrl }, call, headers = { origin: new URL(consoleUrl).origin }) {
  const body = new FormData();
  body.append('call', typeof call === 'string' ? call : JSON.stringify(call));
  return fetch(`${consoleUrl}api/call`, { method: 'POST', headers, body });
}

describe("the console's guards", () => {
  const calls = [];
  let server;
  beforeAll(async () => {
    server = await startTaskServer({
      taskRoot,
      port: 0,
      allowedHosts: 'proxy.example',
      log: (line) => calls.push(line),
    });
  });
  afterAll(() => server?.close());

  async function statusOf(path, headers = {}) {
    const [response] = await once(
      request(server.consoleUrl, { path: `/Windchill/console${path}`, headers }).end(),
      'response',
    );
    return response.resume().statusCode;
  }

  it('takes a call from its own page only', async () => {
    for (const origin of ['http://other.example', 'http://proxy.example', 'http://127.0.0.1:1', 'null', undefined]) {
      expect((await post(server, sum, origin ? { origin } : {})).status, origin).toBe(403);
    }
    expect(calls).toEqual([]);
    expect((await (await post(server, sum)).json()).value).toEqual({ kind: 'number', text: '9' });
    expect(calls).toHaveLength(1);
  });

  it('answers under a loopback name only, and lets another site do no more than link to the page', async () => {
    expect(await statusOf('/api/catalog', { host: `localhost:${server.port}` })).toBe(200);
    for (const host of ['other.example', 'proxy.example', '192.0.2.1'])
      expect(await statusOf('/api/catalog', { host }), host).toBe(403);
    const link = { 'sec-fetch-site': 'cross-site', 'sec-fetch-dest': 'document' };
    expect(await statusOf('/', link)).toBe(200);
    expect(await statusOf('/api/catalog', link)).toBe(403);
    expect(await statusOf('/', { ...link, 'sec-fetch-dest': 'iframe' })).toBe(403);
  });

  it('serves its own files under a strict policy, and no others', async () => {
    const policy = (await fetch(server.consoleUrl.slice(0, -1))).headers.get('content-security-policy');
    expect(policy).toMatch(/^default-src 'none';.*frame-ancestors 'none'/);
    expect(policy).not.toMatch(/unsafe|https?:|\*/);
    expect(await statusOf('/page/main.js')).toBe(200);
    for (const path of ['/page/../assets.js', '/page/%2e%2e/assets.js', '/assets.js', '/download?id=1', '/api/call']) {
      expect(await statusOf(path), path).toBe(404);
    }
  });

  it('refuses what is no call, and names what it does not know', async () => {
    for (const call of ['{', 'null', { ...sum, args: [['x', { kind: 'text' }]] }, { ...sum, headers: 1 }]) {
      expect((await post(server, call)).status).toBe(400);
    }
    const failure = async (call) => (await (await post(server, { ...sum, ...call })).json()).failure.message;
    expect(await failure({ service: 'org.myOrg.Mat' })).toContain('org.myOrg.Math');
    expect(await failure({ method: 'constructor' })).toContain('constructor');
  });

  it('is served only on loopback, and not behind a proxy', async () => {
    expect(consolePath({ host: '0.0.0.0', basePath: '' })).toBeUndefined();
    await using proxied = await startTaskServer({ taskRoot, port: 0, log: false, publicUrl: 'https://proxy.example' });
    expect(proxied.consoleUrl).toBeUndefined();
    expect((await fetch(new URL('/Windchill/console/', proxied.url))).status).toBe(404);
  });

  it('is named by task-server, after the endpoint', async () => {
    const command = startProcess(process.execPath, [commandPath('task-server'), `taskRoot=${taskRoot}`, 'port=0']);
    const [, url] = await command.waitForOutput(/^listening on \S+\nconsole on (\S+)\n/);
    expect((await fetch(url)).status).toBe(200);
  });
});

describe("the server's own guards, in the console", () => {
  const RUNS = 'export default (_, context) => { context.log("it ran"); return context.user; }';
  const FILES = {
    ...moduleTask('a/who', ['@return string'], RUNS),
    ...moduleTask('a/inner', ['@return string'], RUNS, 'http'),
  };
  const who = { ...sum, service: 'a', method: 'who', args: [] };
  const basic = (login) => ({ authorization: `Basic ${btoa(login)}` });

  it('requireSignedRequests refuses a call before its task runs', async () => {
    const trustStoreFilename = join(writeTaskRoot({ 'trusted.pem': rootCertificates[0] }), 'trusted.pem');
    const { server, lines } = await serveRoot(FILES, { requireSignedRequests: true, trustStoreFilename });
    expect((await (await post(server, who)).json()).failure.message).toMatch(/sign/);
    expect(lines).toEqual([expect.not.stringContaining('it ran')]);
    expect(await (await fetch(`${server.consoleUrl}api/catalog`)).text()).toContain('only signed requests');
  });

  it('a login is needed at every address, and names the user of each call', async () => {
    const { server, lines } = await serveRoot(FILES, { 'login.check': (user, password) => password === `${user}'s` });
    const origin = new URL(server.consoleUrl).origin;
    for (const user of ['ann', 'bob']) {
      expect((await (await post(server, who, { origin, ...basic(`${user}:${user}'s`) })).json()).value.text).toBe(user);
    }
    lines.length = 0;
    for (const headers of [{}, basic('ann:wrong')]) {
      expect((await post(server, who, { origin, ...headers })).status).toBe(401);
      for (const path of ['', 'page/main.js', 'api/catalog', 'api/operation', 'api/type', 'download?id=1']) {
        expect((await fetch(server.consoleUrl + path, { headers })).status, path).toBe(401);
      }
    }
    expect(lines.join()).not.toContain('it ran');
  });

  it('access keeps out a task that is not open to SOAP', async () => {
    const { server, lines } = await serveRoot(FILES);
    expect((await (await post(server, { ...who, method: 'inner' })).json()).failure.message).toContain('inner');
    expect(lines.join()).not.toContain('it ran');
  });
});
