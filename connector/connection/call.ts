import type { Output } from '../codec/writing/output.js';
import type { MessageSink, ReadOptions } from '../envelope/envelope-reader.js';
import type { MessageSecurity, SecuredCall } from '../envelope/message-security.js';
import { createMessageSink } from '../envelope/message-sink.js';
import type { OperationCodec } from '../envelope/operation-codec.js';
import type { ReceivedEnvelope } from '../envelope/received-envelope.js';
import { toWire, withInlineText, type WrittenEnvelope } from '../envelope/write-envelope.js';
import type { ConnectorError } from '../errors/connector-error.js';
import type { FaultClasses } from '../errors/soap-fault.js';
import type { Exchange, ReplyHead, ReplyReceiver, WireMessage } from '../transports/transport.js';
import type { AnyCallOptions } from './call-options.js';
import { abortedError, watchCancellation, type Cancellable } from './cancellation.js';
import { maskKnownSecrets } from './known-secrets.js';
import { reportReply, resultOfReply } from './read-reply.js';
import type { Handle } from './runtime.js';
import { isSuccess, unreadableReply } from './unexpected-reply.js';
import { WireLog } from './wire-log.js';
import { writeRequest } from './write-request.js';

/** All that one call is made from. */
export interface CallPlan {
  readonly handle: Handle;
  readonly operation: OperationCodec;
  readonly args: readonly unknown[];
  readonly options: AnyCallOptions;
  readonly faults: FaultClasses | undefined;
  /** The parameters of a call with no DAO. */
  readonly record: readonly [string, unknown][] | undefined;
  readonly drain: ReadOptions['drain'];
}

/** One request and its reply. */
export class Call implements ReplyReceiver, Cancellable {
  readonly #plan: CallPlan;
  readonly #resolve: (result: unknown) => void;
  readonly #reject: (error: unknown) => void;
  #deadline: number | undefined;
  #secured: SecuredCall | undefined;
  #log: WireLog | undefined;
  #unwatch: (() => void) | undefined;
  #exchange: Exchange | undefined;
  #head: ReplyHead | undefined;
  #sink: MessageSink | undefined;
  /** Kept to describe a reply that turns out to be no SOAP. */
  #firstBytes: Uint8Array | undefined;
  #sent: Output | undefined;
  #settled = false;

  constructor(plan: CallPlan, resolve: (result: unknown) => void, reject: (error: unknown) => void) {
    this.#plan = plan;
    this.#resolve = resolve;
    this.#reject = reject;
  }

  /** Throws where the request cannot be written. */
  send(): void {
    const { handle, operation, args, options, record } = this.#plan;
    const { signal, timeoutMs } = options;
    const { settings, security } = handle.runtime;
    if (signal?.aborted) throw abortedError(signal, 'not-sent');
    const written = writeRequest(handle, operation, args, options, record);
    this.#sent = written.output;
    if (settings.logWire)
      this.#log = new WireLog(settings.logWire, operation.target, (text) => maskKnownSecrets(handle, text));
    if (timeoutMs !== undefined) this.#deadline = Date.now() + timeoutMs;
    if (security?.protect) this.#sendProtected(written, security.protect).catch((error) => this.#abandon(error));
    else this.#dispatch(this.#pack(written), undefined);
    if (signal ?? timeoutMs) this.#unwatch = watchCancellation(this, signal, timeoutMs);
  }

  async #sendProtected(written: WrittenEnvelope, protect: NonNullable<MessageSecurity['protect']>): Promise<void> {
    const { xml, output } = await withInlineText(written);
    const renew = async (): Promise<WireMessage> => this.#pack({ xml: await protect(xml, this.#securedCall), output });
    const message = await renew();
    if (!this.#settled) this.#dispatch(message, renew);
  }

  get #securedCall(): SecuredCall {
    const { handle, operation } = this.#plan;
    const mask = (text: string): string => maskKnownSecrets(handle, text);
    return (this.#secured ??= { identity: handle.identity, target: operation.target, deadline: this.#deadline, mask });
  }

