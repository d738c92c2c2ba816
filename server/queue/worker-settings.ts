import { loadProperties } from '../../connector/configuration/properties.js';
import {
  resolveSettings,
  transportKind,
  type ConnectionConfiguration,
  type Settings,
} from '../../connector/configuration/settings.js';
import { ConnectorError } from '../../connector/errors/connector-error.js';
import { statedBrokers } from '../../connector/transports/queue/locate.js';

/** Reads a client's properties file, or takes its keys. A worker signs no request, so it needs no keystore password. */
export async function loadWorkerSettings(source: string | ConnectionConfiguration): Promise<Settings> {
  const file = typeof source === 'string' ? source : undefined;
  const configuration = typeof source === 'string' ? await loadProperties(source) : source;
  try {
    const settings = resolveSettings(configuration, ['keyStorePassword', 'ConnectionURL']);
    if (transportKind(settings) !== 'queue') {
      const message =
        "A worker needs a queue's keys: in.queue, out.queue, and provider.url or a broker's ConnectionURL.";
      throw new ConnectorError('INVALID_CONFIGURATION', message);
    }
    statedBrokers(settings);
    return settings;
  } catch (error) {
    throw error instanceof ConnectorError ? new ConnectorError(error.code, error.message, { file }) : error;
  }
}
