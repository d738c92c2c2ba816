import { randomBytes } from 'node:crypto';
import { ConnectorError } from '../../errors/connector-error.js';
import type { CallTarget } from '../transport.js';
import { connectBroker, type BrokerConnection, type DialOptions } from './broker-connection.js';
import type { BrokerAddress } from './broker-url.js';
import { isRabbitMq, type Delivery, type MessageProperties } from './broker.js';
import type { QueueLocation } from './locate.js';
import { targetProperties } from './soap-properties.js';

/** Earlier connections whose replies are still taken, so that they do not lie in the way of other clients. */
const REMEMBERED_PREFIXES = 4;
const PREFIX_BYTES = 12;
const OWN_CORRELATION_ID = new RegExp(`^[\\da-f]{${2 * PREFIX_BYTES}}-\\d+$`);

/** Whether a request has the kind of correlation id that a channel gives. */
export function isFromChannel({ correlationId }: Delivery): boolean {
  return OWN_CORRELATION_ID.test(String(correlationId));
}

/** A client's connection to one broker, ready for requests and subscribed to its replies. */
export interface Channel extends BrokerConnection {
  readonly requestAddress: string;
  readonly replyTo: string;
  newCorrelationId(): string;
  propertiesOf(target: CallTarget): MessageProperties;
}

/**
 * Opens the channels of one client. Each has correlation ids with a prefix of its own: a broker may go on feeding the
 * subscription of a connection that only the client knows to be lost.
 */
export class ChannelOpener {
  readonly #options: DialOptions;
  readonly #onReply: (delivery: Delivery) => void;
  #prefixes: string[] = [];

  constructor(options: DialOptions, onReply: (delivery: Delivery) => void) {
    this.#options = options;
    this.#onReply = onReply;
  }

  open(address: BrokerAddress, { inQueue, outQueue }: QueueLocation): Promise<Channel> {
    return connectBroker(address, this.#options, async (connection) => {
      const prefix = randomBytes(PREFIX_BYTES).toString('hex');
      const replyTo = await this.#listen(connection, outQueue, prefix);
      const prepared = new WeakMap<CallTarget, MessageProperties>();
      let count = 0;
      return {
        ...connection,
        requestAddress: connection.broker.addressOf(inQueue),
        replyTo,
        newCorrelationId: () => `${prefix}-${++count}`,
        propertiesOf(target) {
          if (!prepared.has(target)) prepared.set(target, targetProperties(target, inQueue));
          return prepared.get(target) as MessageProperties;
        },
      };
    });
  }

  async #listen({ broker }: BrokerConnection, outQueue: string, prefix: string): Promise<string> {
    const ignoresSelectors = isRabbitMq(broker.product);
    const usesSelector = this.#options.settings['out.queue.selector'] ?? !ignoresSelectors;
    if (!usesSelector) {
      return broker.listen(`${outQueue.replace(/^\/(amq\/)?queue\//, '')}.${prefix}`, undefined, this.#onReply);
    }
    if (ignoresSelectors) {
      const message =
        "RabbitMQ ignores selectors, so clients would take each other's replies. Remove out.queue.selector.";
      throw new ConnectorError('INVALID_CONFIGURATION', message);
    }
    const prefixes = [prefix, ...this.#prefixes];
    const selector = prefixes.map((each) => `JMSCorrelationID LIKE '${each}-%'`).join(' OR ');
    const replyTo = await broker.listen(outQueue, selector, this.#onReply);
    this.#prefixes = prefixes.slice(0, REMEMBERED_PREFIXES);
    return replyTo;
  }
}
