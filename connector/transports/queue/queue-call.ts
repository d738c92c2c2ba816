import type { Settings } from '../../configuration/settings.js';
import { ConnectorError, messageOf } from '../../errors/connector-error.js';
import { backOff, LONGEST_DELAY } from '../recovery/back-off.js';
import { withOutcome, type Outcome } from '../recovery/outcome.js';
import type { Exchange, Progress, ReplyReceiver, WireMessage, WireRequest } from '../transport.js';
import type { Delivery, QueueMessage } from './broker.js';
import type { Channel } from './channel.js';
import { readWhole, sizeError } from './message-body.js';
import { contentTypeOf, propertiesAsText, requestProperties } from './soap-properties.js';

/** What a call needs of its transport. */
export interface CallHost {
  readonly settings: Settings;
  /** The calls that were sent on the open channel, by correlation id. */
  readonly sent: Map<string, QueueCall>;
  /** The open channel. With none, one is sought, and the call then hears `proceed` or `fail`. */
  channelFor(call: QueueCall): Channel | undefined;
  forget(call: QueueCall): void;
}

/** A reply is handed over in pieces, so that its reader can hold back while attachments go to disk. */
const PIECE_BYTES = 64 * 1024;

/** One request on a queue, and the wait for its reply. */
export class QueueCall implements Exchange {
  readonly #host: CallHost;
  readonly #request: WireRequest;
  readonly #receiver: ReplyReceiver;
  readonly #expiresAt: number | undefined;
  #waitTimer: NodeJS.Timeout | undefined;
  #resendTimer: NodeJS.Timeout | undefined;
  #message: WireMessage;
  /** The body of `#message`, once it has been read and found to fit. */
  #body: string | Buffer | undefined;
  #mustRenew = false;
  #correlationId: string | undefined;
  #outcome: Outcome = 'not-sent';
  #resends = 0;
  #unread: Buffer | undefined;
  #isOver = false;

  constructor(host: CallHost, request: WireRequest, receiver: ReplyReceiver) {
    this.#host = host;
    this.#request = request;
    this.#receiver = receiver;
    this.#message = request.message;
    const wait = host.settings['out.queue.wait'];
    if (wait > 0) this.#waitTimer = setTimeout(() => this.#timeOut(), Math.min(wait, LONGEST_DELAY));
    // Nobody waits for the answer to a one-way request, so it may wait for a worker as long as it takes.
    const end = Math.min(
      request.deadline ?? Infinity,
      wait > 0 ? Date.now() + Math.min(wait, LONGEST_DELAY) : Infinity,
    );
    this.#expiresAt = end === Infinity || request.target.oneWay ? undefined : Math.ceil(end);
  }

