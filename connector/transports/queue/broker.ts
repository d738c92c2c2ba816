import type { ConnectorError } from '../../errors/connector-error.js';

export type MessageProperties = Readonly<Record<string, string | number | boolean | undefined>>;

/** Only AMQP has ids that are not text. */
export type MessageId = string | number | Buffer;

/** What JMS, AMQP and STOMP messages have in common. */
export interface QueueMessage {
  /** A string stands for its UTF-8. */
  readonly body: string | Buffer;
  /** In JMS: a TextMessage, not a BytesMessage. */
  readonly isText: boolean;
  readonly contentType: string | undefined;
  readonly correlationId: MessageId | undefined;
  readonly replyTo: string | undefined;
  /** In milliseconds since 1970. */
  readonly expiresAt: number | undefined;
  /** The broker is to keep it over a restart. */
  readonly persistent: boolean;
  readonly properties: MessageProperties;
}

export interface Delivery extends QueueMessage {
  readonly body: Buffer;
  /** Bytes of the body as it was sent. Past `limits.queueMessageBytes`, `body` may be empty. */
  readonly size: number;
  readonly messageId: MessageId | undefined;
  readonly redelivered: boolean;
}

/** Hears whether the broker took a message. It is not called if the connection ends first. */
export type Confirmation = (refusal?: ConnectorError) => void;

/** A connection that is logged in to a broker, over either protocol. Any number of calls share it. */
export interface Broker {
  /** The broker's name for itself, such as "ActiveMQ". */
  readonly product: string;
  /** The address of a queue. A name that starts with `/` is an address already. Throws for one that cannot be used. */
  addressOf(queue: string): string;
  /** Where to send the reply to a request that names `replyTo`. */
  addressOfReply(replyTo: string): string;
  /**
   * Throws where the protocol cannot carry the message. Without `receipt`, `done` may say only that nothing sent later
   * can overtake the message, and a refusal may then end the connection.
   */
  send(address: string, message: QueueMessage, receipt: boolean, done: Confirmation): void;
  /** Takes requests. The broker holds back more than `prefetch`, and delivers again any that is not acknowledged. */
  consume(
    address: string,
    prefetch: number,
    onDelivery: (delivery: Delivery, acknowledge: () => void) => void,
  ): Promise<void>;
  /** Takes the replies that match `selector`; with none, the queue is this connection's own. Gives the reply address. */
  listen(queue: string, selector: string | undefined, onDelivery: (delivery: Delivery) => void): Promise<string>;
  /** Takes leave, so that the broker deals with all that was sent and then closes the socket. */
  disconnect(): void;
}

export function isRabbitMq(product: string): boolean {
  return product.startsWith('RabbitMQ');
}

/** RabbitMQ parts an address at each slash, so it has an escape for one in a name. */
export function rabbitMqName(queue: string): string {
  return queue.replaceAll('/', '%2F');
}

/** Milliseconds until a message expires, where that fits the 32 bits that brokers have for it. */
export function timeToLive({ expiresAt }: QueueMessage): number | undefined {
  const left = Math.max(1, Math.ceil((expiresAt ?? Infinity) - Date.now()));
  return left < 2 ** 32 ? left : undefined;
}
