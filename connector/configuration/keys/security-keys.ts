import { file, flag, oneOf, secret, text } from '../key.js';

/** Signed requests. */
export const securityKeys = {
  /** Signs every request. Default: false. */
  signRequests: flag(false),
  /** Default: JKS. */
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
};
