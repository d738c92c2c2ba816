import { subscribe } from 'node:diagnostics_channel';
import { once } from 'node:events';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer as createHttpServer } from 'node:http';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { inspect } from 'node:util';
import { afterAll, afterEach, beforeAll, describe, expect, it } from 'vitest';
import { connectionKeys } from '../../connector/configuration/connection-keys.js';
import { parseKeys } from '../../connector/configuration/parse-keys.js';
import * as ie from '../../connector/index.js';
import { startTaskServer } from '../../server/index.js';
import { taskServerKeys } from '../../server/task-server-keys.js';
import { activeMq, brokerLogin, startActiveMq } from '../support/brokers.js';
import { createAuthority } from '../support/certificates.js';
import { openLdap, startOpenLdap } from '../support/openldap.js';
import { commandPath, freePort, projectRoot, runCommand, startProcess, temporaryFolder } from '../support/processes.js';
import { describeWith } from '../support/requirements.js';
import { keyTables, leakIn, marker, planted } from './markers.js';

const folder = temporaryFolder();
const taskRoot = join(projectRoot, 'samples', 'math', 'tasks');
const authority = createAuthority();
const lockedBy = (key: string) => authority.issue(key, { passphrase: marker(key) });
const [signer, tls] = [lockedBy('privateKeyPassword'), lockedBy('tls.passphrase')];
const pkcs12 = lockedBy('keyStorePassword').pfxFile;
const spec = { userName: 'wcadmin', password: marker('spec') };
const closed = `127.0.0.1:${await freePort()}`;
/** People do not always percent-encode a password. Wherever a parser takes the host to start, it is on loopback. */
const LOGINS = [`user:${marker('url')}`, `user:p@${closed}/${marker('url')}#?:%zz${marker('url')}`];
const [login] = LOGINS;

function fileOf(name: string, content: string) {
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}

const asProperties = (keys) =>
  Object.entries(keys)
    .map(([name, value]) => `${name}=${String(value).replaceAll('\\', '\\\\')}\n`)
    .join('');
const asArguments = (keys) => Object.entries(keys).map((pair) => pair.join('='));

const signing = {
  keyStoreFilename: fileOf('signer.pem', signer.key + signer.cert),
  trustStoreFilename: authority.certFile,
};
const tlsFiles = { 'tls.ca': authority.certFile, 'tls.pfx': tls.pfxFile };
const clientKeys = { ...planted(connectionKeys), ...signing, ...tlsFiles, 'retry.count': 0 };
const serverKeys = {
  ...planted(taskServerKeys),
  directory: undefined,
  queue: undefined,
  ...signing,
  ...tlsFiles,
  taskRoot,
  port: 0,
  signReplies: true,
};

let seen: [where: string, value: unknown][] = [];
const see = (where: string, value) => (seen.push([where, value]), value);
const servers = [];

/** Looks at what an action gives or throws. The outcome is stated, so that no case passes by failing too early. */
async function expectOutcome(where: string, outcome: string | RegExp, action) {
  let result = 'ok';
  try {
    see(where, await action());
  } catch (error) {
    result = see(where, error).code;
    expect.soft(error, where).toBeInstanceOf(ie.ConnectorError);
  }
  expect.soft(result, `${where}: ${seen.at(-1)[1]?.message}`).toMatch(outcome);
}

async function sum(keys, as = spec) {
  const logWire = (entry) => see('wire log', entry);
  const interceptors = [(request, next) => next(see('interceptor', request))];
  await using factory = see('factory', ie.createConnectionFactory({ ...clientKeys, logWire, interceptors, ...keys }));
  const connection = see('handle', await factory.getConnection(see('spec', new ie.IeConnectionSpec(as))));
  const interaction = see('interaction', connection.createInteraction());
  const options = { onReply: (reply) => see('reply', reply) };
  return await interaction.execute({ className: 'org.myOrg.Math', functionName: 'sum' }, { x: 4, y: 5 }, options);
}

async function listen(server) {
  servers.push(server);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return `127.0.0.1:${server.address().port}`;
}

