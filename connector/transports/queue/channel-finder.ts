import { setTimeout as sleep } from 'node:timers/promises';
import { ConnectorError } from '../../errors/connector-error.js';
import { Failover } from '../recovery/failover.js';
import { Resending } from '../recovery/resending.js';
import type { DialOptions } from './broker-connection.js';
import type { BrokerAddress } from './broker-url.js';
import type { Delivery } from './broker.js';
import { ChannelOpener, type Channel } from './channel.js';
import { locateQueues, type QueueLocation } from './locate.js';

/** Finds a broker that works: each in turn, then round them again with back-off. */
export class ChannelFinder {
  readonly #options: DialOptions;
  readonly #opener: ChannelOpener;
  #known: { location: QueueLocation; failover: Failover<BrokerAddress> } | undefined;
  /** No broker could be reached, so the directory may name another by now. */
  #isStale = false;

  constructor(options: DialOptions, onReply: (delivery: Delivery) => void) {
    this.#options = options;
    this.#opener = new ChannelOpener(options, onReply);
  }

  async find(): Promise<Channel> {
    const { settings, signal } = this.#options;
    const { location, failover } = await this.#locate();
    const resending = new Resending(failover, settings);
    const errors = new Map<BrokerAddress, ConnectorError>();
    for (let broker = failover.choose() as BrokerAddress; ;) {
      const started = performance.now();
      try {
        const channel = await this.#opener.open(broker, location);
        failover.reached(broker);
        this.#isStale = false;
        return channel;
      } catch (error) {
        if (signal.aborted || !(error instanceof ConnectorError)) throw error;
        errors.set(broker, error);
        failover.failed(broker, performance.now() - started);
        const next = resending.next(broker, error.code === 'CONNECTION_FAILED');
        this.#isStale = true;
        if (!next) throw summary([...errors.values()]);
        if (next.delayMs > 0) await sleep(next.delayMs, undefined, { signal });
        broker = next.server;
      }
    }
  }

  async #locate(): Promise<{ location: QueueLocation; failover: Failover<BrokerAddress> }> {
    if (this.#known && !this.#isStale) return this.#known;
    const { settings } = this.#options;
    try {
      const location = await locateQueues(settings);
      this.#known = { location, failover: new Failover(location.brokers, settings) };
    } catch (error) {
      // A directory that is down must not keep a client from a broker that is back.
      if (!this.#known) throw error;
    }
    return this.#known;
  }
}

/** One error for brokers that all failed. A wrong login or certificate says more than a broker that is down. */
export function summary(errors: readonly ConnectorError[]): ConnectorError {
  const main = errors.find(({ code }) => code !== 'CONNECTION_FAILED') ?? errors[0]!;
  if (errors.length === 1) return main;
  return new ConnectorError(main.code, errors.map(({ message }) => message).join(' '), { cause: main });
}
