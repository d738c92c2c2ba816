import type { KeyObject, X509Certificate } from 'node:crypto';
import { ConnectorError } from '../../errors/connector-error.js';

/** A keystore or trust store that is about to be read. */
export interface StoreFile {
  /** Its keys are this with `Filename` and `Password`. */
  readonly role: 'keyStore' | 'trustStore';
  readonly path: string;
  readonly password: string | undefined;
}

export interface StoreEntry {
  /** In lower case, as Java compares them. PEM has none, and OpenSSL's PKCS12 need not. */
  readonly alias: string | undefined;
  readonly certificate: X509Certificate | undefined;
  /** Gives `undefined` for a wrong password. */
  readonly openKey: ((password: string | undefined) => KeyObject | undefined) | undefined;
}

/** It takes no cause: a library's error might hold what it was decrypting. */
export function storeError({ path }: StoreFile, message: string): ConnectorError {
  return new ConnectorError('KEYSTORE_FAILED', message, { file: path });
}

export function wrongPassword(store: StoreFile): ConnectorError {
  const problem = store.password === undefined ? 'is needed to open it' : 'is wrong, or the file has been altered';
  return storeError(store, `${store.role}Password ${problem}.`);
}

export function damaged(store: StoreFile, format: string): ConnectorError {
  return storeError(store, `The ${format} file of ${store.role}Filename is damaged or cut short.`);
}
