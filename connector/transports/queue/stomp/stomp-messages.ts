import { ConnectorError } from '../../../errors/connector-error.js';
import { timeToLive, type Delivery, type QueueMessage } from '../broker.js';
import type { Frame } from './frame-reader.js';

/** Headers that STOMP or a broker gives a meaning. All others are a message's properties. */
const RESERVED = new Set([
  ...['ack', 'content-length', 'content-type', 'destination', 'message-id', 'receipt', 'subscription', 'transaction'],
  ...['correlation-id', 'expiration', 'expires', 'persistent', 'priority', 'redelivered', 'reply-to', 'timestamp'],
  ...['amqp-message-id', 'original-destination', 'transformation', 'user-id'],
]);

/** The headers of a SEND frame. Throws for a value that STOMP cannot carry. */
export function headersOf(destination: string, message: QueueMessage, isRabbitMq: boolean): Record<string, string> {
  const headers = Object.create(null) as Record<string, string>;
  const set = (name: string, value: string | number | boolean | Buffer | undefined): void => {
    if (value === undefined) return;
    const text = (headers[name] = String(value));
    if (text.includes('\0')) throw new ConnectorError('INVALID_ARGUMENT', `STOMP cannot carry the NUL in ${name}.`);
  };
  // stompjs escapes values, but not names.
  for (const name in message.properties) if (!/[:\\\r\n\0]/.test(name)) set(name, message.properties[name]);
  set('destination', destination);
  set('correlation-id', message.correlationId);
  set('reply-to', message.replyTo);
  set('expires', message.expiresAt);
  if (message.persistent) set('persistent', true);
  if (isRabbitMq) {
    // RabbitMQ only passes `expires` on. It has a field for the content type, which JMS brokers lack.
    set('expiration', timeToLive(message));
    if (Buffer.byteLength(message.contentType ?? '') < 256) set('content-type', message.contentType);
  }
  return headers;
}

export function deliveryOf({ headers, body, size }: Frame): Delivery {
  const properties = Object.create(null) as Record<string, string | undefined>;
  for (const name in headers) if (!RESERVED.has(name)) properties[name] = headers[name];
  const expiresAt = Number(headers['expires']);
  return {
    body,
    size,
    // ActiveMQ's convention for telling a TextMessage from a BytesMessage.
    isText: headers['content-length'] === undefined,
    contentType: headers['content-type'],
    messageId: headers['amqp-message-id'] ?? headers['message-id'],
    correlationId: headers['correlation-id'],
    replyTo: headers['reply-to'] || undefined,
    expiresAt: expiresAt > 0 && Number.isSafeInteger(expiresAt) ? expiresAt : undefined,
    persistent: headers['persistent'] === 'true',
    redelivered: headers['redelivered'] === 'true',
    properties,
  };
}
