import { ConnectorError } from '../errors/connector-error.js';
import type { Outcome } from '../transports/recovery/outcome.js';

/** Something that a signal or a deadline can end. */
export interface Cancellable {
  cancel(error: (outcome: Outcome) => ConnectorError): void;
}

function consequence(outcome: Outcome): string {
  return outcome === 'not-sent' ? 'The request was not sent.' : 'Its outcome is unknown: it may have been carried out.';
}

export function abortedError(signal: AbortSignal, outcome: Outcome): ConnectorError {
  return new ConnectorError('ABORTED', `The call was aborted. ${consequence(outcome)}`, {
    cause: signal.reason,
    outcome,
  });
}

/** One listener serves all the calls that share a signal, since Node warns at the eleventh. */
const watched = new WeakMap<AbortSignal, { calls: Set<Cancellable>; listener: () => void }>();

function watchSignal(signal: AbortSignal, call: Cancellable): () => void {
  let entry = watched.get(signal);
  if (!entry) {
    const calls = new Set<Cancellable>();
    // Newest first, or a call that waits would take the connection of an older one and be sent.
    const listener = (): void =>
      [...calls].reverse().forEach((each) => each.cancel((outcome) => abortedError(signal, outcome)));
    watched.set(signal, (entry = { calls, listener }));
    signal.addEventListener('abort', listener);
  }
  const { calls, listener } = entry;
  calls.add(call);
  return () => {
    if (!calls.delete(call) || calls.size > 0) return;
    signal.removeEventListener('abort', listener);
    watched.delete(signal);
  };
}

/** Cancels a call when its signal aborts or its time is up. Returns the function that stops watching. */
export function watchCancellation(
  call: Cancellable,
  signal: AbortSignal | undefined,
  timeoutMs: number | undefined,
): () => void {
  const timedOut = (outcome: Outcome): ConnectorError =>
    new ConnectorError('TIMEOUT', `The call took over ${timeoutMs} ms (timeoutMs). ${consequence(outcome)}`, {
      outcome,
    });
  const timer = timeoutMs === undefined ? undefined : setTimeout(() => call.cancel(timedOut), timeoutMs);
  const unwatch = signal && watchSignal(signal, call);
  return () => {
    clearTimeout(timer);
    unwatch?.();
  };
}
