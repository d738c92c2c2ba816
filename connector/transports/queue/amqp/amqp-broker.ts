import rhea, { type Connection, type ConnectionOptions, type EventContext, type Receiver, type Source } from 'rhea';
import type { Settings } from '../../../configuration/settings.js';
import { ConnectorError, messageOf } from '../../../errors/connector-error.js';
import { LONGEST_DELAY } from '../../recovery/back-off.js';
import type { BrokerSocket } from '../broker-socket.js';
import {
  isRabbitMq,
  rabbitMqName,
  type Broker,
  type Confirmation,
  type Delivery,
  type QueueMessage,
} from '../broker.js';
import { deliveryOf } from './amqp-delivery.js';
import { AmqpEncoder } from './amqp-encoder.js';
import { AmqpSender, wordsOf } from './amqp-sender.js';

/** rhea frees deliveries in order, so this many can follow one that a slow task holds before the broker must wait. */
const SESSION_DELIVERIES = 2 ** 20;
/** Links kept open to the reply addresses of different clients. */
const MAX_SENDERS = 256;
/** Replies are taken as they come, so there is no cause to hold the broker back. */
const REPLY_CREDIT = 2 ** 20;
/** Stands before the name of a RabbitMQ queue that a message is to reach without declaring it. */
const UNDECLARED = '/reply-queue/';
/** RabbitMQ routes what is sent here to the queue that its subject names, so one link serves all clients. */
const BY_SUBJECT = '/queue';
/** The sender's settle mode in which no outcome is awaited. */
const SETTLED = 1;

/** rhea has no option for this: its heartbeat timers would keep an idle process alive. */
function unrefHeartbeats(connection: Connection, line: BrokerSocket): void {
  for (const name of ['heartbeat_in', 'heartbeat_out']) {
    let timer: NodeJS.Timeout | undefined;
    Object.defineProperty(connection, name, {
      get: () => timer,
      set: (next?: NodeJS.Timeout) => (timer = next?.unref()),
    });
    line.onEnd(() => clearTimeout(timer));
  }
}

function openConnection(line: BrokerSocket, settings: Settings): Connection {
  const { host, port, login, virtualHost } = line.address;
  const container = rhea.create_container();
  const mechanisms = container.sasl.client_mechanisms();
  if (login) mechanisms.enable_plain(login.user, login.password);
  else mechanisms.enable_anonymous('anonymous');
  const connect = (_port: number, _host: string, _options: unknown, onConnected: () => void): unknown => {
    process.nextTick(onConnected);
    return line.socket;
  };
  const connection = container.create_connection({
    host,
    port,
    connect,
    // RabbitMQ's way to name a virtual host.
    hostname: virtualHost === undefined ? host : `vhost:${virtualHost}`,
    sasl_mechanisms: mechanisms,
    reconnect: false,
    idle_time_out: Math.min(settings['broker.heartbeat'], LONGEST_DELAY >> 1),
    session_buffer_size: SESSION_DELIVERIES,
  } as ConnectionOptions);
  unrefHeartbeats(connection, line);
  connection.on('connection_close', ({ error }: EventContext) => {
    if (!error) return void line.socket.destroy();
    const isLogin = !connection.is_remote_open() && wordsOf(error).includes('unauthorized-access');
    line.end(line.refusal(wordsOf(error), isLogin ? 'the login' : undefined));
  });
  connection.on('session_close', ({ session }: EventContext) => line.end(line.refusal(wordsOf(session?.error))));
  connection.on('disconnected', ({ error }: EventContext) => {
    // rhea gives a silent broker up by destroying the socket, with no error.
    if (error || line.socket.readableEnded) line.socket.destroy();
    else line.fail('it has been silent for twice broker.heartbeat');
  });
  for (const event of ['error', 'protocol_error']) {
    container.on(event, (cause: unknown) => {
      // RabbitMQ 3 answers an anonymous login that it does not allow by asking for a login again.
      if (messageOf(cause).includes('SASL layer')) return line.end(line.refusal('a login is required', 'the login'));
      const isOtherVersion = /protocol (version|id)|AMQP version/i.test(messageOf(cause));
      line.fail(
        isOtherVersion ? 'it does not speak AMQP 1.0. On RabbitMQ 3, enable rabbitmq_amqp1_0' : messageOf(cause),
      );
    });
  }
  connection.connect();
  line.socket.resume();
  return connection;
}

/** AMQP 1.0, through rhea. */
class AmqpBroker implements Broker {
  readonly product: string;
  readonly #connection: Connection;
  readonly #line: BrokerSocket;
  readonly #isRabbitMq: boolean;
  readonly #senders = new Map<string, AmqpSender>();
  readonly #encoder = new AmqpEncoder();

  constructor(connection: Connection, line: BrokerSocket) {
    this.product = String((connection.properties as { product?: string } | undefined)?.product ?? '');
    this.#connection = connection;
    this.#line = line;
    this.#isRabbitMq = isRabbitMq(this.product);
  }

