import rhea, { type Typed } from 'rhea';
import { timeToLive, type MessageId, type MessageProperties, type QueueMessage } from '../broker.js';

/** What rhea exports and its types leave out. */
interface Writer {
  write(value: Typed): void;
  write_bytes(bytes: Buffer): void;
  toBuffer(): Buffer;
}
type Composite = (fields: object) => { described(): Typed };
const { types } = rhea;
const { Writer } = types as unknown as { Writer: new (buffer?: Buffer) => Writer };
const { header, properties } = rhea.message as unknown as Record<'header' | 'properties', Composite>;

/** The codes of a message's sections (AMQP 1.0, 3.2). */
const APPLICATION_PROPERTIES = 0x74;
export const DATA_SECTION = 0x75;
const VALUE_SECTION = 0x77;

const UUID_BYTES = 16;
/** Enough for the two leading sections of most messages. The writer grows where it is not. */
const HEAD_BYTES = 320;

function section(code: number, value: Typed): Typed {
  return types.described_nc(types.wrap_ulong(code), value) as Typed;
}

/** rhea writes any bytes as a UUID, unless it is told their type. */
function typedId(id: MessageId | undefined): unknown {
  return Buffer.isBuffer(id) && id.length !== UUID_BYTES ? types.wrap_binary(id) : id;
}

function areSame(one: MessageProperties, other: MessageProperties): boolean {
  for (const name in one) if (one[name] !== other[name]) return false;
  for (const name in other) if (!(name in one)) return false;
  return true;
}

/** Writes messages section by section, since their properties cost the most and seldom differ from the last one's. */
export class AmqpEncoder {
  #properties: MessageProperties | undefined;
  #propertyBytes: Buffer = Buffer.alloc(0);

  /** A TextMessage is a string value and a BytesMessage a data section, as in the AMQP JMS mapping. */
  encode(message: QueueMessage, isText: boolean, subject: string | undefined): Buffer {
    const { body, contentType, expiresAt } = message;
    const own = this.#bytesOf(message.properties);
    const writer = new Writer(Buffer.allocUnsafe(HEAD_BYTES + own.length + body.length));
    const fields = {
      subject,
      reply_to: message.replyTo,
      correlation_id: typedId(message.correlationId),
      // AMQP 1.0, 3.2.4: only a data section has one. It is ASCII, and RabbitMQ has 255 bytes for it.
      content_type: !isText && /^[ -~]{1,255}$/.test(contentType ?? '') ? contentType : undefined,
      absolute_expiry_time: expiresAt === undefined ? undefined : new Date(expiresAt),
    };
    writer.write(header({ durable: message.persistent || undefined, ttl: timeToLive(message) }).described());
    writer.write(properties(fields).described());
    writer.write_bytes(own);
    if (isText) writer.write(section(VALUE_SECTION, types.wrap_string(body.toString())));
    else writer.write(section(DATA_SECTION, types.wrap_binary(typeof body === 'string' ? Buffer.from(body) : body)));
    return writer.toBuffer();
  }

  #bytesOf(given: MessageProperties): Buffer {
    if (this.#properties === undefined || !areSame(given, this.#properties)) {
      const defined = Object.fromEntries(Object.entries(given).filter(([, value]) => value !== undefined));
      const writer = new Writer();
      writer.write(section(APPLICATION_PROPERTIES, types.wrap_map(defined)));
      this.#propertyBytes = writer.toBuffer();
      this.#properties = given;
    }
    return this.#propertyBytes;
  }
}
