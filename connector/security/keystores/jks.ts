import { createPrivateKey, X509Certificate, type KeyObject } from 'node:crypto';
import jks from 'jks-js';
import { messageOf } from '../../errors/connector-error.js';
import { damaged, storeError, wrongPassword, type StoreEntry, type StoreFile } from './store.js';

function openKey(store: StoreFile, protectedKey: Buffer, password: string): KeyObject | undefined {
  try {
    return createPrivateKey(jks.decrypt(protectedKey, password));
  } catch (error) {
    if (messageOf(error) === 'Cannot recover key') return undefined;
    throw storeError(store, 'The private key cannot be read. It must be an RSA or EC key.');
  }
}

/** Each key is decrypted only when asked for, since each may have a password of its own. */
export function readJks(bytes: Buffer, store: StoreFile): StoreEntry[] {
  try {
    return jks.parseJks(bytes, store.password ?? '').map((entry) => {
      const certificate = 'chain' in entry ? entry.chain[0] : entry.cert;
      return {
        alias: entry.alias.toLowerCase(),
        certificate: certificate && new X509Certificate(certificate.value),
        openKey: 'chain' in entry ? (password) => openKey(store, entry.protectedPrivateKey, password ?? '') : undefined,
      };
    });
  } catch (error) {
    throw messageOf(error) === 'Password verification failed' ? wrongPassword(store) : damaged(store, 'JKS');
  }
}
