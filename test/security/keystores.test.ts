import { X509Certificate } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { createEndpointSecurity } from '../../server/security/endpoint-security.js';
import { createAuthority } from '../support/certificates.js';
import { runProcess, temporaryFolder } from '../support/processes.js';
import { describeWith, program } from '../support/requirements.js';
import { cannedFactory } from '../support/wire.js';
import { aBolt, endpointOf, fileOf, partService, pemStore, requestOf } from './support.js';

const authority = createAuthority();
const plain = authority.issue('plain');
const locked = authority.issue('locked', { passphrase: 'key-pass' });
const service = await partService();

async function statusWith(keys, trustStoreFilename = authority.certFile) {
  const { text } = await requestOf(service, [aBolt], { signRequests: true, ...keys });
  return (await (await endpointOf(service, { requireSignedRequests: true, trustStoreFilename }))(text)).status;
}

const pem = (content) => ({ keyStoreType: 'PEM', keyStoreFilename: fileOf(content) });

afterEach(() => vi.unstubAllEnvs().useRealTimers());

describe('a keystore', () => {
  const both = plain.key + plain.cert;

  it.each([
    ['PEM with the authority first', pem(authority.cert + plain.cert + plain.key)],
    ['PEM with a mark, CRLF and notes', pem(`\ufeffBag Attributes\n${both}`.replaceAll('\n', '\r\n'))],
    ['PEM in UTF-16', pem(Buffer.from(`\ufeff${both}`, 'utf16le'))],
    ['PEM that is indented', pem(both.replace(/^/gm, '  '))],
    ['PEM under keyStorePassword', { ...pemStore(locked), keyStorePassword: 'key-pass' }],
    ['PEM under privateKeyPassword', { ...pemStore(locked), privateKeyPassword: 'key-pass' }],
    [
      'PKCS12 with no alias, called JKS',
      { keyStoreFilename: locked.pfxFile, keyStorePassword: 'key-pass', keyStorePackageProvider: 'SUN' },
    ],
    ['PKCS12 with an empty password', { keyStoreFilename: plain.pfxFile, keyStorePassword: '' }],
  ])('may be %s', async (_, keys) => {
    expect(await statusWith(keys)).toBe(200);
  });

  it('is .keystore in the home folder by default', async () => {
    const home = dirname(fileOf(readFileSync(locked.pfxFile), '.keystore'));
    vi.stubEnv('HOME', home).stubEnv('USERPROFILE', home);
    expect(await statusWith({ keyStorePassword: 'key-pass' })).toBe(200);
  });

  it.each([
    [pemStore(locked), 'a password of its own. Set privateKeyPassword'],
    [{ ...pemStore(locked), privateKeyPassword: 'wrong' }, 'privateKeyPassword is wrong'],
    [pem(plain.cert), 'no private key'],
    [pem(plain.key), 'no certificate'],
    [pem(plain.key + locked.cert), 'does not belong to the certificate "CN=locked"'],
    [pem(plain.key + plain.cert.replace(/\n.*\n/, '\n')), 'damaged'],
    [pemStore(authority.issue('old', { expired: true })), '"CN=old" expired on 20'],
    [pem(''), 'must be a JKS, PKCS12 or PEM file'],
    [pem(Buffer.from([0xff, 0xd8, 0xff, 0xe0, 0, 0x80])), 'must be a JKS, PKCS12 or PEM file'],
    [pem(Buffer.from('cececece00000002', 'hex')), 'JCEKS cannot be read. Convert it'],
    [pem(Buffer.from('feedfeed00000002ffffffff', 'hex')), 'damaged or cut short'],
    [pem(readFileSync(plain.pfxFile).subarray(0, 500)), 'damaged or cut short'],
  ])('that is unusable says why (%#)', async (keys, message) => {
    const error = { code: 'KEYSTORE_FAILED', file: keys.keyStoreFilename, message: expect.stringContaining(message) };
    await expect(statusWith(keys)).rejects.toMatchObject(error);
  });

  it('is read again after a failure, and its certificate is checked at each call', async () => {
    const keys = pem('');
    const { factory } = cannedFactory((xml) => xml, { signRequests: true, ...keys });
    const connection = await factory.getConnection();
    await expect(connection.call(service, 'echo', [aBolt])).rejects.toMatchObject({ code: 'KEYSTORE_FAILED' });
    writeFileSync(keys.keyStoreFilename, both);
    expect(await connection.call(service, 'echo', [aBolt])).toEqual(aBolt);
    vi.useFakeTimers({ toFake: ['Date'], now: Date.now() + 2 * 86_400_000 });
    await expect(connection.call(service, 'echo', [aBolt])).rejects.toThrow(/"CN=plain" expired/);
  });
});

