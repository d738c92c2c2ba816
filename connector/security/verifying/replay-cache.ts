import type { SignatureSettings } from '../../configuration/keys/security-keys.js';
import { limitExceeded } from '../../errors/limit-exceeded.js';

const SWEEP_MS = 10_000;

/** The signatures that this process has accepted and that have not expired. */
export class ReplayCache {
  readonly #settings: SignatureSettings;
  readonly #until = new Map<string, number>();
  #nextSweep = 0;

  constructor(settings: SignatureSettings) {
    this.#settings = settings;
  }

  has(key: string): boolean {
    return this.#until.has(key);
  }

  /** When it is full it refuses, since forgetting a signature would let its replay in. */
  add(key: string, until: number): void {
    const now = Date.now();
    if (now >= this.#nextSweep) {
      for (const [each, end] of this.#until) if (end < now) this.#until.delete(each);
      this.#nextSweep = now + SWEEP_MS;
    }
    if (!this.has(key) && this.#until.size >= this.#settings['limits.rememberedSignatures']) {
      throw limitExceeded(this.#settings, 'limits.rememberedSignatures', 'Too many signatures have yet to expire');
    }
    this.#until.set(key, until);
  }
}
