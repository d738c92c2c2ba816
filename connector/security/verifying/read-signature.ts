import { X509Certificate } from 'node:crypto';
import type { XmlElement } from '../../xml/xml-element.js';
import { elementsOf, isNamed, single } from '../envelope-tree.js';
import { DSIG, DSIG_MORE, EXCLUSIVE_C14N, SHA256, WSSE, WSU, X509_V3 } from '../names.js';
import { quoted, refusal } from '../refusal.js';

export interface Reference {
  readonly id: string;
  readonly inclusivePrefixes: readonly string[];
  readonly hash: string;
  readonly digest: Buffer;
}

/** What a Signature element states. Nothing of it is checked yet. */
export interface StatedSignature {
  readonly signedInfo: XmlElement;
  readonly inclusivePrefixes: readonly string[];
  readonly keyType: 'rsa' | 'ec';
  readonly hash: string;
  readonly value: Buffer;
  readonly references: readonly Reference[];
  /** Absent where the message only names its signer, by serial number or thumbprint. */
  readonly certificate: X509Certificate | undefined;
}

const DIGESTS = new Map([
  [SHA256, 'sha256'],
  [`${DSIG_MORE}sha384`, 'sha384'],
  ['http://www.w3.org/2001/04/xmlenc#sha512', 'sha512'],
]);

const METHODS = new Map(
  [...DIGESTS.values()].flatMap((hash): [string, Pick<StatedSignature, 'keyType' | 'hash'>][] => [
    [`${DSIG_MORE}rsa-${hash}`, { keyType: 'rsa', hash }],
    [`${DSIG_MORE}ecdsa-${hash}`, { keyType: 'ec', hash }],
  ]),
);

/** SignedInfo is canonicalised before its sender is known. This many nodes hold some 300 references. */
const SIGNED_INFO_NODES = 4000;

function required(parent: XmlElement, name: string): XmlElement {
  const child = single(parent.elements, DSIG, name);
  if (!child) throw refusal(`The signature's ${parent.name} has no ${name}.`);
  return child;
}

function algorithm<Known>(method: XmlElement, known: ReadonlyMap<string, Known>): Known {
  const name = method.attribute('Algorithm') ?? '';
  const found = known.get(name);
  if (found !== undefined) return found;
  throw refusal(`The ${method.name} ${quoted(name)} is not accepted. Use RSA or ECDSA with SHA-256, -384 or -512.`);
}

function inclusivePrefixes(method: XmlElement): string[] {
  const name = method.attribute('Algorithm') ?? '';
  if (name !== EXCLUSIVE_C14N) {
    throw refusal(`The ${method.name} ${quoted(name)} is not accepted. Use exclusive canonicalisation alone.`);
  }
  const list = single(method.elements, EXCLUSIVE_C14N, 'InclusiveNamespaces')?.attribute('PrefixList');
  return list?.split(/\s+/, SIGNED_INFO_NODES) ?? [];
}

function readReference(reference: XmlElement): Reference {
  const uri = reference.attribute('URI') ?? '';
  if (!uri.startsWith('#')) throw refusal(`The signature refers to ${quoted(uri)}, which is no id in the envelope.`);
  return {
    id: uri.slice(1),
    inclusivePrefixes: inclusivePrefixes(required(required(reference, 'Transforms'), 'Transform')),
    hash: algorithm(required(reference, 'DigestMethod'), DIGESTS),
    digest: Buffer.from(required(reference, 'DigestValue').text, 'base64'),
  };
}

/** The certificate itself: in a token that KeyInfo points to, or within KeyInfo. */
function enclosedCertificate(signature: XmlElement, security: XmlElement): X509Certificate | undefined {
  const keyInfo = signature.child('KeyInfo', DSIG);
  const within = keyInfo ? [...elementsOf(keyInfo)] : [];
  const uri = within.find((each) => isNamed(each, WSSE, 'Reference'))?.attribute('URI');
  const tokens = security.elements.filter((each) => `#${each.attribute('Id', WSU)}` === uri);
  const holder = [...tokens, ...within].find(
    (each) =>
      isNamed(each, DSIG, 'X509Certificate') || (each.name !== 'Reference' && each.attribute('ValueType') === X509_V3),
  );
  try {
    return holder && new X509Certificate(Buffer.from(holder.text, 'base64'));
  } catch {
    throw refusal("The signer's certificate in the message cannot be read.");
  }
}

export function readSignature(signature: XmlElement, security: XmlElement): StatedSignature {
  const signedInfo = required(signature, 'SignedInfo');
  let nodes = 0;
  for (const { attributes } of elementsOf(signedInfo)) nodes += 1 + attributes.length;
  if (nodes > SIGNED_INFO_NODES) throw refusal('The signature has more references than a message could need.');
  return {
    signedInfo,
    inclusivePrefixes: inclusivePrefixes(required(signedInfo, 'CanonicalizationMethod')),
    ...algorithm(required(signedInfo, 'SignatureMethod'), METHODS),
    value: Buffer.from(required(signature, 'SignatureValue').text, 'base64'),
    references: signedInfo.elements.filter((each) => isNamed(each, DSIG, 'Reference')).map(readReference),
    certificate: enclosedCertificate(signature, security),
  };
}
