import type { HttpSettings } from '../../configuration/keys/http-keys.js';
import { ConnectorError } from '../../errors/connector-error.js';
import { LONGEST_DELAY } from '../recovery/back-off.js';
import type { PoolStatistics } from '../transport.js';
import type { Dialer } from './dialer.js';
import { PooledConnection, type Borrower } from './pooled-connection.js';

export interface Applicant extends Borrower {
  /** Asked when its turn comes, since an endpoint may have failed during the wait. */
  chooseDialer(): Dialer;
  onConnection(connection: PooledConnection): void;
  onRefusal(error: ConnectorError): void;
}

/** A place in the queue for a connection. */
export interface Ticket {
  applicant: Applicant | undefined;
  readonly since: number;
  next: Ticket | undefined;
}

export function closedError(): ConnectorError {
  return new ConnectorError('CLOSED', 'The connection factory was closed before the call was sent.');
}

/**
 * At most `pool.size` connections over all origins, lent in order of arrival. One timer serves every time-out. It
 * counts its ticks and does not read the clock, so a program that was busy or suspended blames no server for that.
 */
export class Pool {
  readonly #settings: HttpSettings;
  readonly #all = new Set<PooledConnection>();
  /** The one used last is on top, so that spare ones expire. */
  readonly #idle: PooledConnection[] = [];
  readonly #closings = new Set<Promise<void>>();
  #first: Ticket | undefined;
  #last: Ticket | undefined;
  #waiting = 0;
  #clock = 0;
  #timer: NodeJS.Timeout | undefined;
  #onEmpty: (() => void) | undefined;
  #serving = false;

  constructor(settings: HttpSettings) {
    this.#settings = settings;
  }

  get closed(): boolean {
    return this.#onEmpty !== undefined;
  }

  /** Lends a connection at once, or returns a place in the queue. */
  acquire(applicant: Applicant): Ticket | undefined {
    if (this.closed) return void applicant.onRefusal(closedError());
    this.#timer ??= this.#startTimer();
    if (this.#waiting === 0 && this.#hasRoom()) return void this.#lend(applicant);
    if (this.#settings['pool.wait'] === 0) return void applicant.onRefusal(this.#exhausted());
    const ticket: Ticket = { applicant, since: this.#clock, next: undefined };
    if (this.#last) this.#last.next = ticket;
    else this.#first = ticket;
    this.#waiting++;
    return (this.#last = ticket);
  }

  cancel(ticket: Ticket): void {
    if (ticket.applicant) this.#waiting--;
    ticket.applicant = undefined;
  }

  /** Takes back a connection whose reply is complete. */
  release(connection: PooledConnection): void {
    if (this.closed) return this.discard(connection);
    connection.borrower = undefined;
    this.#idle.push(connection);
    this.#serveQueue();
  }

  /** Takes back a connection in any state. */
  discard(connection: PooledConnection): void {
    this.#destroy(connection);
    if (this.#all.size === 0) this.#onEmpty?.();
    this.#serveQueue();
  }

  statistics(): PoolStatistics {
    const connections = [...this.#all].filter((connection) => connection.isOpen).length;
    return { connections, active: this.#all.size - this.#idle.length, waiting: this.#waiting };
  }

  /** Refuses those that wait, and lets the calls under way finish. Call it once. */
  async close(): Promise<void> {
    await new Promise<void>((resolve) => {
      this.#onEmpty = resolve;
      while (this.#first) this.#dequeue(this.#first)?.onRefusal(closedError());
      for (const connection of this.#idle.splice(0)) this.#destroy(connection);
      if (this.#all.size === 0) resolve();
    });
    clearInterval(this.#timer);
    await Promise.all(this.#closings);
  }

  #hasRoom(): boolean {
    return this.#idle.length > 0 || this.#all.size < this.#settings['pool.size'];
  }

  #lend(applicant: Applicant): void {
    const dialer = applicant.chooseDialer();
    const connection = this.#idle.at(-1)?.dialer === dialer ? this.#idle.pop()! : this.#findOrOpen(dialer);
    connection.borrower = applicant;
    connection.quietMs = 0;
    applicant.onConnection(connection);
  }

  #findOrOpen(dialer: Dialer): PooledConnection {
    const index = this.#idle.findLastIndex((connection) => connection.dialer === dialer);
    if (index >= 0) return this.#idle.splice(index, 1)[0]!;
    if (this.#all.size === this.#settings['pool.size']) this.#destroy(this.#idle.shift()!);
    const connection = new PooledConnection(dialer, Math.min(this.#settings['pool.idleTimeout'], LONGEST_DELAY));
    this.#all.add(connection);
    return connection;
  }

  #destroy(connection: PooledConnection): void {
    this.#all.delete(connection);
    const closing = connection.destroy().then(() => void this.#closings.delete(closing));
    this.#closings.add(closing);
  }

  #dequeue(first: Ticket): Applicant | undefined {
    const { applicant } = first;
    this.cancel(first);
    this.#first = first.next;
    first.next = undefined;
    if (!this.#first) this.#last = undefined;
    return applicant;
  }

  #serveQueue(): void {
    // A call may give its connection back at once; a long queue of those must not become a deep stack.
    if (this.#serving) return;
    this.#serving = true;
    while (this.#first && this.#hasRoom()) {
      const applicant = this.#dequeue(this.#first);
      if (applicant) this.#lend(applicant);
    }
    this.#serving = false;
  }

  #exhausted(): ConnectorError {
    const { 'pool.size': size, 'pool.wait': wait } = this.#settings;
    const message = `No connection came free within ${wait} ms: all ${size} are busy. Raise pool.size or pool.wait.`;
    return new ConnectorError('POOL_EXHAUSTED', message);
  }

  #startTimer(): NodeJS.Timeout {
    const { 'http.timeout': timeout, 'pool.wait': wait } = this.#settings;
    const tick = Math.ceil(Math.min(1000, (timeout || Infinity) / 8, (wait || Infinity) / 8));
    return setInterval(() => {
      this.#clock += tick;
      // A tick may come just after the count began, so the first is not counted.
      while (this.#first && this.#clock - this.#first.since >= wait + tick) {
        this.#dequeue(this.#first)?.onRefusal(this.#exhausted());
      }
      for (const connection of timeout > 0 ? [...this.#all] : []) {
        if (connection.expectsProgress && (connection.quietMs += tick) >= timeout + tick)
          connection.borrower?.onStall();
      }
      if (this.#idle.length < this.#all.size) return;
      clearInterval(this.#timer);
      this.#timer = undefined;
    }, tick).unref();
  }
}
