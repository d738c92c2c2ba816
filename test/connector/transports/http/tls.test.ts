import { X509Certificate } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { inspect } from 'node:util';
import { describe, expect, it } from 'vitest';
import { httpRequest } from '../../../../connector/transports/http/plain-request.js';
import { createAuthority } from '../../../support/certificates.js';
import { runProcess, temporaryFolder } from '../../../support/processes.js';
import { describeWith, program } from '../../../support/requirements.js';
import { client, failure, httpServer, settingsOf } from './harness.js';

const authority = createAuthority();
const stranger = createAuthority('Stranger');
const own = authority.issue('server');
const ann = authority.issue('ann', { passphrase: 'MARKER' });
const trusting = { 'tls.ca': authority.certFile };
const asAnn = { ...trusting, 'tls.cert': ann.certFile, 'tls.key': ann.keyFile, 'tls.passphrase': 'MARKER' };

function secureServer({ cert, key } = own, more = {}) {
  const answer = ({ socket }, response) => response.end(socket.getPeerCertificate().subject?.CN ?? 'nobody');
  return httpServer(answer, { tls: { cert, key, ca: authority.cert, ...more } });
}

function saved(content) {
  const file = join(temporaryFolder(), 'file');
  writeFileSync(file, content);
  return file;
}

describe('TLS', () => {
  it.each([
    ['PEM', authority.cert],
    ['DER', new X509Certificate(authority.cert).raw],
    ['a bundle with notes', `subject=x\n${stranger.cert}\n# ours\n${authority.cert}`],
    ['UTF-16 with CRLF', Buffer.from(`\ufeff${authority.cert.replaceAll('\n', ' \r\n')}`, 'utf16le')],
  ])('trusts a private authority saved as %s', async (_, content) => {
    expect((await client((await secureServer()).url, { 'tls.ca': saved(content) }).call()).text).toBe('nobody');
  });

  it.each([
    ['two files', asAnn],
    ['one file', { ...asAnn, 'tls.cert': saved(ann.key + ann.cert), 'tls.key': undefined }],
    ['PKCS12', { ...trusting, 'tls.pfx': ann.pfxFile, 'tls.passphrase': 'MARKER' }],
  ])('presents a client certificate from %s', async (_, keys) => {
    expect((await client((await secureServer(own, { requestCert: true })).url, keys).call()).text).toBe('ann');
  });

  it.each([
    ['is not trusted. Set tls.ca', stranger.issue('server'), {}],
    ['has expired', authority.issue('server', { expired: true }), {}],
    ['is for another host', authority.issue('server', { hosts: ['other.test'] }), {}],
    ['demands a client certificate', own, { requestCert: true }],
    ['demands a client certificate', own, { requestCert: true, maxVersion: 'TLSv1.2' }],
  ])('says that the server or its certificate %s', async (words, certificate, more) => {
    const server = await secureServer(certificate, more);
    const { call } = client(server.url, trusting);
    for (const error of [await failure(call()), await failure(call())]) {
      expect(error).toMatchObject({ code: 'TLS_FAILED', outcome: 'not-sent', message: expect.stringContaining(words) });
    }
    expect([server.counts.opened, server.requests.length]).toEqual([2, 0]);
  });

  it.each([
    ['may not trust the client certificate "eve", which "Stranger" issued', stranger.issue('eve')],
    ['The client certificate "old" expired on 2', authority.issue('old', { expired: true })],
  ])('says "%s" where the server hangs up', async (words, { certFile, keyFile, pfxFile }) => {
    const server = await secureServer(own, { requestCert: true });
    for (const keys of [{ 'tls.cert': certFile, 'tls.key': keyFile }, { 'tls.pfx': pfxFile }]) {
      expect((await failure(client(server.url, { ...trusting, ...keys }).call())).message).toContain(words);
    }
  });

  it('says where a port may speak TLS', async () => {
    const { url } = await secureServer();
    expect((await failure(client(url.replace('https', 'http')).call())).message).toContain('put https://');
  });

  it('says where a port speaks plain HTTP', async () => {
    const { url } = await httpServer();
    expect((await failure(client(url.replace('http', 'https')).call())).message).toContain('Try http://');
  });

  it('resumes the session on a new socket', async () => {
    const answer = ({ socket }, response) =>
      response.setHeader('connection', 'close').end(`${socket.isSessionReused()}`);
    const { call } = client((await httpServer(answer, { tls: own })).url, trusting);
    expect([(await call()).text, (await call()).text]).toEqual(['false', 'true']);
  });

  it('shows no client certificate to another origin, and follows no redirect to plain HTTP', async () => {
    const other = await secureServer(own, { requestCert: true, rejectUnauthorized: false });
    const through = async (location) => {
      const server = await httpServer((_, response) => response.writeHead(302, { location }).end(), { tls: own });
      return httpRequest(server.url, settingsOf(asAnn));
    };
    expect(String((await through(other.url)).body)).toBe('nobody');
    expect((await failure(through((await httpServer()).url))).message).toContain('not secure');
  });

  it.each([
    [{ ...asAnn, 'tls.passphrase': 'MARKER2' }, 'tls.passphrase is wrong or missing'],
    [{ ...asAnn, 'tls.passphrase': undefined }, 'tls.passphrase is wrong or missing'],
    [{ 'tls.pfx': ann.pfxFile, 'tls.passphrase': 'MARKER2' }, 'tls.passphrase is wrong or missing'],
    [{ ...asAnn, 'tls.key': own.keyFile }, 'not the key of the certificate'],
    [{ 'tls.pfx': ann.certFile }, 'tls.pfx is no PKCS12 file'],
    [{ 'tls.pfx': saved(Buffer.from('feedfeed00000002', 'hex')) }, 'convert JKS'],
    [{ 'tls.cert': ann.certFile }, 'holds no private key'],
    [{ 'tls.key': ann.keyFile }, 'set tls.cert'],
    [{ 'tls.ca': saved('nothing') }, 'tls.ca must hold certificates'],
    [{ 'tls.ca': join(temporaryFolder(), 'absent') }, 'tls.ca cannot be read (ENOENT)'],
    [{ ...asAnn, 'tls.key': '-----BEGIN PRIVATE KEY-----MARKER' }, 'path of a file, not its content'],
  ])('refuses settings that cannot work (%#)', async (keys, words) => {
    const error = await failure((async () => client('https://127.0.0.1/', keys))());
    expect(error.message).toContain(words);
    expect(inspect(error, { depth: null })).not.toContain('MARKER');
  });
});

describeWith([program('openssl', 'openssl')], 'a PKCS12 file with RC2', () => {
  it('is refused with a command that makes it usable', async () => {
    const [old, pem] = [saved(''), saved('')];
    const pkcs12 = (...args) =>
      runProcess('openssl', ['pkcs12', '-legacy', '-passin', 'pass:MARKER', '-passout', 'pass:MARKER', ...args]);
    await pkcs12('-export', '-in', ann.certFile, '-inkey', ann.keyFile, '-out', old);
    const { url } = await secureServer(own, { requestCert: true });
    const keys = { ...trusting, 'tls.passphrase': 'MARKER' };
    expect(() => client(url, { ...keys, 'tls.pfx': old })).toThrow('openssl pkcs12 -legacy -in FILE -out FILE.pem');
    await pkcs12('-in', old, '-out', pem);
    expect((await client(url, { ...keys, 'tls.cert': pem }).call()).text).toBe('ann');
  });
});
