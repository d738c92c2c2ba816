import { flag, type InputsOf } from '../../connector/configuration/key.js';
import { signatureKeys } from '../../connector/configuration/keys/security-keys.js';

/** A server's WS-Security. With `trustStoreFilename` alone, it verifies those requests that are signed. */
export const endpointSecurityKeys = {
  /** Refuses a request that no certificate of `trustStoreFilename` has signed. Default: false. */
  requireSignedRequests: flag(false),
  /** Refuses a signed request whose signature does not cover its action. Default: false. */
  requireSignedAction: flag(false),
  /** Signs replies and faults with the key in `keyStoreFilename`. Default: false. */
  signReplies: flag(false),
  ...signatureKeys,
};

export type EndpointSecurityOptions = InputsOf<typeof endpointSecurityKeys>;
