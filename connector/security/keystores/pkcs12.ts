import { createPrivateKey, X509Certificate, type KeyObject } from 'node:crypto';
import forge from 'node-forge';
import { messageOf } from '../../errors/connector-error.js';
import { damaged, storeError, wrongPassword, type StoreEntry, type StoreFile } from './store.js';

type Bag = forge.pkcs12.Bag;

function der(value: forge.asn1.Asn1): Buffer {
  return Buffer.from(forge.asn1.toDer(value).getBytes(), 'latin1');
}

function aliasOf(bag: Bag): string | undefined {
  return (bag.attributes as { friendlyName?: string[] }).friendlyName?.[0]?.toLowerCase();
}

/** forge parses what is RSA, and leaves the rest as ASN.1. */
function keyOf({ key, asn1 }: Bag): KeyObject {
  return createPrivateKey(key ? forge.pki.privateKeyToPem(key) : { key: der(asn1), format: 'der', type: 'pkcs8' });
}

function certificateOf({ cert, asn1 }: Bag): X509Certificate {
  return new X509Certificate(der(cert ? forge.pki.certificateToAsn1(cert) : asn1));
}

function entriesOf(bags: readonly Bag[], store: StoreFile): StoreEntry[] {
  const isCertificate = (bag: Bag): boolean => bag.type === forge.pki.oids['certBag'];
  const certificates = bags.filter(isCertificate).map((bag) => ({ bag, certificate: certificateOf(bag) }));
  const keys = bags
    .filter((bag) => !isCertificate(bag))
    .map((bag): StoreEntry => {
      const key = keyOf(bag);
      const fitting = certificates.filter(({ certificate }) => certificate.checkPrivateKey(key));
      const own = fitting.find((each) => aliasOf(each.bag) === aliasOf(bag)) ?? fitting[0];
      const openKey = (password: string | undefined): KeyObject => {
        if (password === store.password) return key;
        throw storeError(store, "privateKeyPassword is wrong: in PKCS12 a key has the store's password. Leave it out.");
      };
      return { alias: aliasOf(bag), certificate: own?.certificate, openKey };
    });
  // The rest of a key's chain is no entry, and Java would not trust it. It has no alias, or its subject as one.
  const isEntry = (alias = '='): boolean => !alias.includes('=') && keys.every((key) => key.alias !== alias);
  const others = certificates.filter(({ bag }) => keys.length === 0 || isEntry(aliasOf(bag)));
  return [...keys, ...others.map(({ bag, certificate }) => ({ alias: aliasOf(bag), certificate, openKey: undefined }))];
}

/** Reads with node-forge, as jks-js does. Its own wrapper fails on a certificate that has no alias. */
export function readPkcs12(bytes: Buffer, store: StoreFile): StoreEntry[] {
  try {
    const { safeContents } = forge.pkcs12.pkcs12FromAsn1(
      forge.asn1.fromDer(bytes.toString('latin1')),
      store.password ?? '',
    );
    return entriesOf(
      safeContents.flatMap(({ safeBags }) => safeBags),
      store,
    );
  } catch (error) {
    const reason = messageOf(error);
    if (/MAC could not be verified/.test(reason)) throw wrongPassword(store);
    if (!/unsupported|decrypt/i.test(reason)) throw damaged(store, 'PKCS12');
    const causes = 'a secret key, a key with a password of its own, a password beyond ASCII or an unusual cipher';
    throw storeError(store, `The PKCS12 file cannot be read: it has ${causes}. Copy the entry to a store of its own.`);
  }
}