  #pack(written: WrittenEnvelope): WireMessage {
    const message = toWire(written, this.#plan.operation.contentType);
    this.#log?.request(written.xml, message.contentType);
    return message;
  }

  #dispatch(message: WireMessage, renew: (() => Promise<WireMessage>) | undefined): void {
    const { handle, operation, options } = this.#plan;
    const request = {
      target: operation.target,
      identity: handle.identity,
      message,
      renew,
      idempotent: options.idempotent === true,
      deadline: this.#deadline,
      httpHeaders: options.httpHeaders,
      onProgress: options.onProgress,
    };
    this.#exchange = handle.runtime.transport.send(request, this);
  }

  start(head: ReplyHead): void {
    const { handle, operation, drain } = this.#plan;
    const log = this.#log;
    const verify = handle.runtime.security?.verify;
    this.#head = head;
    this.#sink = createMessageSink(head.contentType, {
      settings: handle.runtime.settings,
      isRequest: false,
      choose: () => (isSuccess(head) ? operation.reply : undefined),
      onText: log && ((text) => log.collect(text)),
      drain,
      verify: verify && ((xml) => verify(xml, this.#securedCall)),
    });
  }

  data(chunk: Uint8Array): boolean {
    const first = this.#firstBytes;
    if (first === undefined) this.#firstBytes = chunk;
    else if (first.length < 1024) this.#firstBytes = Buffer.concat([first, chunk]);
    try {
      const wait = this.#sink?.write(chunk);
      if (wait === undefined) return true;
      wait.then(
        () => this.#exchange?.resume(),
        (error) => this.#unreadable(error),
      );
    } catch (error) {
      this.#unreadable(error);
    }
    return false;
  }

  end(): void {
    const head = this.#head as ReplyHead;
    this.#exchange = undefined;
    try {
      if (this.#plan.operation.target.oneWay && isSuccess(head) && this.#isBlank()) {
        reportReply(this.#plan, head);
        if (this.#settle()) this.#resolve(undefined);
        return;
      }
      const envelope = (this.#sink as MessageSink).end();
      if (!(envelope instanceof Promise)) return this.#conclude(envelope);
      envelope.then(
        (read) => this.#conclude(read),
        (error) => this.#unreadable(error),
      );
    } catch (error) {
      this.#unreadable(error);
    }
  }

  fail(error: ConnectorError): void {
    this.#exchange = undefined;
    this.#abandon(error);
  }

  cancel(error: (outcome: 'not-sent' | 'unknown') => ConnectorError): void {
    const outcome = this.#exchange?.abort() ?? (this.#head ? 'unknown' : 'not-sent');
    this.fail(error(outcome));
  }

  #isBlank(): boolean {
    return this.#firstBytes?.every((byte) => byte <= 0x20) ?? true;
  }

  #conclude(envelope: ReceivedEnvelope): void {
    try {
      if (!this.#settle()) return;
      this.#resolve(resultOfReply(this.#plan, this.#head as ReplyHead, envelope));
    } catch (error) {
      this.#sink?.dispose();
      this.#reject(error);
    }
  }

  #unreadable(error: unknown): void {
    const hasEnvelope = this.#sink?.envelope?.version !== undefined;
    const mask = (excerpt: string): string => maskKnownSecrets(this.#plan.handle, excerpt);
    this.#abandon(
      unreadableReply(error, { head: this.#head as ReplyHead, start: this.#firstBytes, hasEnvelope, mask }),
    );
  }

  #abandon(error: unknown): void {
    if (this.#settled) return;
    this.#exchange?.abort();
    this.#exchange = undefined;
    this.#sink?.dispose();
    try {
      this.#settle();
    } catch {
      // The call's own failure matters more than the logger's.
    }
    this.#reject(error);
  }

  /** Says whether the call was still open. Throws what the user's logger throws. */
  #settle(): boolean {
    if (this.#settled) return false;
    this.#settled = true;
    this.#unwatch?.();
    // A stream that was never sent, or only in part, would stay open.
    this.#sent?.forEachAttachment((attachment) => attachment.repeatable || attachment.dispose());
    if (this.#head) this.#log?.reply(this.#head.contentType, this.#head.status);
    return true;
  }
}
