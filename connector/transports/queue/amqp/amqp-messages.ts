import rhea, { type Message } from 'rhea';
import { setOwnValue } from '../../../description/names.js';
import { timeToLive, type Delivery, type MessageId, type MessageProperties, type QueueMessage } from '../broker.js';

const DATA_SECTION = 0x75;
const UUID_BYTES = 16;

/** rhea writes any bytes as a UUID, unless it is told their type. */
function typedId(id: MessageId | undefined): unknown {
  return Buffer.isBuffer(id) && id.length !== UUID_BYTES ? rhea.types.wrap_binary(id) : id;
}

function definedProperties(properties: MessageProperties): MessageProperties {
  const defined: Record<string, MessageProperties[string]> = {};
  for (const name in properties) if (properties[name] !== undefined) setOwnValue(defined, name, properties[name]);
  return defined;
}

/** A TextMessage is a string value and a BytesMessage a data section, as in the AMQP JMS mapping. */
export function amqpMessageOf(message: QueueMessage): Message {
  const { body, contentType, expiresAt } = message;
  const bytes = (): Buffer => (typeof body === 'string' ? Buffer.from(body) : body);
  return {
    durable: message.persistent || undefined,
    ttl: timeToLive(message),
    absolute_expiry_time: expiresAt === undefined ? undefined : new Date(expiresAt),
    correlation_id: typedId(message.correlationId),
    reply_to: message.replyTo,
    // AMQP 1.0, 3.2.4: only a data section has one. It is ASCII, and RabbitMQ has 255 bytes for it.
    content_type: !message.isText && /^[ -~]{1,255}$/.test(contentType ?? '') ? contentType : undefined,
    application_properties: definedProperties(message.properties),
    body: message.isText ? body.toString() : (rhea.message.data_section(bytes()) as unknown),
  } as Message;
}

/** A body of another kind, such as a map, holds no SOAP and counts as empty. */
function bytesOf(body: unknown): Buffer {
  if (typeof body === 'string') return Buffer.from(body);
  if (Buffer.isBuffer(body)) return body;
  const { typecode, content } = (body ?? {}) as { typecode?: unknown; content?: unknown };
  const sections = typecode === DATA_SECTION ? [content].flat().filter((each) => Buffer.isBuffer(each)) : [];
  return sections.length === 1 ? (sections[0] as Buffer) : Buffer.concat(sections);
}

function simpleProperties(properties: object = {}): MessageProperties {
  const simple = Object.create(null) as Record<string, string | number | boolean>;
  for (const [name, value] of Object.entries(properties) as [string, unknown][]) {
    if (typeof value === 'string' || typeof value === 'number' || typeof value === 'boolean') simple[name] = value;
  }
  return simple;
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