describe('a trust store', () => {
  it('may be DER, or PEM with several certificates', async () => {
    expect(await statusWith(pemStore(plain), fileOf(new X509Certificate(authority.cert).raw))).toBe(200);
    expect(await statusWith(pemStore(plain), fileOf(locked.cert + plain.cert))).toBe(200);
    expect(await statusWith(pemStore(plain), locked.certFile)).toBe(500);
  });
});

it.each([
  [{ requireSignedRequests: true }, 'requireSignedRequests needs trustStoreFilename'],
  [{ signReplies: true }, 'signReplies needs keyStorePassword'],
  [{ trustStoreFilename: plain.keyFile }, 'holds no certificate'],
  [{ trustStoreFilename: locked.pfxFile }, 'trustStorePassword is needed'],
  [{ trustStoreFilename: locked.pfxFile, trustStorePassword: 'wrong' }, 'trustStorePassword is wrong'],
])('a server does not start with bad keys (%#)', async (keys, message) => {
  await expect(createEndpointSecurity(keys)).rejects.toThrow(message);
});

describeWith([program('openssl', 'openssl')], "OpenSSL's files", () => {
  async function make(name: string, keyOptions: string, ...issuer: string[]) {
    const [key, cert, pfx] = ['key', 'cert', 'pfx'].map((file) => join(temporaryFolder(), file));
    const chain = issuer.length > 0 ? ['-certfile', issuer[1]] : [];
    for (const args of [
      [
        ...`req -x509 -nodes -subj /CN=${name} -newkey ${keyOptions}`.split(' '),
        '-keyout',
        key,
        '-out',
        cert,
        ...issuer,
      ],
      [
        ...'pkcs12 -export -name iesoap -passout pass:secret'.split(' '),
        '-inkey',
        key,
        '-in',
        cert,
        '-out',
        pfx,
        ...chain,
      ],
    ]) {
      expect(await runProcess('openssl', args)).toMatchObject({ code: 0 });
    }
    return { key, cert, keys: { keyStoreFilename: pfx, keyStorePassword: 'secret' } };
  }

  it('sign with a chain, whose authority does not become trusted by being in the file', async () => {
    const curve = 'ec -pkeyopt ec_paramgen_curve:P-521';
    const root = await make('root', curve);
    const issue = async (name, key) => (await make(name, key, '-CA', root.cert, '-CAkey', root.key)).keys;
    const [one, other] = [await issue('one', 'rsa:2048'), await issue('other', curve)];
    expect([await statusWith(one, root.cert), await statusWith(other, root.cert)]).toEqual([200, 200]);
    const send = await endpointOf(service, { trustStoreFilename: one.keyStoreFilename, trustStorePassword: 'secret' });
    const { text } = await requestOf(service, [aBolt], { signRequests: true, ...other });
    expect((await send(text)).error.message).toMatch(/"CN=other" is not trusted/);
  });

  it.each([
    ['rsa:1024', 'an RSA key of 1024 bits'],
    ['ed25519', 'type ED25519, where RSA or EC is needed'],
  ])('with the key %s are refused', async (keyOptions, message) => {
    await expect(statusWith((await make('weak', keyOptions)).keys)).rejects.toThrow(message);
  });
});
