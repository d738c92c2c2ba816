import type { RetrySettings } from '../../configuration/keys/http-keys.js';
import { backOff } from './back-off.js';

/** The URLs of a `ConnectionURL`. A space or comma parts them only before a scheme, since a URL may hold either. */
export function splitUrls(list: string): string[] {
  return list.trim().split(/(?<![\s,])[\s,]+(?=[a-z][a-z\d+.-]*:\/\/)/i);
}

/** Servers in order of preference. One that could not be reached is passed over for a time that grows. */
export class Failover<Server> {
  readonly #servers: readonly Server[];
  readonly #settings: RetrySettings;
  readonly #down = new Map<Server, { failures: number; until: number }>();

  constructor(servers: readonly Server[], settings: RetrySettings) {
    this.#servers = servers;
    this.#settings = settings;
  }

  /** `preferred` if it is up, else the first that is, else any. `undefined` once all are in `tried`. */
  choose(preferred?: Server, tried?: ReadonlySet<Server>): Server | undefined {
    if (tried === undefined && this.#down.size === 0) return preferred ?? this.#servers[0];
    const all = preferred === undefined ? this.#servers : [preferred, ...this.#servers];
    const untried = all.filter((server) => !tried?.has(server));
    const now = performance.now();
    return untried.find((server) => (this.#down.get(server)?.until ?? 0) <= now) ?? untried[0];
  }

  reached(server: Server): void {
    if (this.#down.size > 0) this.#down.delete(server);
  }

  /** `costMs` is how long the attempt took: a server that makes callers wait is left alone for longer. */
  failed(server: Server, costMs = 0): void {
    const now = performance.now();
    const { failures = 0, until = 0 } = this.#down.get(server) ?? {};
    // Calls that fail together count once.
    if (until > now) return;
    this.#down.set(server, { failures: failures + 1, until: now + backOff(failures + 1, this.#settings) + 5 * costMs });
  }
}
