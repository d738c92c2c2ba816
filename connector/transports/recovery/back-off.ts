import type { RetrySettings } from '../../configuration/keys/http-keys.js';

/** The longest delay that a timer takes. */
export const LONGEST_DELAY = 2 ** 31 - 1;

/**
 * Milliseconds to wait after `failures` failures in a row. The delay doubles each time, and a random part of up to half
 * is taken off so that clients which failed together do not return together.
 */
export function backOff(failures: number, settings: RetrySettings): number {
  const full = Math.min(settings['retry.delay'] * 2 ** (failures - 1), settings['retry.maxDelay'], LONGEST_DELAY);
  return Math.ceil(full * (1 - Math.random() / 2));
}
