import type { RetrySettings } from '../../configuration/keys/http-keys.js';
import { backOff } from './back-off.js';
import type { Failover } from './failover.js';

/** Where one call goes after a failure: to each other server at once, then round them all again after a delay. */
export class Resending<Server> {
  readonly #failover: Failover<Server>;
  readonly #settings: RetrySettings;
  readonly #tried = new Set<Server>();
  #rounds = 0;
  #worthAnotherRound = false;

  constructor(failover: Failover<Server>, settings: RetrySettings) {
    this.#failover = failover;
    this.#settings = settings;
  }

  /** `mayPass` says that waiting could cure this failure. Gives `undefined` where the call should give up. */
  next(failed: Server, mayPass: boolean, preferred?: Server): { server: Server; delayMs: number } | undefined {
    this.#worthAnotherRound ||= mayPass;
    const other = this.#failover.choose(preferred, this.#tried.add(failed));
    if (other !== undefined) return { server: other, delayMs: 0 };
    if (!this.#worthAnotherRound || ++this.#rounds > this.#settings['retry.count']) return undefined;
    this.#tried.clear();
    this.#worthAnotherRound = false;
    return { server: this.#failover.choose(preferred) ?? failed, delayMs: backOff(this.#rounds, this.#settings) };
  }
}
