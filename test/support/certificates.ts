import { generateKeyPairSync, randomBytes } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { isIP } from 'node:net';
import { join } from 'node:path';
import forge from 'node-forge';
import { temporaryFolder } from './processes.js';

const DAY = 24 * 60 * 60 * 1000;

interface Wishes {
  /** Names and addresses that a server may use it for. Default: localhost and 127.0.0.1. */
  hosts?: string[];
  expired?: boolean;
  /** Encrypts the key, and protects the PKCS12 file. */
  passphrase?: string;
}

/**
 * A private certificate authority, made afresh with no outside program. It and all it issues have `cert` and `key` in
 * PEM, and the same in `certFile`, `keyFile` and `pfxFile`.
 */
export function createAuthority(name = 'Test CA') {
  const folder = temporaryFolder();

  function make(commonName: string, extensions, { expired, passphrase }: Wishes, issuer?) {
    const pair = generateKeyPairSync('rsa', { modulusLength: 2048 });
    const privateKey = forge.pki.privateKeyFromPem(pair.privateKey.export({ type: 'pkcs1', format: 'pem' }));
    const subject = [{ name: 'commonName', value: commonName }];
    const certificate = forge.pki.createCertificate();
    certificate.publicKey = forge.pki.setRsaPublicKey(privateKey.n, privateKey.e);
    certificate.serialNumber = `01${randomBytes(8).toString('hex')}`;
    certificate.validity.notBefore = new Date(Date.now() - 2 * DAY);
    certificate.validity.notAfter = new Date(Date.now() + (expired ? -DAY : DAY));
    certificate.setSubject(subject);
    certificate.setIssuer(issuer?.subject ?? subject);
    certificate.setExtensions(extensions);
    certificate.sign(issuer?.privateKey ?? privateKey, forge.md.sha256.create());

    const cert: string = forge.pki.certificateToPem(certificate).replaceAll('\r', '');
    const encryption = passphrase && { cipher: 'aes-256-cbc', passphrase };
    const key = String(pair.privateKey.export({ type: 'pkcs8', format: 'pem', ...encryption }));
    const pfx = forge.pkcs12.toPkcs12Asn1(privateKey, certificate, passphrase ?? '', { algorithm: '3des' });
    const save = (extension: string, content) => {
      const file = join(folder, `${certificate.serialNumber}.${extension}`);
      writeFileSync(file, content);
      return file;
    };
    const pfxFile = save('p12', Buffer.from(forge.asn1.toDer(pfx).getBytes(), 'latin1'));
    const files = { cert, key, certFile: save('crt', cert), keyFile: save('key', key), pfxFile };
    return { subject, privateKey, files };
  }

  const root = make(name, [{ name: 'basicConstraints', cA: true, critical: true }], {});
  return {
    ...root.files,
    /** A certificate for a server, a client or a signer. */
    issue(commonName: string, wishes: Wishes = {}) {
      const altNames = (wishes.hosts ?? ['localhost', '127.0.0.1']).map((host) =>
        isIP(host) ? { type: 7, ip: host } : { type: 2, value: host },
      );
      return make(commonName, [{ name: 'subjectAltName', altNames }], wishes, root).files;
    },
  };
}
