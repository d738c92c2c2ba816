import { inspect } from 'node:util';
import { describe, expect, it } from 'vitest';
import { connectionKeys } from '../../connector/configuration/connection-keys.js';
import { maskUrls } from '../../connector/configuration/masking.js';
import { maskConfiguration, resolveSettings, transportKind } from '../../connector/configuration/settings.js';

const ConnectionURL = 'http://host/RPC';
const queues = { 'in.queue': 'in', 'out.queue': 'out' };
const JMS = 'com.infoengine.connector.JMSConnection';
const HTTP = 'com.infoengine.connector.HTTPConnection';

describe('settings', () => {
  it('parses text as people type it, and fills in defaults', () => {
    const input = {
      ConnectionURL: `${ConnectionURL} `,
      signRequests: 'TRUE ',
      keyStorePassword: 'x ',
      'pool.size': ' 3',
    };
    expect(resolveSettings({ ...input, 'http.headers.X-A': '1', 'proxy.url': '' })).toMatchObject({
      ConnectionURL,
      signRequests: true,
      keyStorePassword: 'x ',
      'pool.size': 3,
      'http.headers': { 'X-A': '1' },
      'proxy.url': undefined,
      'out.queue.wait': -1,
      keyStoreType: 'JKS',
      certificateAlias: 'iesoap',
    });
  });

  it('takes Windows paths, and a $ outside the host', () => {
    const input = {
      ConnectionURL: 'http://me:pa$(s@host/$x#y',
      'tls.ca': 'C:\\keys\\ca.pem',
      'tls.key': 'c:/keys/k.pem',
    };
    expect(resolveSettings(input)).toMatchObject(input);
  });

  it.each([
    [{ ConnectionURL }, 'http'],
    [{ ConnectionURL, ConnectionImplementation: HTTP, ...queues }, 'http'],
    [{ ConnectionURL: 'stomp+ssl://host', ...queues }, 'queue'],
    [{ ...queues, 'provider.url': 'ldap://host/o=X', queueConnectionFactory: 'qcf' }, 'queue'],
  ])('chooses the transport of %j', (input, kind) => {
    expect(transportKind(resolveSettings(input))).toBe(kind);
  });

  it.each([
    [
      { ConnectionUrl: ConnectionURL },
      'Unknown configuration key "ConnectionUrl". The nearest known one is "ConnectionURL".',
    ],
    [JSON.parse('{"__proto__": "x"}'), 'Unknown configuration key "__proto__"'],
    [{}, 'The key ConnectionURL is required.'],
    [{ ConnectionImplementation: JMS }, 'The key in.queue is required.'],
    [queues, 'The key provider.url is required.'],
    [{ ConnectionURL, signRequests: true }, 'The key keyStorePassword is required.'],
    [{ ConnectionURL, signRequests: '' }, 'signRequests must be true or false.'],
    [{ ConnectionURL, 'pool.size': '1.5' }, 'pool.size must be an integer, 1 or more.'],
    [{ ConnectionURL, ConnectionImplementation: './code.js' }, `must be one of ${HTTP}, ${JMS}.`],
    [{ ConnectionURL: 'amqp://host', ConnectionImplementation: HTTP }, 'ConnectionURL names a broker'],
    [{ ConnectionURL: `"${ConnectionURL}"` }, 'ConnectionURL must be a URL or several. Leave out the quotes.'],
    [{ ConnectionURL: `${ConnectionURL} # live` }, 'A comment needs a line of its own.'],
    [{ ConnectionURL, 'pool.size': '4 # enough' }, 'an integer, 1 or more. A comment needs a line of its own.'],
    [{ ConnectionURL: 'http://${HOST}/RPC' }, 'a macro is written $(name) or $ENV(NAME).'],
    [{ ConnectionURL: 'http://$(host/RPC' }, 'no $ in its host'],
    [{ ConnectionURL, keyStoreFilename: 'C:keysclient.jks' }, 'write \\ as \\\\ or /.'],
    [{ ConnectionURL, 'tls.ca': 'keys\trusted.pem' }, 'tls.ca must be a path.'],
    [Promise.resolve({}), 'must be an object'],
  ])('refuses %j', (input, message) => {
    expect(() => resolveSettings(input)).toThrow(message);
  });

  it('shows no secret, however it is looked at', () => {
    const secrets = Object.entries(connectionKeys).filter(([, key]) => key.secret);
    const input = {
      ...Object.fromEntries(secrets.map(([name]) => [name, 'MARKER'])),
      ConnectionURL: ['http://a:MARKER@one/', new URL('http://b:MARKER@two/')],
      'proxy.url': 'http://c:MARKER@proxy',
      'provider.url': 'ldap://cn=Manager,o=X:MARKER@host/o=X',
      'http.headers': { 'X-Key': 'MARKER' },
      'http.headers.Cookie': 'MARKER',
    };
    const settings = resolveSettings(input);
    const views = [
      inspect(settings),
      inspect(settings, { customInspect: false, showHidden: true, depth: null }),
      JSON.stringify(settings),
      JSON.stringify(maskConfiguration({ ...input, keyStorePasword: 'MARKER' })),
    ];
    expect(views.join()).not.toContain('MARKER');
    expect(views[0]).toContain('http://a:****@one/ http://b:****@two/');
    expect(settings.keyStorePassword).toBe('MARKER');
  });

  it.each([
    ['http://me:p@ss/w?rd@host/x', 'http://me:****@host/x'],
    ['http://me:12/3@host/x', 'http://me:****@host/x'],
    ['https://token@host/', 'https://****@host/'],
    ['me:secret@proxy:3128', 'me:****@proxy:3128'],
    ['tcp://host:1?jms.password=secret&a=b', 'tcp://host:1?jms.password=****&a=b'],
    ['ldap://host:389/mail=a@b', 'ldap://host:389/mail=a@b'],
    ['http://host/a@b', 'http://host/a@b'],
  ])('masks %s', (url, masked) => expect(maskUrls(url)).toBe(masked));
});
