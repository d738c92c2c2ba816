import type { Settings } from '../configuration/settings.js';
import { createHttpTransport } from '../transports/http/http-transport.js';
import type { Transport } from '../transports/transport.js';

export function selectTransport(settings: Settings): Transport {
  return createHttpTransport(settings);
}
