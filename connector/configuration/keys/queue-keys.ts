import { integer, secret, text } from '../key.js';

/** The queue transport. */
export const queueKeys = {
  /** The queue that takes requests: an administered object under `provider.url`, or a plain name. */
  'in.queue': text(undefined),
  /** The queue that carries replies. */
  'out.queue': text(undefined),
  /** Milliseconds to wait for a reply. Default: -1, for ever. */
  'out.queue.wait': integer(-1, -1),
  /** The directory that holds the administered objects: an LDAP URL or `file:DIR`. */
  'provider.url': text(undefined),
  /** The distinguished name that logs in to `provider.url`. */
  'provider.principal': text(undefined),
  /** The password of `provider.principal`. */
  'provider.credentials': secret(),
  /** The administered object under `provider.url` that holds the broker's URL. */
  queueConnectionFactory: text(undefined),
  /** The login at the broker. */
  'queueConnectionFactory.user': text(undefined),
  /** The password of `queueConnectionFactory.user`. */
  'queueConnectionFactory.password': secret(),
};
