import { setImmediate as turn } from 'node:timers/promises';
import { onTestFinished, vi } from 'vitest';

/**
 * Stops the intervals by which pools and servers count silence, for those made later in this test. The function that it
 * gives lets time pass, so the outcome does not depend on the machine's speed.
 */
export function manualClock() {
  vi.useFakeTimers({ toFake: ['setInterval', 'clearInterval'] });
  onTestFinished(() => void vi.useRealTimers());
  return async (ms: number) => {
    for (let left = ms; left > 0; left -= 1000) {
      vi.advanceTimersByTime(Math.min(left, 1000));
      await turn();
    }
  };
}
