import { X509Certificate } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { createSecureContext, type SecureContextOptions } from 'node:tls';
import type { TlsSettings } from '../../configuration/keys/http-keys.js';
import { ConnectorError, messageOf } from '../../errors/connector-error.js';
import { decodeTextFile } from '../../text/charsets.js';

const PEM_BLOCK = /-----BEGIN ([A-Z\d ]+)-----.*?-----END \1-----/gs;

function invalid(message: string, file?: string, cause?: unknown): ConnectorError {
  return new ConnectorError('INVALID_CONFIGURATION', message, { file, cause });
}

export function readKeyFile(key: string, file: string): Buffer {
  // A key pasted in place of its path must not be echoed as one.
  if (file.includes('-----BEGIN')) throw invalid(`${key} takes the path of a file, not its content.`);
  try {
    return readFileSync(file);
  } catch (cause) {
    const reason = (cause as NodeJS.ErrnoException).code ?? messageOf(cause);
    throw new ConnectorError('FILE_FAILED', `The file of ${key} cannot be read (${reason}).`, { file, cause });
  }
}

export function pemBlocks(bytes: Buffer, file: string, kind: string): string[] {
  const blocks = [...decodeTextFile(bytes, file).matchAll(PEM_BLOCK)].filter((block) => block[1]?.endsWith(kind));
  return blocks.map(([block]) => block.replace(/[^\S\r\n]*(\r\n?|\n)[^\S\r\n]*/g, '\n') + '\n');
}

/** Node skips a certificate that it cannot read without a word, so each is parsed here. */
export function readCertificates(key: string, file: string): string[] {
  const bytes = readKeyFile(key, file);
  const blocks = pemBlocks(bytes, file, 'CERTIFICATE');
  try {
    return (blocks.length > 0 ? blocks : [bytes]).map((each) => new X509Certificate(each).toString());
  } catch (cause) {
    throw invalid(`${key} must hold certificates in PEM, or one in DER.`, file, cause);
  }
}

function privateKey(key: string, file: string): string {
  const [block] = pemBlocks(readKeyFile(key, file), file, 'PRIVATE KEY');
  if (block === undefined) throw invalid(`${key} holds no private key in PEM. Set tls.key to a file that does.`, file);
  return block;
}

function explain(cause: unknown, pfx: Buffer | undefined): string {
  const reason = messageOf(cause);
  if (/mismatch|different key types/i.test(reason)) return 'tls.key is not the key of the certificate in tls.cert.';
  if (/bad decrypt|mac verify|bad password|interrupted or cancelled/i.test(reason)) {
    return 'The private key cannot be opened: tls.passphrase is wrong or missing.';
  }
  if (/unsupported/i.test(reason) && pfx) {
    const remedy = 'Convert it with "openssl pkcs12 -legacy -in FILE -out FILE.pem", and put that in tls.cert.';
    return `tls.pfx is encrypted with a cipher that Node no longer has, such as RC2. ${remedy}`;
  }
  // Every PKCS12 file starts a DER sequence.
  if (pfx && pfx[0] !== 0x30) {
    const remedy = 'PEM goes in tls.cert; convert JKS with "keytool -importkeystore -deststoretype PKCS12".';
    return `tls.pfx is no PKCS12 file. ${remedy}`;
  }
  return `The certificate or its key cannot be used (${reason}). Check the file and tls.passphrase.`;
}

/** Reads and checks the files that the `tls.*` keys name. */
export function readTlsFiles(settings: TlsSettings): SecureContextOptions {
  const { 'tls.ca': ca, 'tls.cert': cert, 'tls.key': key, 'tls.pfx': pfx, 'tls.passphrase': passphrase } = settings;
  if (pfx && (cert || key)) throw invalid('Set either tls.pfx, or tls.cert and tls.key, but not both.');
  if (key && !cert) throw invalid('tls.key needs the certificate that belongs to it: set tls.cert.');
  const options: SecureContextOptions = {};
  if (ca) options.ca = readCertificates('tls.ca', ca);
  if (pfx) options.pfx = readKeyFile('tls.pfx', pfx);
  if (cert) {
    options.cert = readCertificates('tls.cert', cert).join('');
    options.key = key ? privateKey('tls.key', key) : privateKey('tls.cert', cert);
  }
  if (!pfx && !cert) return options;
  options.passphrase = passphrase ?? '';
  try {
    createSecureContext(options);
  } catch (cause) {
    throw invalid(explain(cause, options.pfx as Buffer | undefined), pfx || key || cert, cause);
  }
  return options;
}
