import type { AmqpError, Delivery, EventContext, Sender } from 'rhea';
import type { BrokerSocket } from '../broker-socket.js';
import type { Confirmation } from '../broker.js';

/** The format of a message that is already encoded (AMQP 1.0, 3.2.16). */
const STANDARD_FORMAT = 0;

export function wordsOf(error: AmqpError | Error | undefined): string {
  const { condition, description, message } = (error ?? {}) as AmqpError & Partial<Error>;
  return [condition, description ?? message].filter(Boolean).join(': ') || 'no reason given';
}

/** A link to one address. Messages wait here for credit: in rhea, one without any would hold up all other links. */
export class AmqpSender {
  readonly #link: Sender;
  readonly #waiting: [Buffer, Confirmation][] = [];
  readonly #unconfirmed = new Map<Delivery, Confirmation>();

  /** `onClosed` hears that the broker has closed the link. */
  constructor(link: Sender, line: BrokerSocket, subject: string, onClosed: () => void) {
    this.#link = link;
    const settle = (delivery: Delivery, words?: string): void => {
      const done = this.#unconfirmed.get(delivery);
      this.#unconfirmed.delete(delivery);
      done?.(words === undefined ? undefined : line.refusal(words, subject));
    };
    const onOutcome = (event: string, words: (state: { error?: AmqpError }) => string | undefined): void => {
      link.on(event, ({ delivery }: EventContext) => delivery && settle(delivery, words(delivery.remote_state ?? {})));
    };
    onOutcome('accepted', () => undefined);
    onOutcome('rejected', ({ error }) => wordsOf(error));
    onOutcome('released', () => 'no queue took it');
    link.on('sendable', () => this.#flush());
    link.on('sender_close', () => {
      onClosed();
      const words = wordsOf(link.error);
      // What became of those that were under way is not known, which only the end of the connection conveys.
      if (this.#unconfirmed.size > 0) return line.end(line.refusal(words));
      for (const [, done] of this.#waiting.splice(0)) done(line.refusal(words, subject));
    });
  }

  get isIdle(): boolean {
    return this.#waiting.length === 0 && this.#unconfirmed.size === 0;
  }

  send(message: Buffer, done: Confirmation): void {
    this.#waiting.push([message, done]);
    this.#flush();
  }

  close(): void {
    this.#link.close();
  }

  #flush(): void {
    let sent = 0;
    for (const [message, done] of this.#waiting) {
      if (!this.#link.sendable()) break;
      const delivery = this.#link.send(message, undefined, STANDARD_FORMAT);
      if (delivery.settled) done();
      else this.#unconfirmed.set(delivery, done);
      sent++;
    }
    this.#waiting.splice(0, sent);
  }
}
