import { X509Certificate } from 'node:crypto';
import type { SignatureSettings } from '../../configuration/keys/security-keys.js';
import { readKeyFile } from '../../transports/http/tls-files.js';
import { readPem } from './pem.js';
import { damaged, storeError, type StoreEntry, type StoreFile } from './store.js';

const JKS_MAGIC = 'feedfeed';
const JCEKS_MAGIC = 'cececece';
/** A DER sequence that starts with version 3 (RFC 7292, section 4). A certificate starts with another sequence. */
const PKCS12_START = /^30(?:[0-7].|80|81..|82.{4}|83.{6}|84.{8})020103/;

/** The content decides the format, since keytool writes PKCS12 even to a file named `.keystore` or `.jks`. */
export async function readStore(store: StoreFile): Promise<StoreEntry[]> {
  const bytes = readKeyFile(`${store.role}Filename`, store.path);
  const start = bytes.toString('hex', 0, 10);
  if (start.startsWith(JKS_MAGIC)) return (await import('./jks.js')).readJks(bytes, store);
  if (PKCS12_START.test(start)) return (await import('./pkcs12.js')).readPkcs12(bytes, store);
  if (start.startsWith(JCEKS_MAGIC)) {
    throw storeError(store, 'JCEKS cannot be read. Convert it with keytool -importkeystore -deststoretype PKCS12.');
  }
  if (/^308[12]/.test(start)) return [{ alias: undefined, certificate: readDer(bytes, store), openKey: undefined }];
  const entries = readPem(bytes, store);
  if (entries.length === 0) throw storeError(store, `${store.role}Filename must be a JKS, PKCS12 or PEM file.`);
  return entries;
}

function readDer(bytes: Buffer, store: StoreFile): X509Certificate {
  try {
    return new X509Certificate(bytes);
  } catch {
    throw damaged(store, 'DER');
  }
}

/** The certificates of trusted signers and authorities. */
export async function loadTrusted(path: string, settings: SignatureSettings): Promise<X509Certificate[]> {
  const store = { role: 'trustStore', path, password: settings.trustStorePassword } as const;
  const certificates = (await readStore(store)).flatMap(({ certificate }) => certificate ?? []);
  if (certificates.length === 0) throw storeError(store, 'trustStoreFilename holds no certificate.');
  return certificates;
}
