import { setImmediate } from 'node:timers/promises';
import type { Settings } from '../../connector/configuration/settings.js';
import { printable } from '../../connector/text/printable.js';
import { messageOf, type ConnectorError } from '../../connector/errors/connector-error.js';
import { SoapFault } from '../../connector/errors/soap-fault.js';
import type { BrokerConnection } from '../../connector/transports/queue/broker-connection.js';
import {
  isRabbitMq,
  type Confirmation,
  type Delivery,
  type QueueMessage,
} from '../../connector/transports/queue/broker.js';
import { readWhole, sizeError } from '../../connector/transports/queue/message-body.js';
import { BINDING_VERSION } from '../../connector/transports/queue/soap-properties.js';
import type { SoapEndpoint, SoapReply } from '../soap/contract.js';
import { bindingError, failingRequest, QueueCaller, soapRequestOf } from './queue-request.js';

/** Takes one line on a broker that was lost or is back, or on a request that was not answered as usual. */
export type ProblemLog = (text: string) => void;

/** What the jobs of one worker share. Queues are given by their plain names. */
export interface JobContext {
  readonly endpoint: SoapEndpoint;
  readonly settings: Settings;
  readonly log: ProblemLog;
  readonly queues: Readonly<Record<'in' | 'out' | 'retry' | 'failed', string>>;
}

/** How many deliveries of a request ended with no answer. Not every broker counts them, so the message does. */
const FAILED_DELIVERIES = 'ie_failedDeliveries';
/** A reply outlives its request by this much, for a caller whose clock is behind. */
const SHORTEST_REPLY_LIFE_MS = 1000;

/** One delivery of a request, from its arrival to its acknowledgement. */
export class Job {
  readonly connection: BrokerConnection;
  /** It came from the retry queue. */
  readonly isRetry: boolean;
  /** It is only to be moved to another queue, so no task runs. */
  readonly isMove: boolean;
  readonly #context: JobContext;
  readonly #delivery: Delivery;
  readonly #acknowledge: () => void;
  readonly #caller: QueueCaller;

  constructor(
    context: JobContext,
    connection: BrokerConnection,
    delivery: Delivery,
    acknowledge: () => void,
    isRetry: boolean,
  ) {
    this.connection = connection;
    this.isRetry = isRetry;
    this.isMove = delivery.redelivered;
    this.#context = context;
    this.#delivery = delivery;
    this.#acknowledge = acknowledge;
    this.#caller = new QueueCaller(delivery, isRetry);
  }

  /** Never rejects. */
  async run(): Promise<void> {
    const delivery = this.#delivery;
    const { line } = this.connection;
    try {
      const unreadable = sizeError(delivery.size, 'request', this.#context.settings) ?? bindingError(delivery);
      if ((delivery.expiresAt ?? Infinity) <= Date.now()) this.#report('has expired, and is skipped.');
      else if (this.isMove) return await (unreadable ? this.#giveUp(unreadable) : this.#countFailure());
      else await this.#answer(unreadable);
      if (!line.error) this.#acknowledge();
    } catch (error) {
      // Only the end of the connection hands a request back on every broker.
      line.fail(`a request could not be dealt with (${messageOf(error)})`, error);
    } finally {
      this.#caller.done();
    }
  }

  /** Tells the task that its answer is no longer of use. */
  abort(reason: string): void {
    this.#caller.abort(reason);
  }

  /**
   * A worker that dies takes down all the requests that it holds. They move to the retry queue, from which each worker
   * takes one at a time, so that a further death counts only against the request that may have caused it.
   */
  async #countFailure(): Promise<void> {
    const { settings, queues } = this.#context;
    const delivery = this.#delivery;
    const earlier = this.isRetry ? Number(delivery.properties[FAILED_DELIVERIES]) : 0;
    const failures = (Number.isSafeInteger(earlier) && earlier > 0 ? earlier : 0) + 1;
    const isLast = failures >= settings['worker.maxDeliveries'];
    const copy: QueueMessage = {
      ...delivery,
      correlationId: delivery.correlationId ?? delivery.messageId,
      properties: { ...delivery.properties, [FAILED_DELIVERIES]: failures },
      ...(isLast && { expiresAt: undefined, persistent: true }),
    };
    await this.#send(this.connection.broker.addressOf(isLast ? queues.failed : queues.retry), copy, true);
    if (!isLast) return this.#acknowledgeNow();
    const words = `was delivered ${failures === 1 ? 'once' : `${failures} times`} with no answer, and is set aside in ${queues.failed}.`;
    this.#report(words);
    await this.#giveUp(new SoapFault(`The request ${words} It may have been carried out.`, { faultCode: 'Server' }));
  }

  /** The acknowledgement leaves before the fault, since the reply address may be what keeps failing. */
  async #giveUp(error: unknown): Promise<void> {
    await this.#acknowledgeNow();
    await this.#answer(error);
  }

