import { oneOf } from './key.js';
import { attachmentKeys } from './keys/attachment-keys.js';
import { callKeys } from './keys/call-keys.js';
import { httpKeys } from './keys/http-keys.js';
import { limitKeys } from './keys/limit-keys.js';
import { queueKeys } from './keys/queue-keys.js';
import { securityKeys } from './keys/security-keys.js';

export const HTTP_IMPLEMENTATION = 'com.infoengine.connector.HTTPConnection';
export const QUEUE_IMPLEMENTATION = 'com.infoengine.connector.JMSConnection';

/** Every key of a connection factory. */
export const connectionKeys = {
  /** Chooses the transport; no code is loaded by this name. Default: by `in.queue` and `ConnectionURL`. */
  ConnectionImplementation: oneOf([HTTP_IMPLEMENTATION, QUEUE_IMPLEMENTATION], undefined),
  ...httpKeys,
  ...queueKeys,
  ...securityKeys,
  ...attachmentKeys,
  ...limitKeys,
  ...callKeys,
};
