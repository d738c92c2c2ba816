import { AsyncLocalStorage } from 'node:async_hooks';
import type { WireLogEntry } from '../../connector/connection/wire-log.js';

const current = new AsyncLocalStorage<WireLogEntry[]>();
const byCallId = new Map<number, WireLogEntry[]>();

/** A factory's `logWire`. A request is logged in its caller's context, but a reply in its socket's, so the id pairs them. */
export function captureWire(entry: WireLogEntry): void {
  const entries = byCallId.get(entry.id) ?? (entry.direction === 'request' ? current.getStore() : undefined);
  if (!entries) return;
  entries.push(entry);
  byCallId.set(entry.id, entries);
}

/** Adds to `entries` the messages of the call that `run` makes. */
export async function withWireCapture<Result>(entries: WireLogEntry[], run: () => Promise<Result>): Promise<Result> {
  try {
    return await current.run(entries, run);
  } finally {
    for (const { id } of entries) byCallId.delete(id);
  }
}