  /** Resolves once the acknowledgement is written, which happens at the end of this turn of the event loop. */
  async #acknowledgeNow(): Promise<void> {
    this.#acknowledge();
    await setImmediate();
  }

  /** With `error`, the answer is its fault and no task runs. */
  async #answer(error: unknown): Promise<void> {
    const { endpoint } = this.#context;
    const request = soapRequestOf(this.#delivery, this.#caller);
    const answer = endpoint(error === undefined ? request : failingRequest(request, error));
    // Only what is a promise is awaited: with a task context in use, each turn costs as much as a small task.
    let reply = answer instanceof Promise ? await answer : answer;
    try {
      let message: QueueMessage | undefined;
      try {
        const made = this.#messageOf(reply, true);
        message = made instanceof Promise ? await made : made;
      } catch (cause) {
        reply.release();
        const fault = new SoapFault(`The call was carried out. ${messageOf(cause)}`, { faultCode: 'Server' });
        reply = await endpoint(failingRequest(request, fault));
        message = await this.#messageOf(reply, false);
      }
      if (message) await this.#reply(message);
    } finally {
      reply.release();
    }
  }

  #messageOf({ message, error }: SoapReply, checksSize: boolean): QueueMessage | undefined | Promise<QueueMessage> {
    if (!message) return undefined;
    const { contentType, body } = message;
    const withBody = (whole: string | Buffer): QueueMessage => this.#replyOf(whole, contentType, error, checksSize);
    if (typeof body === 'string') return withBody(body);
    return readWhole(body, 'reply', this.#context.settings, () => !this.connection.line.error).then(withBody);
  }

  #replyOf(body: string | Buffer, contentType: string, error: unknown, checksSize: boolean): QueueMessage {
    const { settings } = this.#context;
    const { correlationId, messageId, expiresAt = Infinity, isText, properties } = this.#delivery;
    const tooLarge = checksSize && sizeError(Buffer.byteLength(body), 'reply', settings);
    if (tooLarge) throw tooLarge;
    const now = Date.now();
    return {
      body,
      // SOAP over JMS, 2.6.2.3: a reply is the same kind of message as its request. MIME needs bytes, though.
      isText: isText && typeof body === 'string',
      contentType,
      correlationId: correlationId ?? messageId,
      replyTo: undefined,
      expiresAt: Math.min(Math.max(expiresAt, now + SHORTEST_REPLY_LIFE_MS), now + settings['worker.replyExpiry']),
      persistent: false,
      properties: {
        SOAPJMS_bindingVersion: BINDING_VERSION,
        SOAPJMS_contentType: contentType,
        SOAPJMS_requestURI: properties['SOAPJMS_requestURI'],
        SOAPJMS_isFault: error === undefined ? undefined : true,
      },
    };
  }

  /** A reply that the broker refuses is given up: to run the task again would not help. */
  async #reply(message: QueueMessage): Promise<void> {
    const { broker, line } = this.connection;
    const { replyTo } = this.#delivery;
    const shared = broker.addressOf(this.#context.queues.out);
    const address = replyTo === undefined ? shared : broker.addressOfReply(replyTo);
    try {
      // Any other address may be gone or forbidden. ActiveMQ then goes on, if a receipt ties its complaint to this
      // reply; RabbitMQ drops a reply to a queue that is gone, and ends the connection for any complaint.
      const sending = this.#send(address, message, address !== shared && !isRabbitMq(broker.product));
      if (sending) await sending;
    } catch (error) {
      if (!line.error) this.#report(`has a reply that cannot be sent. ${messageOf(error)}`);
    }
  }

  /** Most replies are confirmed at once, and then take no promise. */
  #send(address: string, message: QueueMessage, receipt: boolean): Promise<void> | undefined {
    const { broker, line } = this.connection;
    if (line.error) throw line.error;
    let outcome: { refusal: ConnectorError | undefined } | undefined;
    let confirm: Confirmation = (refusal) => (outcome = { refusal });
    broker.send(address, message, receipt, (refusal) => confirm(refusal));
    if (outcome?.refusal) throw outcome.refusal;
    if (outcome) return undefined;
    return line.step((resolve, reject) => (confirm = (refusal) => (refusal ? reject(refusal) : resolve())));
  }

  #report(words: string): void {
    const { correlationId, messageId } = this.#delivery;
    const id = correlationId ?? messageId ?? 'with no id';
    const name = Buffer.isBuffer(id) ? id.toString('hex') : String(id);
    this.#context.log(printable(`The request ${name.slice(0, 100)} ${words}`));
  }
}
