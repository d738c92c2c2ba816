import type { KeyObject, X509Certificate } from 'node:crypto';
import { homedir } from 'node:os';
import { join } from 'node:path';
import type { SignatureSettings } from '../../configuration/keys/security-keys.js';
import { quoted } from '../refusal.js';
import { keyProblem, subjectOf, validityProblem } from './certificates.js';
import { readStore } from './read-store.js';
import { storeError, type StoreEntry, type StoreFile } from './store.js';

export interface Signer {
  readonly key: KeyObject;
  readonly certificate: X509Certificate;
  readonly store: StoreFile;
}

/** The entries that an alias names. In a file with no aliases that is all of them. */
function named(entries: readonly StoreEntry[], key: string, alias: string, store: StoreFile): readonly StoreEntry[] {
  const aliases = entries.flatMap((entry) => entry.alias ?? []).sort();
  const found = aliases.length === 0 ? entries : entries.filter((entry) => entry.alias === alias.toLowerCase());
  if (found.length > 0) return found;
  const present = aliases.length === 0 ? 'It is empty.' : `Set ${key} to one of: ${aliases.map(quoted).join(', ')}.`;
  throw storeError(store, `The keystore has no alias ${quoted(alias)}. ${present}`);
}

function privateKey(entries: readonly StoreEntry[], settings: SignatureSettings, store: StoreFile): KeyObject {
  const { privateKeyAlias, privateKeyPassword, certificateAlias } = settings;
  const alias = privateKeyAlias ?? certificateAlias;
  const entry = named(entries, privateKeyAlias ? 'privateKeyAlias' : 'certificateAlias', alias, store).find(
    ({ openKey }) => openKey,
  );
  if (!entry) {
    const aliases = entries.flatMap((each) => (each.openKey && each.alias ? quoted(each.alias) : []));
    const advice = `under ${quoted(alias)}. Set privateKeyAlias to one of: ${aliases.join(', ')}.`;
    throw storeError(store, `The keystore has no private key ${aliases.length > 0 ? advice : 'at all.'}`);
  }
  const key = entry.openKey?.(privateKeyPassword ?? store.password);
  if (key) return key;
  const problem =
    privateKeyPassword === undefined
      ? 'it has a password of its own. Set privateKeyPassword.'
      : 'privateKeyPassword is wrong.';
  throw storeError(store, `The private key${entry.alias ? ` ${quoted(alias)}` : ''} cannot be opened: ${problem}`);
}

/** Throws for a certificate that a receiver would refuse. One may expire while the program runs. */
export function checkSigner({ certificate, store }: Signer): void {
  const problem = keyProblem(certificate) ?? validityProblem(certificate);
  if (problem) throw storeError(store, `The certificate ${subjectOf(certificate)} ${problem}. Sign with another.`);
}

export async function loadSigner(settings: SignatureSettings): Promise<Signer> {
  const path = settings.keyStoreFilename ?? join(homedir(), '.keystore');
  const store = { role: 'keyStore', path, password: settings.keyStorePassword } as const;
  const entries = await readStore(store);
  const certificates = named(entries, 'certificateAlias', settings.certificateAlias, store).flatMap(
    ({ certificate }) => certificate ?? [],
  );
  const key = privateKey(entries, settings, store);
  const [first] = certificates;
  if (!first) throw storeError(store, 'The keystore has no certificate for the private key. Add it to the same file.');
  const certificate = certificates.find((each) => each.checkPrivateKey(key));
  if (!certificate) throw storeError(store, `The private key does not belong to the certificate ${subjectOf(first)}.`);
  const signer = { key, certificate, store: { ...store, password: undefined } };
  checkSigner(signer);
  return signer;
}
