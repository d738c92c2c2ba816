import { X509Certificate } from 'node:crypto';
import type { SignatureSettings } from '../../configuration/keys/security-keys.js';
import { readKeyFile } from '../../transports/http/tls-files.js';
import { binaryFormatOf } from './formats.js';
import { readPem } from './pem.js';
import { damaged, storeError, type StoreEntry, type StoreFile } from './store.js';

export async function readStore(store: StoreFile): Promise<StoreEntry[]> {
  const bytes = readKeyFile(`${store.role}Filename`, store.path);
  const format = binaryFormatOf(bytes);
  if (format === 'JKS') return (await import('./jks.js')).readJks(bytes, store);
  if (format === 'PKCS12') return (await import('./pkcs12.js')).readPkcs12(bytes, store);
  if (format === 'JCEKS') {
    throw storeError(store, 'JCEKS cannot be read. Convert it with keytool -importkeystore -deststoretype PKCS12.');
  }
  if (format === 'DER') return [{ alias: undefined, certificate: readDer(bytes, store), openKey: undefined }];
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