/** A peer that repeats what it was sent, as error pages do, in the form that the path asks for. */
function echoServer() {
  return createHttpServer(async (request, response) => {
    const body = (await request.toArray()).join('');
    const sent = [
      request.url,
      request.headers.authorization,
      request.headers['x-planted'],
      /Password [^>]*>([^<]*)/.exec(body)?.[1],
    ];
    const text = sent.join(' ').replaceAll('&', '&amp;');
    const fault = `<e:Envelope xmlns:e="http://schemas.xmlsoap.org/soap/envelope/"><e:Body><e:Fault><faultcode>e:Client</faultcode><faultstring>${text}</faultstring></e:Fault></e:Body></e:Envelope>`;
    const [, kind, status = '200'] = /\/(page|fault|cut|silent|loop)(\d+)?/.exec(request.url) ?? [];
    if (kind === 'cut') request.socket.destroy();
    else if (kind === 'loop') response.writeHead(307, { location: request.url }).end();
    else if (kind === 'fault') response.writeHead(500, { 'content-type': 'text/xml' }).end(fault);
    else if (kind !== 'silent')
      response.writeHead(Number(status), { 'content-type': 'text/html' }).end(`<html>${text}</html>`);
  }).on('connect', (_, socket) => socket.end('HTTP/1.1 407 Proxy Authentication Required\r\n\r\n'));
}

async function command(name: string, code: number, args: string[], env = {}) {
  const result = await runCommand(name, args, { cwd: folder, env: { ...process.env, ...env } });
  see(`${name} ${args[0].split('=')[0]}`, result.stdout + result.stderr);
  expect.soft(result.code, `${name} ${args.join(' ')}\n${result.stderr}`).toBe(code);
}

let url: string, echo: string;

beforeAll(async () => {
  for (const name of ['start', 'end', 'asyncEnd', 'error'])
    subscribe(`tracing:ie-connector.call:${name}`, (event) => see('trace', event));
  const check = (_, password) => password === spec.password || password === marker('url');
  const server = await startTaskServer({ ...serverKeys, 'login.check': check, log: (line) => see('server log', line) });
  servers.push(see('task server', server));
  [url, echo] = [server.url, await listen(echoServer())];
});

afterEach(() => {
  const leaks = seen.flatMap(([where, value]) => (leakIn(value) === undefined ? [] : `${where}: ${leakIn(value)}`));
  seen = [];
  expect([...new Set(leaks)]).toEqual([]);
});

afterAll(() => Promise.all(servers.map((server) => (server.closeAllConnections?.(), server.close()))));

describe('the search', () => {
  it('finds a marker in a cause, in bytes and in a Basic login', () => {
    const secret = marker('x');
    const logins = ['a', 'ab', 'abc'].map((user) => btoa(`${user}:${secret}`));
    const hiding = [
      new Error('a', { cause: new Error('b', { cause: { secret } }) }),
      { bytes: Buffer.from(secret) },
      ...logins,
    ];
    expect(hiding.filter((value) => leakIn(value) === undefined)).toEqual([]);
  });

  it('covers every key that is named like a secret', () => {
    const keys = keyTables.flatMap(([, table]) => Object.entries(table));
    const suspects = keys.filter(([name]) => /(password|passphrase|credentials|secret|bearerToken)$/i.test(name));
    expect(suspects.filter(([, key]) => !key.secret)).toEqual([]);
    const driven = { ...planted(connectionKeys), ...planted(taskServerKeys) };
    expect(Object.keys(driven)).toEqual(
      expect.arrayContaining(['keyStorePassword', 'http.headers.X-Planted', 'directory']),
    );
    for (const [, table] of keyTables) expect(driven).toMatchObject(planted(table));
  });
});