  addressOf(queue: string): string {
    if (!this.#isRabbitMq) return queue;
    // It reads an address as Latin-1: replies are lost, and the queue's name breaks `rabbitmqctl list_queues`.
    if (/\P{ASCII}/u.test(queue)) {
      const problem = `Over AMQP 1.0, RabbitMQ 3 garbles a queue name that is not ASCII: ${JSON.stringify(queue)}.`;
      throw new ConnectorError('INVALID_CONFIGURATION', `${problem} Rename the queue, or use STOMP.`);
    }
    return queue.startsWith('/') ? queue : `/queue/${rabbitMqName(queue)}`;
  }

  addressOfReply(replyTo: string): string {
    return this.#isRabbitMq ? replyTo.replace(/^(\/queue\/|\/amq\/queue\/|(?!\/))/, UNDECLARED) : replyTo;
  }

  /** Every message has a receipt, but for a reply on RabbitMQ, which accepts even one to a queue that is gone. */
  send(address: string, message: QueueMessage, _receipt: boolean, done: Confirmation): void {
    const isBySubject = this.#isRabbitMq && address.startsWith(UNDECLARED);
    const subject = isBySubject ? address.slice(UNDECLARED.length).replaceAll('%2F', '/') : undefined;
    // RabbitMQ 3 can show only a data section to its other protocols.
    const written = this.#encoder.encode(message, message.isText && !this.#isRabbitMq, subject);
    this.#line.gatherWrites();
    this.#senderTo(isBySubject ? BY_SUBJECT : address).send(written, done);
  }

  consume(address: string, prefetch: number, onDelivery: Parameters<Broker['consume']>[2]): Promise<void> {
    const receiver = this.#connection.open_receiver({
      source: this.#terminus(address, true),
      credit_window: 0,
      autoaccept: false,
    });
    let held = 0;
    // RabbitMQ 3 miscounts if credit changes while deliveries are under way, so more is given only once all is used.
    const topUp = (): void => {
      if (!receiver.has_credit()) receiver.add_credit(prefetch - held);
    };
    const topUpSoon = (): void => void (receiver.has_credit() || process.nextTick(topUp));
    receiver.on('message', ({ message, delivery }: EventContext) => {
      if (!message || !delivery) return;
      held++;
      topUpSoon();
      onDelivery(deliveryOf(message, this.#isRabbitMq), () => {
        held--;
        this.#line.gatherWrites();
        delivery.accept();
        topUpSoon();
      });
    });
    return this.#attached(receiver, address).then(topUp);
  }

  async listen(queue: string, selector: string | undefined, onDelivery: (delivery: Delivery) => void): Promise<string> {
    const address = this.addressOf(queue);
    const filter = selector !== undefined && { filter: rhea.filter.selector(selector) };
    const source = { ...this.#terminus(address, selector !== undefined), ...filter };
    // A reply is of no use to anyone else, so it need not be acknowledged.
    const receiver = this.#connection.open_receiver({ source, credit_window: REPLY_CREDIT, snd_settle_mode: SETTLED });
    receiver.on('message', ({ message }: EventContext) => message && onDelivery(deliveryOf(message, this.#isRabbitMq)));
    await this.#attached(receiver, address);
    return address;
  }

  disconnect(): void {
    this.#connection.close();
  }

  /** RabbitMQ declares a queue as durable as its link, and refuses a link that differs from the queue. */
  #terminus(address: string, durable: boolean): Source {
    return this.#isRabbitMq ? { address, durable: durable ? 1 : 0 } : { address, capabilities: ['queue'] };
  }

  #attached(receiver: Receiver, address: string): Promise<void> {
    const line = this.#line;
    receiver.on('receiver_close', () => line.end(line.refusal(`${address}: ${wordsOf(receiver.error)}`)));
    // AMQP 1.0, 2.6.3: a broker refuses a link by attaching it with no source, and then closing it.
    return line.step((resolve) => receiver.on('receiver_open', () => receiver.source?.address && resolve()));
  }

  #senderTo(address: string): AmqpSender {
    const known = this.#senders.get(address);
    if (known) return known;
    for (const [oldest, sender] of this.#senders) {
      if (this.#senders.size < MAX_SENDERS) break;
      if (sender.isIdle && this.#senders.delete(oldest)) sender.close();
    }
    const link = this.#connection.open_sender({
      target: this.#terminus(address, true),
      ...(address === BY_SUBJECT && { snd_settle_mode: SETTLED }),
    });
    const sender: AmqpSender = new AmqpSender(link, this.#line, `the message for ${address}`, () => {
      if (this.#senders.get(address) === sender) this.#senders.delete(address);
    });
    this.#senders.set(address, sender);
    return sender;
  }
}

export async function logIn(line: BrokerSocket, settings: Settings): Promise<Broker> {
  const connection = openConnection(line, settings);
  await line.step((resolve) => connection.once('connection_open', () => resolve()));
  return new AmqpBroker(connection, line);
}
