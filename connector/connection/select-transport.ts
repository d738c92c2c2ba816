import { transportKind, type Settings } from '../configuration/settings.js';
import { createHttpTransport } from '../transports/http/http-transport.js';
import { QueueTransport } from '../transports/queue/queue-transport.js';
import type { Transport } from '../transports/transport.js';

/** The queue transport loads the libraries for its broker and directory at its first call. */
export function selectTransport(settings: Settings): Transport {
  return transportKind(settings) === 'queue' ? new QueueTransport(settings) : createHttpTransport(settings);
}