describe('no secret shows', () => {
  it('in configurations, sound or not', async () => {
    for (const [tableName, table] of keyTables) {
      see(tableName, parseKeys(table, planted(table)));
      for (const [name, value] of Object.entries(planted(table))) {
        await expectOutcome(`${name} in a list`, /ok|INVALID_CONFIGURATION/, () =>
          parseKeys(table, { [name]: [value] }),
        );
        await expectOutcome(`${name} mistyped`, 'INVALID_CONFIGURATION', () =>
          parseKeys(table, { [`x${name}`]: value }),
        );
      }
    }
    const keys = { ...clientKeys, ConnectionURL: `http://${login}@${closed}/?token=${marker('query')}` };
    see('maskConfiguration', ie.maskConfiguration(keys));
    for (const [name, value] of Object.entries(planted(connectionKeys))) {
      for (const line of [`${name}=${value}\\u12`, `${name}=$(${value}`, `${name}=\${${value}}`]) {
        await expectOutcome(`properties ${name}`, /ok|INVALID_CONFIGURATION/, () => {
          const managed = see('managed factory', new ie.IeManagedConnectionFactory());
          managed.setConnectionProperties(asProperties(keys) + line);
          return managed.createConnectionFactory().close();
        });
      }
    }
    await expectOutcome('bad spec', 'INVALID_ARGUMENT', () => sum(keys, { ...spec, password: [spec.password] }));
    await expectOutcome('mistyped spec', 'INVALID_ARGUMENT', () => sum(keys, { passwort: spec.password }));
  });

  it('in URLs that cannot be used', async () => {
    for (const each of LOGINS) {
      for (const address of [
        `${each}@${closed}`,
        ...['http', 'ftp', 'stomp', 'amqp'].flatMap((scheme) => [
          `${scheme}://${each}@${closed}/`,
          `${scheme}://${each}@[/`,
        ]),
      ]) {
        const failure = /INVALID_|CONNECTION_FAILED|PROXY_FAILED/;
        const queues = /^(stomp|amqp)/.test(address) && {
          'in.queue': 'in',
          'out.queue': 'out',
          'out.queue.wait': 60_000,
        };
        await expectOutcome('ConnectionURL', failure, () => sum({ ConnectionURL: address, ...queues }));
        await expectOutcome('proxy.url', failure, () =>
          sum({ ConnectionURL: `http://${closed}/`, 'proxy.url': address }),
        );
      }
      for (const provider of [`ldap://${each}@${closed}/o=x`, `ldap://${each}@[/`, `ldap:/${each}@${closed}`]) {
        const failure = /INVALID_|CONNECTION_FAILED/;
        await expectOutcome('LdapUrl', /ok|INVALID_/, () => new ie.LdapUrl(provider));
        await expectOutcome('lookup', failure, () => ie.lookupConnectionFactory(provider, 'cx', clientKeys));
        await expectOutcome('directory', failure, () => startTaskServer({ ...serverKeys, directory: provider }));
        await expectOutcome('login.ldapUrl', /INVALID_/, () =>
          startTaskServer({ ...serverKeys, 'login.ldapUrl': provider }),
        );
        const queues = {
          'in.queue': 'in',
          'out.queue': 'out',
          queueConnectionFactory: 'cx',
          'provider.principal': 'cn=x',
        };
        await expectOutcome('provider.url', failure, () => sum({ ...queues, 'provider.url': provider }));
      }
    }
  });

  it('in calls that succeed or are refused, on either side', async () => {
    const basic = { ConnectionURL: url, 'http.bearerToken': undefined, signRequests: true, requireSignedReplies: true };
    const cases = [
      ['ok', {}],
      ['ok', { keyStoreFilename: pkcs12, privateKeyPassword: undefined }],
      ['ok', { usernameToken: 'text', ConnectionURL: `${url.replace('//', `//${login}@`)}?token=${marker('query')}` }],
      ['AUTHENTICATION_FAILED', { 'http.bearerToken': marker('bearer') }],
      ['AUTHENTICATION_FAILED', { 'http.bearerToken': `${marker('bearer')}\r\nX: y` }],
      ['INVALID_CONFIGURATION', { 'http.headers.X-Planted': `${marker('header')}\r\nX: y` }],
      ['INVALID_CONFIGURATION', { 'tls.passphrase': marker('wrong') }],
      ['INVALID_CONFIGURATION', { keyStoreFilename: `-----BEGIN PRIVATE KEY-----\n${marker('pasted')}` }],
      ['KEYSTORE_FAILED', { privateKeyPassword: marker('wrong') }],
      ['KEYSTORE_FAILED', { keyStoreFilename: pkcs12, keyStorePassword: marker('wrong') }],
      ['KEYSTORE_FAILED', { trustStoreFilename: pkcs12 }],
      ['SIGNATURE_INVALID', { trustStoreFilename: lockedBy('trustStorePassword').pfxFile }],
      ['TLS_FAILED', { 'tls.ca': undefined }],
      ['PROXY_FAILED', { 'proxy.url': `http://${echo}`, 'proxy.user': 'user' }],
      ['PROXY_FAILED', { 'proxy.url': `http://${login}@${echo}`, 'proxy.password': undefined }],
    ];
    for (const [outcome, keys] of cases)
      await expectOutcome(Object.keys(keys).join(), outcome, () => sum({ ...basic, ...keys }));
    await expectOutcome('wrong login', 'AUTHENTICATION_FAILED', () =>
      sum(basic, { ...spec, password: marker('wrong') }),
    );
    for (const name of ['tls.passphrase', 'privateKeyPassword']) {
      const start = () => startTaskServer({ ...serverKeys, [name]: marker('wrong') });
      await expectOutcome(`server's ${name}`, /INVALID_CONFIGURATION|KEYSTORE_FAILED/, start);
    }
    expect(seen.map(([where]) => where)).toEqual(
      expect.arrayContaining(['wire log', 'server log', 'trace', 'interceptor']),
    );
  });

  it('where a server or a broker repeats it', async () => {
    const outcomes = {
      page: 'LOGIN_PAGE',
      page401: 'AUTHENTICATION_FAILED',
      page502: 'HTTP_STATUS',
      fault: 'SOAP_FAULT',
      cut: 'CONNECTION_LOST',
      silent: 'TIMEOUT',
      loop: 'HTTP_STATUS',
    };
    for (const [path, outcome] of Object.entries(outcomes)) {
      const keys = {
        ConnectionURL: `http://${login}@${echo}/${path}?token=${marker('query')}`,
        ...(path === 'silent' && { 'http.timeout': 50 }),
      };
      const basic = { ...keys, 'http.bearerToken': undefined };
      for (const each of [keys, basic, { ...basic, usernameToken: 'text' }])
        await expectOutcome(path, outcome, () => sum(each));
    }
    const repeat = (socket) =>
      socket
        .on('error', () => {})
        .once('data', (frame) => socket.end(`ERROR\nmessage:Bad CONNECT\n\n${String(frame).replaceAll('\0', '')}\0`));
    const broker = await listen(createServer(repeat));
    for (const scheme of ['stomp', 'amqp']) {
      const queues = {
        'in.queue': 'in',
        'out.queue': 'out',
        'out.queue.wait': 60_000,
        'queueConnectionFactory.user': 'user',
      };
      await expectOutcome(scheme, /_FAILED|INVALID_CONFIGURATION/, () =>
        sum({ ...queues, ConnectionURL: `${scheme}://${broker}` }),
      );
    }
  });

  it('in what dao-gen prints and writes', async () => {
    const out = temporaryFolder();
    const properties = `properties=${fileOf('gen.properties', asProperties({ ...clientKeys, ConnectionURL: url }).replace(/^http.bearerToken.*/m, ''))}`;
    const address = `${url.replace('//', `//${login}@`)}?token=${marker('query')}`;
    const math = ['soapClass=org.myOrg.Math', `fileSystem=${out}`];
    await Promise.all([
      command('dao-gen', 0, [`endPoint=${address}`, properties, ...math, 'package=']),
      command('dao-gen', 0, [`wsdl=${address}&CLASS=org.myOrg.Math`, properties, `fileSystem=${out}`, 'class=ByWsdl']),
      command('dao-gen', 1, [`endPoint=http://${login}@${echo}/page?token=${marker('query')}`, properties, ...math]),
      command('dao-gen', 1, [`wsdl=http://${LOGINS[1]}@${closed}/`]),
      command('dao-gen', 2, [`http://${login}@${closed}/`]),
    ]);
    expect(readdirSync(out).sort()).toEqual(['ByWsdl.ts', 'MathDAO.ts']);
    for (const name of readdirSync(out)) see(name, readFileSync(join(out, name), 'utf8'));
  });

  it('in what task-server prints', async () => {
    const { directory, queue: _, ...keys } = serverKeys;
    const server = startProcess(process.execPath, [commandPath('task-server'), ...asArguments(keys)]);
    const queue = fileOf(
      'queue.properties',
      asProperties({
        ...clientKeys,
        ConnectionURL: `stomp://${login}@${closed}`,
        'in.queue': 'in',
        'out.queue': 'out',
      }),
    );
    await Promise.all([
      command('task-server', 1, [`queue=${queue}`, `config=${fileOf('server.properties', asProperties(keys))}`]),
      command('task-server', 2, [`keystorePasword=${marker('mistyped')}`]),
      command('task-server', 2, ['keyStorePassword=', marker('after a space')]),
    ]);
    const [, address] = await server.waitForOutput(/listening on (\S+)\s/);
    await expectOutcome('call', 'ok', () => sum({ ConnectionURL: `${address}?token=${marker('query')}` }));
    see('task-server', await server.stop());
  });
});

describeWith(openLdap, 'no secret of a directory shows', () => {
  it('in lookups, admin-tool and dao-build', async () => {
    const ldap = await startOpenLdap({ configuration: 'access to * by * write' });
    const [principal, password] = [`cn=app,${ldap.base}`, marker('ldap')];
    await ldap.add(`dn: ${principal}\nobjectClass: person\ncn: app\nsn: app\nuserPassword: ${password}\n`);
    const provider = (secret = password) => `ldap://${principal}:${secret}@127.0.0.1:${ldap.port}/${ldap.base}`;
    const stored = {
      ...planted(connectionKeys),
      ConnectionURL: `http://${login}@${echo}/page401?token=${marker('query')}`,
    };
    const file = fileOf('stored.properties', asProperties(stored));
    const build = fileOf(
      'build.xml',
      '<project default="bind"><target name="bind"><bindConnectionFactory provider="${url}" principal="${who}" password="${secret}"' +
        ' object="built" file="stored.properties"/></target></project>',
    );
    const building = (secret) => ['-f', build, `-Durl=${ldap.url}`, `-Dwho=${principal}`, `-Dsecret=${secret}`];
    const bind = ['-bindConnectionFactory', ldap.url, 'cx', 'com.infoengine.connector.HTTPConnection', file];
    await command('admin-tool', 0, [`-principal=${principal}`, `-password=${password}`, ...bind]);
    await Promise.all([
      command('admin-tool', 0, ['-showConnectionFactory', provider(), 'cx']),
      command('admin-tool', 1, ['-user=u', '-testConnectionFactory', provider(), 'cx'], {
        IE_USER_PASSWORD: marker('user'),
      }),
      command('admin-tool', 1, [`-principal=${principal}`, ...bind], { IE_DIRECTORY_PASSWORD: marker('wrong') }),
      command('admin-tool', 2, [`-pasword=${password}`, ...bind]),
      command('admin-tool', 0, ['-bindQueueConnectionFactory', provider(), 'broker', `stomp://${login}@${closed}`]),
      command('dao-build', 0, building(password)),
      command('dao-build', 1, building(marker('wrong'))),
    ]);
    await command('admin-tool', 0, ['-showQueueConnectionFactory', provider(), 'broker']);
    await expectOutcome('lookup', 'ok', async () =>
      see('factory', await ie.lookupConnectionFactory(provider(), 'cx')).close(),
    );
    await expectOutcome('lookup of nothing', 'NOT_FOUND', () => ie.lookupConnectionFactory(provider(), 'none'));
    await expectOutcome('wrong password', 'AUTHENTICATION_FAILED', () =>
      ie.lookupConnectionFactory(provider(marker('wrong')), 'cx'),
    );
  });
});

describeWith(activeMq, 'no secret of a queue shows', () => {
  it('in calls, workers and refused logins', async () => {
    const { urls } = await startActiveMq();
    const queues = {
      ConnectionURL: urls.stomp,
      'in.queue': 'SOAP.in',
      'out.queue': 'SOAP.out',
      'queueConnectionFactory.user': brokerLogin.user,
    };
    const right = { ...queues, 'queueConnectionFactory.password': brokerLogin.password };
    const worker = (keys) =>
      startTaskServer({ ...serverKeys, queue: { ...clientKeys, ...keys }, log: (line) => see('worker log', line) });
    await using running = await worker(right);
    see('worker', running);
    await expectOutcome('call', 'ok', () =>
      sum({ ...right, signRequests: true, requireSignedReplies: true, usernameToken: 'text' }),
    );
    await expectOutcome("client's login", 'AUTHENTICATION_FAILED', () => sum(queues));
    await expectOutcome("worker's login", 'AUTHENTICATION_FAILED', () => worker(queues));
    expect(seen.filter(([, value]) => inspect(value, { depth: 12 }).includes(brokerLogin.password))).toEqual([]);
  });
});