  /** Takes the next step towards sending: reads the body, waits for a channel, or sends. */
  proceed(): void {
    if (this.#isOver) return;
    try {
      const { body } = this.#message;
      if (this.#body === undefined && typeof body === 'string') this.#accept(body);
      if (this.#body === undefined) return this.#after(this.#read());
      const channel = this.#host.channelFor(this);
      if (!channel) return;
      if (this.#mustRenew) return this.#after(this.#renew());
      this.#send(channel, this.#body);
    } catch (error) {
      this.#failWith(error);
    }
  }

  onReply(delivery: Delivery): void {
    const tooLarge = sizeError(delivery.size, 'reply', this.#host.settings);
    this.#stopWaiting();
    if (tooLarge) return this.#end(tooLarge);
    if (!this.#report('download', delivery.size)) return;
    const headers = (): Record<string, string> => propertiesAsText(delivery);
    this.#receiver.start({ status: undefined, contentType: contentTypeOf(delivery), headers });
    this.#unread = delivery.body;
    this.resume();
  }

  /** The channel that the request went out on has ended. */
  onLost(error: ConnectorError): void {
    const { settings } = this.#host;
    const { idempotent, renew, message } = this.#request;
    // A renewed message reads its attachments again.
    const canRepeat = renew === undefined || typeof message.body === 'string' || message.body.repeatable;
    const mayResend = idempotent && canRepeat && error.code === 'CONNECTION_LOST';
    if (!mayResend || ++this.#resends > settings['retry.count']) return this.fail(error);
    this.#mustRenew = renew !== undefined;
    this.#resendTimer = setTimeout(() => this.proceed(), backOff(this.#resends, settings));
  }

  /** Ends a call that has no reply. One whose reply is being read runs to its end. */
  fail(error: ConnectorError): void {
    if (!this.#unread) this.#end(withOutcome(error, this.#outcome));
  }

  resume(): void {
    while (this.#unread && !this.#isOver) {
      if (this.#unread.length === 0) return this.#end(undefined);
      const piece = this.#unread.subarray(0, PIECE_BYTES);
      this.#unread = this.#unread.subarray(piece.length);
      if (!this.#receiver.data(piece)) return;
    }
  }

  abort(): Outcome {
    this.#isOver = true;
    this.#stopWaiting();
    this.#host.forget(this);
    return this.#outcome;
  }

  #after(step: Promise<void>): void {
    step.then(
      () => this.proceed(),
      (error) => this.#failWith(error),
    );
  }

  #accept(text: string): void {
    const tooLarge = sizeError(Buffer.byteLength(text), 'request', this.#host.settings);
    if (tooLarge) throw tooLarge;
    this.#body = text;
  }

  async #read(): Promise<void> {
    const { body } = this.#message;
    if (typeof body !== 'string')
      this.#body = await readWhole(body, 'request', this.#host.settings, () => !this.#isOver);
  }

  async #renew(): Promise<void> {
    this.#message = (await this.#request.renew?.()) ?? this.#message;
    this.#body = undefined;
    this.#mustRenew = false;
  }

  #send(channel: Channel, body: string | Buffer): void {
    const { target, identity, onProgress } = this.#request;
    const { contentType } = this.#message;
    const correlationId = (this.#correlationId = channel.newCorrelationId());
    const message: QueueMessage = {
      body,
      isText: typeof body === 'string',
      contentType,
      correlationId,
      replyTo: target.oneWay ? undefined : channel.replyTo,
      expiresAt: this.#expiresAt,
      persistent: target.oneWay,
      properties: requestProperties(channel.propertiesOf(target), identity, contentType),
    };
    const before = this.#outcome;
    this.#host.sent.set(correlationId, this);
    channel.broker.send(channel.requestAddress, message, target.oneWay, (refusal) => {
      if (refusal) this.#end(withOutcome(refusal, before));
      else if (target.oneWay) this.#endOneWay();
    });
    this.#outcome = 'unknown';
    if (onProgress) this.#report('upload', Buffer.byteLength(body));
  }

  #endOneWay(): void {
    if (this.#isOver) return;
    this.#receiver.start({ status: undefined, contentType: undefined, headers: () => ({}) });
    this.#end(undefined);
  }

  /** Says whether the call goes on, since the user's function may end it. */
  #report(direction: Progress['direction'], bytes: number): boolean {
    try {
      this.#request.onProgress?.({ direction, bytes, total: bytes });
    } catch (cause) {
      this.fail(new ConnectorError('ABORTED', `The onProgress function threw: ${messageOf(cause)}.`, { cause }));
    }
    return !this.#isOver;
  }

  #timeOut(): void {
    const within = `within ${this.#host.settings['out.queue.wait']} ms, which is out.queue.wait.`;
    const message =
      this.#outcome === 'not-sent'
        ? `The request could not be handed to a broker ${within}`
        : `No reply came ${within} Check that a worker reads in.queue.`;
    this.fail(new ConnectorError('TIMEOUT', message));
  }

  #failWith(cause: unknown): void {
    if (cause instanceof ConnectorError) return this.fail(cause);
    this.fail(new ConnectorError('INVALID_ARGUMENT', `The request cannot be sent: ${messageOf(cause)}.`, { cause }));
  }

  #stopWaiting(): void {
    clearTimeout(this.#waitTimer);
    clearTimeout(this.#resendTimer);
    if (this.#correlationId !== undefined) this.#host.sent.delete(this.#correlationId);
  }

  #end(error: ConnectorError | undefined): void {
    if (this.#isOver) return;
    this.abort();
    if (error) this.#receiver.fail(error);
    else this.#receiver.end();
  }
}
