import { flag, integer, secret, text } from '../key.js';

/** The queue transport. Clients and workers read one file, so both have their keys here. Times are in milliseconds. */
export const queueKeys = {
  /** The queue that takes requests: an administered object under `provider.url`, or a plain name. */
  'in.queue': text(undefined),
  /** The queue that carries replies. */
  'out.queue': text(undefined),
  /** How long a call waits for its reply. Default: -1, for ever; as in JMS, so is 0. */
  'out.queue.wait': integer(-1, -1),
  /** Takes replies from `out.queue` by a selector, not from a private queue. Default: true, except on RabbitMQ. */
  'out.queue.selector': flag(undefined),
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
  /** For opening a connection, with its TLS handshake, login and subscriptions. Default: 10 s. */
  'broker.connectTimeout': integer(10_000, 1),
  /** The longest silence that each side promises. A broker that is silent for twice as long is lost. Default: 30 s. */
  'broker.heartbeat': integer(30_000, 1000),
  /** Bytes in the body of one queue message, attachments included. Default: 16 MiB. */
  'limits.queueMessageBytes': integer(16 * 1024 * 1024, 1),
  /** Requests that one worker runs at once. Default: 8. */
  'worker.concurrency': integer(8, 1),
  /** Deliveries of one request that may go unanswered before it is set aside. Default: 3. */
  'worker.maxDeliveries': integer(3, 1),
  /** The plain name of the queue where redelivered requests wait. Default: that of `in.queue` + `.retry`. */
  'worker.retryQueue': text(undefined),
  /** The plain name of the queue for requests that are set aside. Default: that of `in.queue` + `.failed`. */
  'worker.failedQueue': text(undefined),
  /** The longest that a reply stays on its queue. Default: 30 s. */
  'worker.replyExpiry': integer(30_000, 1),
  /** How long a worker that is stopped waits for the requests under way. Default: 30 s. */
  'worker.drainTimeout': integer(30_000),
};
