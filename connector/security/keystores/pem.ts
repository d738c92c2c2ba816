import { createPrivateKey, X509Certificate, type KeyObject } from 'node:crypto';
import { pemBlocks } from '../../transports/http/tls-files.js';
import { damaged, type StoreEntry, type StoreFile } from './store.js';

function openKey(block: string, password: string | undefined, store: StoreFile): KeyObject | undefined {
  try {
    return createPrivateKey({ key: block, passphrase: password ?? '' });
  } catch {
    if (block.includes('ENCRYPTED')) return undefined;
    throw damaged(store, 'PEM');
  }
}

/** A PEM file's certificates, then its keys, each as an entry of its own. */
export function readPem(bytes: Buffer, store: StoreFile): StoreEntry[] {
  const entry = { alias: undefined, certificate: undefined, openKey: undefined };
  const certificates = pemBlocks(bytes, store.path, 'CERTIFICATE').map((block) => {
    try {
      return { ...entry, certificate: new X509Certificate(block) };
    } catch {
      throw damaged(store, 'PEM');
    }
  });
  const keys = pemBlocks(bytes, store.path, 'PRIVATE KEY').map((block) => ({
    ...entry,
    openKey: (password: string | undefined) => openKey(block, password, store),
  }));
  return [...certificates, ...keys];
}
