import type { BrokerConnection } from '../../connector/transports/queue/broker-connection.js';
import { LONGEST_DELAY } from '../../connector/transports/recovery/back-off.js';
import type { Job } from './job.js';

/** Bounds the jobs that run at once, over all brokers and queues. What waits here is bounded by their prefetch. */
export class JobPool {
  readonly #concurrency: number;
  readonly #running = new Set<Job>();
  #waiting: Job[] = [];
  #moves = 0;
  #isDraining = false;
  #onIdle: (() => void) | undefined;

  constructor(concurrency: number) {
    this.#concurrency = concurrency;
  }

  /** A job that comes while draining is left for the broker to hand to another worker. */
  add(job: Job): void {
    if (this.#isDraining) return;
    if (job.isMove) this.#start(job);
    else if (job.isRetry) this.#waiting.unshift(job);
    else this.#waiting.push(job);
    this.#startJobs();
  }

  /** The broker delivers the jobs of a lost connection again, so their answers are of no use. */
  abandon(connection: BrokerConnection, reason: string): void {
    this.#waiting = this.#waiting.filter((job) => job.connection !== connection);
    for (const job of this.#running) if (job.connection === connection) job.abort(reason);
  }

  /** Takes no more jobs, and waits for those that it has. Gives the number that did not end in time. */
  async drain(timeoutMs: number): Promise<number> {
    this.#isDraining = true;
    let timer: NodeJS.Timeout | undefined;
    if (this.#running.size > 0) {
      await new Promise<void>((resolve) => {
        this.#onIdle = resolve;
        timer = setTimeout(resolve, Math.min(timeoutMs, LONGEST_DELAY));
      });
    }
    clearTimeout(timer);
    return this.#waiting.splice(0).length + this.#running.size;
  }

  /** No task starts during a move: were it to end the process, the request would be on both queues, and multiply. */
  #startJobs(): void {
    while (this.#moves === 0 && this.#running.size < this.#concurrency && this.#waiting.length > 0) {
      this.#start(this.#waiting.shift() as Job);
    }
  }

  #start(job: Job): void {
    this.#running.add(job);
    if (job.isMove) this.#moves++;
    void job.run().then(() => {
      this.#running.delete(job);
      if (job.isMove) this.#moves--;
      this.#startJobs();
      if (this.#running.size === 0) this.#onIdle?.();
    });
  }
}
