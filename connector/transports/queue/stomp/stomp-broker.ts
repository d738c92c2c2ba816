import { FrameImpl } from '@stomp/stompjs';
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
import { FrameReader, type Frame } from './frame-reader.js';
import { deliveryOf, headersOf } from './stomp-messages.js';

type Headers = Record<string, string>;

/** An error frame's body holds the broker's words, however low the limit on messages is. */
const ERROR_BYTES = 64 * 1024;

/**
 * STOMP 1.2, with frames written and parsed by stompjs. Its `Client` is not used: that needs a WebSocket, and its
 * timers would keep an idle process alive.
 */
class StompBroker implements Broker {
  product = '';
  readonly #line: BrokerSocket;
  readonly #subscriptions = new Map<string, (frame: Frame) => void>();
  readonly #receipts = new Map<string, { subject: string; done: Confirmation }>();
  #onConnected: ((frame: Frame) => void) | undefined;
  #lastId = 0;

  constructor(line: BrokerSocket, settings: Settings) {
    this.#line = line;
    const limit = Math.max(settings['limits.queueMessageBytes'], ERROR_BYTES);
    const reader = new FrameReader(limit, (frame) => this.#onFrame(frame));
    line.socket.on('data', (chunk: Buffer) => {
      try {
        reader.write(chunk);
      } catch (cause) {
        line.fail(messageOf(cause), cause);
      }
    });
    line.socket.resume();
  }

  async logIn(heartbeat: number): Promise<void> {
    const { login, virtualHost } = this.#line.address;
    const headers = {
      'accept-version': '1.2',
      'heart-beat': `${heartbeat},${heartbeat}`,
      // RabbitMQ takes this for a virtual host, and other brokers ignore it.
      host: virtualHost ?? '/',
      ...(login && { login: login.user, passcode: login.password }),
    };
    // STOMP 1.2: a CONNECT frame has no escapes.
    if (Object.values(headers).some((value) => /[\r\n\0]/.test(value))) {
      const message = 'STOMP cannot carry a line break or NUL in a user name, password or virtual host.';
      throw new ConnectorError('INVALID_CONFIGURATION', message);
    }
    const answer = await this.#line.step<Frame>((resolve) => {
      this.#onConnected = resolve;
      this.#write('CONNECT', headers);
    });
    this.product = answer.headers['server'] ?? '';
    if (answer.headers['version'] !== '1.2') throw new Error('it does not speak STOMP 1.2');
    const [sends = 0, wants = 0] = (answer.headers['heart-beat'] ?? '').split(',').map(Number);
    this.#keepAlive(wants > 0 ? Math.max(heartbeat, wants) : 0, sends > 0 ? Math.max(heartbeat, sends) : 0);
  }

  addressOf(queue: string): string {
    return queue.startsWith('/') ? queue : `/queue/${isRabbitMq(this.product) ? rabbitMqName(queue) : queue}`;
  }

  addressOfReply(replyTo: string): string {
    if (!isRabbitMq(this.product)) return replyTo;
    // Sending to /queue/ makes RabbitMQ declare the queue, which would bring back that of a client that has gone.
    return replyTo.replace(/^\/queue\//, '/amq/queue/');
  }

  send(address: string, message: QueueMessage, receipt: boolean, done: Confirmation): void {
    const headers = headersOf(address, message, isRabbitMq(this.product));
    if (receipt) headers['receipt'] = this.#expectReceipt(`the message for ${address}`, done);
    const { body, isText } = message;
    if (!isText || body.includes('\0')) headers['content-length'] = String(Buffer.byteLength(body));
    this.#write('SEND', headers, body);
    if (!receipt) done();
  }

  consume(address: string, prefetch: number, onDelivery: Parameters<Broker['consume']>[2]): Promise<void> {
    const limits = { 'activemq.prefetchSize': String(prefetch), 'prefetch-count': String(prefetch) };
    return this.#subscribe(address, { ack: 'client-individual', ...limits }, (frame) =>
      onDelivery(deliveryOf(frame), () => this.#write('ACK', { id: frame.headers['ack'] ?? '' })),
    );
  }

  async listen(queue: string, selector: string | undefined, onDelivery: (delivery: Delivery) => void): Promise<string> {
    const address = this.addressOf(queue);
    const options = selector === undefined ? { durable: 'false', 'auto-delete': 'true' } : { selector };
    await this.#subscribe(address, { ack: 'auto', ...options }, (frame) => onDelivery(deliveryOf(frame)));
    // RabbitMQ turns a plain name into the reply address that suits each consumer's protocol, unless it has a slash.
    return isRabbitMq(this.product) && !queue.includes('/') ? queue : address;
  }

  disconnect(): void {
    this.#write('DISCONNECT', { receipt: this.#expectReceipt('the farewell', () => this.#line.socket.destroy()) });
  }

  #subscribe(destination: string, options: Headers, onFrame: (frame: Frame) => void): Promise<void> {
    const id = String(++this.#lastId);
    this.#subscriptions.set(id, onFrame);
    return this.#line.step((resolve, reject) => {
      const subject = `the subscription to ${destination}`;
      const receipt = this.#expectReceipt(subject, (refusal) => (refusal ? reject(refusal) : resolve()));
      this.#write('SUBSCRIBE', { id, destination, receipt, ...options });
    });
  }

  #expectReceipt(subject: string, done: Confirmation): string {
    const id = String(++this.#lastId);
    this.#receipts.set(id, { subject, done });
    return id;
  }

  #write(command: string, headers: Headers, body: string | Buffer = ''): void {
    const { socket } = this.#line;
    if (!socket.writable) return;
    // A frame with no body gives the head alone, so a large body is not copied.
    const head = new FrameImpl({ command, headers, escapeHeaderValues: true }).toString();
    this.#line.gatherWrites();
    if (typeof body === 'string') socket.write(`${head}${body}\0`);
    else for (const piece of [head, body, '\0']) socket.write(piece);
  }

  #onFrame(frame: Frame): void {
    const { command, headers } = frame;
    if (this.#line.error) return;
    if (command === 'MESSAGE') return this.#subscriptions.get(headers['subscription'] ?? '')?.(frame);
    if (command === 'CONNECTED') return this.#onConnected?.(frame);
    const id = headers['receipt-id'] ?? '';
    const receipt = this.#receipts.get(id);
    this.#receipts.delete(id);
    if (command !== 'ERROR') return receipt?.done();
    // ActiveMQ repeats its message above a stack trace; RabbitMQ explains it.
    const [summary = '', detail] = [headers['message'], frame.body.toString().trim()];
    const words = /\n\s+at /.test(detail) || summary.includes(detail) ? summary || detail : `${summary}: ${detail}`;
    if (receipt) receipt.done(this.#line.refusal(words, receipt.subject));
    else this.#line.end(this.#line.refusal(words));
  }

  /** Beats twice as often as promised, since ActiveMQ allows no delay. An interval of 0 means none. */
  #keepAlive(sendMs: number, receiveMs: number): void {
    const { socket } = this.#line;
    const every = (intervalMs: number, act: () => void): void => {
      if (intervalMs === 0) return;
      const timer = setInterval(act, Math.min(intervalMs / 2, LONGEST_DELAY)).unref();
      this.#line.onEnd(() => clearInterval(timer));
    };
    every(sendMs, () => socket.writable && socket.write('\n'));
    // Checks are counted, not time, so that a pause of this process is not taken for the broker's silence.
    let [bytesRead, silentChecks] = [0, 0];
    every(receiveMs, () => {
      silentChecks = socket.bytesRead === bytesRead ? silentChecks + 1 : 0;
      bytesRead = socket.bytesRead;
      if (silentChecks >= 4) this.#line.fail('it has been silent for twice broker.heartbeat');
    });
  }
}

export async function logIn(line: BrokerSocket, settings: Settings): Promise<Broker> {
  const broker = new StompBroker(line, settings);
  await broker.logIn(settings['broker.heartbeat']);
  return broker;
}
