import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { resolveSettings } from '../../connector/configuration/settings.js';
import { selectTransport } from '../../connector/connection/select-transport.js';
import { createConnectionFactory } from '../../connector/index.js';
import { startQueueWorker } from '../../server/queue/index.js';
import { createEndpointSecurity } from '../../server/security/endpoint-security.js';
import { createSoapEndpoint } from '../../server/soap/endpoint.js';
import { serviceRouter } from '../../server/soap/service-router.js';
import { activeMq, brokerLogin, startActiveMq } from '../support/brokers.js';
import { createAuthority } from '../support/certificates.js';
import {
  commandPath,
  eventually,
  freePort,
  projectRoot,
  runProcess,
  startProcess,
  temporaryFolder,
} from '../support/processes.js';
import { describeWith } from '../support/requirements.js';
import { aBolt, partService, pemStore, requestOf } from './support.js';

const authority = createAuthority();
const trust = { trustStoreFilename: authority.certFile };
const clientKeys = { signRequests: true, requireSignedReplies: true, ...trust, ...pemStore(authority.issue('client')) };
const serverKeys = { requireSignedRequests: true, signReplies: true, ...trust, ...pemStore(authority.issue('server')) };
const opened = [];
const closing = (resource) => (opened.push(resource), resource);

afterAll(() => Promise.all(opened.map((resource) => resource.close())));

describe('task-server with requireSignedRequests', () => {
  let url: string;

  beforeAll(async () => {
    const taskRoot = temporaryFolder();
    for (const className of ['open', 'admin']) {
      mkdirSync(join(taskRoot, className));
      for (const method of ['who', 'other']) {
        const task = join(taskRoot, className, method);
        writeFileSync(
          `${task}.xml`,
          '<%@page access="http|soap"%><!--com.infoengine.soap.rpc.def\n@return string $(a[]b[])\n-->',
        );
        writeFileSync(`${task}.js`, `export default (_, { user }) => '${className} ${method} ' + user;`);
      }
    }
    const args = Object.entries({ taskRoot, port: 0, ...serverKeys }).map((pair) => pair.join('='));
    [, url] = await startProcess(process.execPath, [commandPath('task-server'), ...args]).waitForOutput(
      /listening on (\S+)\s/,
    );
  });

  async function who(keys, spec = {}) {
    const connection = await closing(createConnectionFactory({ ConnectionURL: url, ...keys })).getConnection(spec);
    return connection.createInteraction().execute({ className: 'open', functionName: 'who' }, {});
  }

  it('runs a task as authUser, and signs its reply', async () => {
    expect(await who(clientKeys, { authUser: 'alice' })).toBe('open who alice');
    expect(await who(clientKeys, { userName: 'unchecked', password: 'x' })).toBe('open who undefined');
  });

  it('refuses an unsigned call, over SOAP and over plain HTTP', async () => {
    await expect(who({})).rejects.toMatchObject({ code: 'SOAP_FAULT', message: expect.stringMatching(/only signed/) });
    expect((await fetch(url.replace(/RPC$/, 'IE/tasks/open/who.xml'))).status).toBe(403);
  });

  it.each([
    ['CLASS=admin', 'admin!who'],
    ['METHOD=other', 'open!other'],
  ])('refuses a signed Body that %s sends elsewhere', async (query, operation) => {
    await expect(who({ ...clientKeys, ConnectionURL: `${url}?${query}` })).rejects.toThrow(
      `but is addressed to ${operation}`,
    );
  });
});

it('loads no signing library until a call is signed', async () => {
  const script = `
    const loaded = () => Object.keys(require.cache).join().match(/xml-crypto|jks-js|node-forge/)?.[0];
    import('ie-connector').then(async ({ createConnectionFactory }) => {
      const factory = createConnectionFactory(JSON.parse(process.argv[1]));
      const before = loaded();
      await factory.ping().catch(() => factory.close());
      console.log(before, loaded());
    });`;
  const keys = { ConnectionURL: `http://127.0.0.1:${await freePort()}/`, 'retry.count': 0, ...clientKeys };
  const { stdout } = await runProcess(process.execPath, ['-e', script, JSON.stringify(keys)], { cwd: projectRoot });
  expect(stdout).toBe('undefined xml-crypto\n');
});

describeWith(activeMq, 'signatures over ActiveMQ', () => {
  let service, endpoint, login;
  let answer = (call) => call.args[0];
  const calls = [];

  beforeAll(async () => {
    const { urls } = await startActiveMq();
    login = {
      ConnectionURL: urls.stomp,
      'queueConnectionFactory.user': brokerLogin.user,
      'queueConnectionFactory.password': brokerLogin.password,
    };
    service = await partService();
    const route = serviceRouter(service, (_, call) => (calls.push(call), answer(call)));
    endpoint = createSoapEndpoint({ route, security: await createEndpointSecurity(serverKeys) });
  });

  const queues = (name: string) => ({ ...login, 'in.queue': `SOAP.${name}`, 'out.queue': `SOAP.${name}.out` });
  const worker = async (name: string) =>
    closing(
      await startQueueWorker(endpoint, resolveSettings({ ...queues(name), 'worker.drainTimeout': 0 }), {
        onProblem() {},
      }),
    );
  const call = async (name: string, spec, keys = clientKeys) =>
    (await closing(createConnectionFactory({ ...queues(name), ...keys })).getConnection(spec)).call(service, 'echo', [
      aBolt,
    ]);

  it("carry authUser, and leave the message's own user a claim", async () => {
    await worker('users');
    expect(await call('users', { authUser: 'alice' })).toEqual(aBolt);
    expect(calls.at(-1).user).toBe('alice');
    await call('users', { userName: 'admin' });
    expect([calls.at(-1).user, calls.at(-1).request.caller.claimedUser]).toEqual([undefined, 'admin']);
    await expect(call('users', { userName: 'admin' }, {})).rejects.toThrow(/only signed/);
  });

  it("accept the broker's redelivery of a request that was verified before, and flag it", async () => {
    const first = await worker('again');
    calls.length = 0;
    answer = (each) => (calls.length === 1 ? new Promise(() => {}) : each.args[0]);
    const result = call('again', { authUser: 'alice' });
    await eventually(() => calls.length === 1);
    await first.close();
    await worker('again');
    expect(await result).toEqual(aBolt);
    expect(calls.map(({ user, request }) => [user, request.caller.redelivered])).toEqual([
      ['alice', false],
      ['alice', true],
    ]);
  });

  it('refuse the same bytes when they are sent again', async () => {
    answer = (each) => each.args[0];
    await worker('replay');
    const request = {
      ...(await requestOf(service, [aBolt], { ...queues('replay'), ...clientKeys })),
      renew: undefined,
    };
    const transport = closing(selectTransport(resolveSettings(queues('replay'))));
    const send = () =>
      new Promise((resolve, fail) => {
        const chunks = [];
        transport.send(request, {
          start() {},
          data: (chunk) => chunks.push(chunk) > 0,
          end: () => resolve(`${Buffer.concat(chunks)}`),
          fail,
        });
      });
    expect(await send()).toContain('echoResponse');
    expect(await send()).toContain('is a replay');
  });
});
