import type { Message } from 'rhea';
import type { Delivery, MessageProperties } from '../broker.js';
import { DATA_SECTION } from './amqp-encoder.js';

/** A body of another kind, such as a map, holds no SOAP and counts as empty. */
function bytesOf(body: unknown): Buffer {
  if (typeof body === 'string') return Buffer.from(body);
  if (Buffer.isBuffer(body)) return body;
  const { typecode, content } = (body ?? {}) as { typecode?: unknown; content?: unknown };
  const sections = typecode === DATA_SECTION ? [content].flat().filter((each) => Buffer.isBuffer(each)) : [];
  return sections.length === 1 ? (sections[0] as Buffer) : Buffer.concat(sections);
}

function isSimple(value: unknown): boolean {
  return typeof value === 'string' || typeof value === 'number' || typeof value === 'boolean';
}

function simpleProperties(properties: object = {}): MessageProperties {
  // rhea lets a property named __proto__ replace the prototype.
  const isPlain = Object.getPrototypeOf(properties) === Object.prototype && Object.values(properties).every(isSimple);
  const simple = isPlain ? properties : Object.fromEntries(Object.entries(properties).filter(([, v]) => isSimple(v)));
  return simple as MessageProperties;
}

function textOf(value: unknown): string | undefined {
  return typeof value === 'string' && value !== '' ? value : undefined;
}

/** RabbitMQ 3 gives no count of deliveries, but always says whether this is the first. */
export function deliveryOf(message: Message, isRabbitMq: boolean): Delivery {
  const body = bytesOf(message.body);
  return {
    body,
    size: body.length,
    isText: typeof message.body === 'string',
    contentType: textOf(message.content_type),
    messageId: message.message_id,
    correlationId: message.correlation_id,
    replyTo: textOf(message.reply_to),
    expiresAt: Number(message.absolute_expiry_time) || undefined,
    persistent: message.durable === true,
    redelivered: (message.delivery_count ?? 0) > 0 || (isRabbitMq && message.first_acquirer !== true),
    properties: simpleProperties(message.application_properties),
  };
}
