import { createHash, randomUUID, sign } from 'node:crypto';
import { escapeAttribute } from '../xml/escape.js';
import { Scope } from '../xml/scope.js';
import { XmlElement } from '../xml/xml-element.js';
import { canonicalize, prefixesOf } from './canonical.js';
import { isNamed, parseEnvelope, type SecuritySettings } from './envelope-tree.js';
import { checkSigner, type Signer } from './keystores/signer.js';
import {
  BASE64_BINARY,
  DSIG,
  DSIG_MORE,
  EXCLUSIVE_C14N,
  SHA256,
  TOKEN_NAMESPACES,
  WSSE,
  WSU,
  X509_V3,
} from './names.js';

export interface SignedEnvelope {
  readonly xml: string;
  /** In base64. */
  readonly signatureValue: string;
}

/** A copy with one more attribute, under a prefix that means nothing else there. */
function withAttribute(element: XmlElement, namespace: string, wish: string, name: string, value: string): XmlElement {
  let prefix = wish;
  while ((element.scope.resolve(prefix) ?? namespace) !== namespace) prefix += '_';
  const tag = {
    namespace: element.namespace,
    prefix: element.prefix,
    name: element.name,
    attributes: [...element.attributes, { namespace, prefix, name, value }],
    scope: new Scope(element.scope, new Map([[prefix, namespace]])),
  };
  return new XmlElement(tag, element.children);
}

function timestamp(expires: number): XmlElement {
  const time = (name: string, at: number): string => `<wsu:${name}>${new Date(at).toISOString()}</wsu:${name}>`;
  const times = time('Created', Math.min(Date.now(), expires)) + time('Expires', expires);
  return XmlElement.parse(`<wsu:Timestamp xmlns:wsu="${WSU}">${times}</wsu:Timestamp>`);
}

/**
 * Every prefix is listed as inclusive. Exclusive canonicalisation would otherwise leave out the declaration of one that
 * only `xsi:type` or a QName uses, and that could then be changed unnoticed.
 */
function reference(element: XmlElement, settings: SecuritySettings): string {
  const prefixes = prefixesOf(element);
  const digest = createHash('sha256').update(canonicalize(element, prefixes, settings));
  return (
    `<ds:Reference URI="#${escapeAttribute(element.attribute('Id', WSU) ?? '')}">` +
    `<ds:Transforms><ds:Transform Algorithm="${EXCLUSIVE_C14N}">` +
    `<ec:InclusiveNamespaces xmlns:ec="${EXCLUSIVE_C14N}" PrefixList="${prefixes.join(' ')}"/>` +
    `</ds:Transform></ds:Transforms><ds:DigestMethod Algorithm="${SHA256}"/>` +
    `<ds:DigestValue>${digest.digest('base64')}</ds:DigestValue></ds:Reference>`
  );
}

function signedInfo(references: readonly string[], { key }: Signer): XmlElement {
  const method = `${DSIG_MORE}${key.asymmetricKeyType === 'ec' ? 'ecdsa' : 'rsa'}-sha256`;
  return XmlElement.parse(
    `<ds:SignedInfo xmlns:ds="${DSIG}"><ds:CanonicalizationMethod Algorithm="${EXCLUSIVE_C14N}"/>` +
      `<ds:SignatureMethod Algorithm="${method}"/>${references.join('')}</ds:SignedInfo>`,
  );
}

/** The signer's certificate, and the signature that points to it (X.509 Token Profile 1.1, section 3.3.2). */
function tokenAndSignature(info: string, value: string, { certificate }: Signer, id: string): XmlElement[] {
  return [
    `<wsse:BinarySecurityToken xmlns:wsse="${WSSE}" xmlns:wsu="${WSU}" wsu:Id="${id}" ValueType="${X509_V3}"` +
      ` EncodingType="${BASE64_BINARY}">${certificate.raw.toString('base64')}</wsse:BinarySecurityToken>`,
    `<ds:Signature xmlns:ds="${DSIG}">${info}<ds:SignatureValue>${value}</ds:SignatureValue><ds:KeyInfo>` +
      `<wsse:SecurityTokenReference xmlns:wsse="${WSSE}"><wsse:Reference URI="#${id}" ValueType="${X509_V3}"/>` +
      `</wsse:SecurityTokenReference></ds:KeyInfo></ds:Signature>`,
  ].map((xml) => XmlElement.parse(xml));
}

/** Signs the Body, every header block, and a timestamp that ends at `expires`. */
export function signEnvelope(xml: string, signer: Signer, expires: number, settings: SecuritySettings): SignedEnvelope {
  checkSigner(signer);
  const tree = parseEnvelope(xml, settings);
  const { root } = tree;
  // Random ids make each signature differ, even for equal messages of one millisecond.
  const stem = `id-${randomUUID()}`;
  const references: string[] = [];
  const covered = (element: XmlElement): XmlElement => {
    const hasId = element.attribute('Id', WSU) !== undefined;
    const named = hasId ? element : withAttribute(element, WSU, 'wsu', 'Id', `${stem}-${references.length}`);
    references.push(reference(named, settings));
    return named;
  };

  const empty = (): XmlElement => XmlElement.parse(`<wsse:Security xmlns:wsse="${WSSE}"/>`);
  const security = tree.security ?? withAttribute(empty(), root.namespace, 'soap', 'mustUnderstand', '1');
  const given = security.elements.filter((token) => !isNamed(token, WSU, 'Timestamp'));
  // Another token, such as a SAML assertion, may have a signature of its own, which an id would break.
  const tokens = [timestamp(expires), ...given].map((token) =>
    TOKEN_NAMESPACES.includes(token.namespace) ? covered(token) : token,
  );
  const blocks = tree.blocks.map(covered);
  const body = covered(tree.body);

  const info = canonicalize(signedInfo(references, signer), [], settings);
  // XML Signature writes an ECDSA signature as r and s side by side, not in DER.
  const key = { key: signer.key, dsaEncoding: 'ieee-p1363' } as const;
  const signatureValue = sign('sha256', Buffer.from(info), key).toString('base64');
  tokens.push(...tokenAndSignature(info, signatureValue, signer, `${stem}-certificate`));

  const headerTag = {
    namespace: root.namespace,
    prefix: root.prefix,
    name: 'Header',
    attributes: [],
    scope: root.scope,
  };
  const header = new XmlElement(headerTag, [new XmlElement(security, tokens), ...blocks]);
  const envelope = new XmlElement(root, [header, body]).toString();
  return { xml: `<?xml version="1.0" encoding="UTF-8"?>${envelope}`, signatureValue };
}
