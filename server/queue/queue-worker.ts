import { setMaxListeners } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Settings } from '../../connector/configuration/settings.js';
import { ConnectorError, messageOf } from '../../connector/errors/connector-error.js';
import { readTlsFiles } from '../../connector/transports/http/tls-files.js';
import {
  connectBroker,
  disconnectBroker,
  type BrokerConnection,
  type DialOptions,
} from '../../connector/transports/queue/broker-connection.js';
import type { BrokerAddress } from '../../connector/transports/queue/broker-url.js';
import { summary } from '../../connector/transports/queue/channel-finder.js';
import { locateQueues, type QueueLocation } from '../../connector/transports/queue/locate.js';
import { backOff } from '../../connector/transports/recovery/back-off.js';
import type { SoapEndpoint } from '../soap/contract.js';
import { JobPool } from './job-pool.js';
import { Job, type JobContext, type ProblemLog } from './job.js';

export interface QueueWorker {
  /** The first broker that was reached, and the request queue: `stomp://host:61613/SOAP.in`. */
  readonly url: string;
  /** Answers the requests that it holds, for up to `worker.drainTimeout`, and disconnects. */
  close(): Promise<void>;
}

function queuesOf({ inQueue, outQueue }: QueueLocation, settings: Settings): JobContext['queues'] {
  // RabbitMQ's address of a queue that it must not declare; these two are the worker's to declare.
  const stem = inQueue.replace(/^\/amq\/queue\//, '/queue/');
  const { 'worker.retryQueue': retry = `${stem}.retry`, 'worker.failedQueue': failed = `${stem}.failed` } = settings;
  if (new Set([inQueue, outQueue, retry, failed]).size < 4) {
    const message = 'worker.retryQueue and worker.failedQueue must differ from each other, in.queue and out.queue.';
    throw new ConnectorError('INVALID_CONFIGURATION', message);
  }
  return { in: inQueue, out: outQueue, retry, failed };
}

/** Consumes from every broker at once, since each client stays with whichever one it has reached. */
class Consumers {
  readonly #context: JobContext;
  readonly #pool: JobPool;
  readonly #stopping = new AbortController();
  readonly #dialOptions: DialOptions;
  readonly #connections = new Set<BrokerConnection>();
  #closing: Promise<void> | undefined;

  constructor(context: JobContext) {
    const { settings } = (this.#context = context);
    const { signal } = this.#stopping;
    setMaxListeners(0, signal);
    this.#pool = new JobPool(settings['worker.concurrency']);
    this.#dialOptions = { settings, tls: readTlsFiles(settings), signal };
  }

  /** Gives the first broker that was reached. Rejects if none was. */
  async start(brokers: readonly BrokerAddress[]): Promise<BrokerAddress> {
    const attempts = brokers.map((broker) => ({ broker, attempt: this.#connect(broker) }));
    const results = await Promise.allSettled(attempts.map(({ attempt }) => attempt));
    const reached = brokers.find((_, index) => results[index]?.status === 'fulfilled');
    if (!reached) throw summary(results.map((result) => (result as PromiseRejectedResult).reason as ConnectorError));
    for (const { broker, attempt } of attempts) void this.#stayConnected(broker, attempt);
    return reached;
  }

  close(): Promise<void> {
    return (this.#closing ??= this.#close());
  }

  async #close(): Promise<void> {
    const { settings, log } = this.#context;
    this.#stopping.abort(new ConnectorError('CLOSED', 'The worker is stopping.'));
    const left = await this.#pool.drain(settings['worker.drainTimeout']);
    if (left > 0) log(`worker.drainTimeout has passed. Requests that go back to the broker: ${left}.`);
    await Promise.all([...this.#connections].map(disconnectBroker));
  }

  #connect(address: BrokerAddress): Promise<BrokerConnection> {
    const context = this.#context;
    return connectBroker(address, this.#dialOptions, async (connection) => {
      const { broker, line } = connection;
      this.#connections.add(connection);
      line.onEnd((error) => {
        this.#connections.delete(connection);
        this.#pool.abandon(connection, error.message);
      });
      // A name that the broker cannot take is to stop the start, and not the first reply.
      for (const queue of Object.values(context.queues)) broker.addressOf(queue);
      const consume = (queue: string, prefetch: number, isRetry: boolean): Promise<void> =>
        broker.consume(broker.addressOf(queue), prefetch, (delivery, acknowledge) =>
          this.#pool.add(new Job(context, connection, delivery, acknowledge, isRetry)),
        );
      await consume(context.queues.retry, 1, true);
      await consume(context.queues.in, context.settings['worker.concurrency'], false);
      return connection;
    });
  }

  /** Reconnects for as long as the worker runs. An error that repeats itself is reported once. */
  async #stayConnected(address: BrokerAddress, first: Promise<BrokerConnection>): Promise<void> {
    const { settings, log } = this.#context;
    const { signal } = this.#stopping;
    let reported: string | undefined;
    for (let attempt = first, failures = 1; ; attempt = this.#connect(address), failures++) {
      let problem: string;
      try {
        const { line } = await attempt;
        const since = performance.now();
        if (reported !== undefined) log(`The broker ${address.origin} is back.`);
        reported = undefined;
        await line.closed;
        // A connection that fails again at once does not earn a short delay.
        if (performance.now() - since > settings['retry.maxDelay']) failures = 1;
        problem = messageOf(line.error);
      } catch (error) {
        problem = messageOf(error);
      }
      if (signal.aborted) return;
      if (problem !== reported) log(`${(reported = problem)} The worker keeps trying.`);
      await sleep(backOff(failures, settings), undefined, { signal }).catch(() => {});
    }
  }
}

/** Has `endpoint` answer the requests on `in.queue`. Rejects if no broker can be reached; later it reconnects. */
export async function startQueueWorker(
  endpoint: SoapEndpoint,
  settings: Settings,
  { onProblem: log }: { readonly onProblem: ProblemLog },
): Promise<QueueWorker> {
  const location = await locateQueues(settings);
  const consumers = new Consumers({ endpoint, settings, log, queues: queuesOf(location, settings) });
  const { origin } = await consumers.start(location.brokers);
  return { url: `${origin}/${location.inQueue.replace(/^\//, '')}`, close: () => consumers.close() };
}
