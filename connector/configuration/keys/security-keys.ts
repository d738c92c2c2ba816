import { file, flag, integer, oneOf, secret, text, type ValuesOf } from '../key.js';

/** What clients and servers share: their own key, whom they trust, and for how long. Times are in milliseconds. */
export const signatureKeys = {
  /** The file's content decides how it is read. `PEM` makes `keyStorePassword` optional. Default: JKS. */
  keyStoreType: oneOf(['JKS', 'PKCS12', 'PEM'], 'JKS'),
  /** Names a Java security provider. It is accepted and has no effect. */
  keyStorePackageProvider: text(undefined),
  /** Default: `.keystore` in the user's home folder. */
  keyStoreFilename: file(),
  /** Required for signing, except with a PEM file. */
  keyStorePassword: secret(),
  /** Default: `iesoap`. */
  certificateAlias: text('iesoap'),
  /** Default: the value of `certificateAlias`. */
  privateKeyAlias: text(undefined),
  /** Default: the value of `keyStorePassword`. */
  privateKeyPassword: secret(),
  /** The certificates of trusted signers, or of their authorities: JKS, PKCS12, PEM or DER. */
  trustStoreFilename: file(),
  /** Required for PKCS12. A JKS file is checked against it where it is given. */
  trustStorePassword: secret(),
  /** How long a signature lasts over HTTP. Default: 5 minutes. */
  'signature.lifetime': integer(300_000, 1),
  /** The longest that a signature lasts on a queue. Default: 24 hours. */
  'signature.queueLifetime': integer(86_400_000, 1),
  /** How far the signer's clock may be off. Default: 1 minute. */
  'signature.clockSkew': { ...integer(60_000), local: true as const },
  /** Accepts type names whose namespace declaration the signer left unsigned. Default: false. */
  'signature.allowUnsignedPrefixes': { ...flag(false), local: true as const },
  /** Elements and attributes in a message that is signed or verified, and so is held whole. Default: 250,000. */
  'limits.signedNodes': integer(250_000, 1),
  /** Signatures that are remembered, until they expire, to refuse a replay. Default: 1,000,000. */
  'limits.rememberedSignatures': integer(1_000_000, 1),
};

export type SignatureSettings = ValuesOf<typeof signatureKeys>;

/** A client's WS-Security. */
export const securityKeys = {
  /** Signs every request. Default: false. */
  signRequests: flag(false),
  /** Refuses a reply that no certificate of `trustStoreFilename` has signed. Default: false. */
  requireSignedReplies: flag(false),
  /** Sends the handle's user name and password in a UsernameToken, in place of HTTP Basic. */
  usernameToken: oneOf(['text', 'digest'], undefined),
  ...signatureKeys,
};
