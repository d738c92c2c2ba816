import type { Settings } from '../../configuration/settings.js';
import { ConnectorError, messageOf } from '../../errors/connector-error.js';
import { readTlsFiles } from '../http/tls-files.js';
import type { Exchange, PoolStatistics, ReplyReceiver, Transport, WireRequest } from '../transport.js';
import { disconnectBroker } from './broker-connection.js';
import { ChannelFinder } from './channel-finder.js';
import type { Channel } from './channel.js';
import { statedBrokers } from './locate.js';
import { QueueCall, type CallHost } from './queue-call.js';

/** Carries all of a factory's calls over one broker connection, which is opened when a call needs it. */
export class QueueTransport implements Transport {
  readonly #host: CallHost;
  readonly #finder: ChannelFinder;
  readonly #closed = new AbortController();
  readonly #calls = new Set<QueueCall>();
  /** The calls that wait for a channel. */
  readonly #waiting = new Set<QueueCall>();
  #channel: Channel | undefined;
  #finding: Promise<void> | undefined;
  #closing: Promise<void> | undefined;

  /** Throws where a setting, or a file that one names, cannot be used. */
  constructor(settings: Settings) {
    statedBrokers(settings);
    const sent = new Map<string, QueueCall>();
    this.#host = { settings, sent, channelFor: (call) => this.#channelFor(call), forget: (call) => this.#forget(call) };
    const options = { settings, tls: readTlsFiles(settings), signal: this.#closed.signal };
    // A reply that is late, a duplicate or someone else's finds no call, and is dropped.
    this.#finder = new ChannelFinder(options, (reply) => sent.get(String(reply.correlationId))?.onReply(reply));
  }

  send(request: WireRequest, receiver: ReplyReceiver): Exchange {
    const call = new QueueCall(this.#host, request, receiver);
    if (this.#calls.add(call).size === 1) this.#channel?.line.socket.ref();
    queueMicrotask(() => call.proceed());
    return call;
  }

  statistics(): PoolStatistics {
    const waiting = this.#waiting.size;
    return { connections: this.#channel ? 1 : 0, active: this.#calls.size - waiting, waiting };
  }

  close(): Promise<void> {
    return (this.#closing ??= this.#close());
  }

  async #close(): Promise<void> {
    const error = new ConnectorError('CLOSED', 'The connection factory was closed while the call waited.');
    this.#closed.abort(error);
    for (const call of this.#calls) call.fail(error);
    await this.#finding;
    if (this.#channel) await disconnectBroker(this.#channel);
  }

  #channelFor(call: QueueCall): Channel | undefined {
    this.#closed.signal.throwIfAborted();
    if (this.#channel) return this.#channel;
    this.#waiting.add(call);
    this.#finding ??= this.#find();
    return undefined;
  }

  async #find(): Promise<void> {
    let failure: ConnectorError | undefined;
    try {
      this.#adopt(await this.#finder.find());
    } catch (cause) {
      failure =
        cause instanceof ConnectorError ? cause : new ConnectorError('CONNECTION_FAILED', messageOf(cause), { cause });
    }
    const waiting = [...this.#waiting];
    this.#waiting.clear();
    this.#finding = undefined;
    for (const call of waiting) {
      if (failure) call.fail(failure);
      else call.proceed();
    }
  }

  #adopt(channel: Channel): void {
    this.#channel = channel;
    if (this.#calls.size === 0) channel.line.socket.unref();
    channel.line.onEnd((error) => {
      this.#channel = undefined;
      const sent = [...this.#host.sent.values()];
      this.#host.sent.clear();
      for (const call of sent) call.onLost(error);
    });
  }

  /** With no call under way the connection stays open, but does not keep the process alive. */
  #forget(call: QueueCall): void {
    this.#waiting.delete(call);
    if (this.#calls.delete(call) && this.#calls.size === 0) this.#channel?.line.socket.unref();
  }
}
