import { configuredSecrets } from '../../connector/configuration/configured-secrets.js';
import { MASK } from '../../connector/configuration/masking.js';
import type { Properties } from '../../connector/configuration/properties.js';
import { parseKeys, resolveSettings, transportKind, type Settings } from '../../connector/configuration/settings.js';
import { createConnectionFactory } from '../../connector/connection/factory.js';
import { shownUrl } from '../../connector/transports/http/addresses.js';
import { endpointUrls } from '../../connector/transports/http/http-transport.js';
import { taskServiceKeys } from '../task-server-keys.js';
import { limitsOf, type Access, type ConsoleBackend, type ConsoleService } from './backend.js';
import { captureWire } from './wire-capture.js';

const NO_ENDPOINT =
  'No endpoint was given, and an address inside a WSDL is never called. To make calls, start dao-gen --explore ' +
  'again with endPoint=URL, or with properties=FILE that holds a ConnectionURL.';

export interface RemoteTarget {
  readonly services: ReadonlyMap<string, ConsoleService>;
  /** It wins over the ConnectionURL of the properties. */
  readonly url: URL | undefined;
  readonly properties: Properties;
  readonly propertiesFile: string | undefined;
}

export interface RemoteBackend extends ConsoleBackend {
  /** Where calls go, or how to give an endpoint. */
  readonly summary: string;
  close(): Promise<void>;
}

function endpointLabel(settings: Settings): string | undefined {
  if (transportKind(settings) === 'queue') return `the queue ${settings['in.queue']}`;
  return settings.ConnectionURL === undefined ? undefined : endpointUrls(settings).map(shownUrl).join(', ');
}

/** A console for the one endpoint that the user gave. All calls share a handle, so a login's cookies last. */
export async function openRemoteBackend(target: RemoteTarget): Promise<RemoteBackend> {
  const { services, url, properties, propertiesFile } = target;
  const configuration = { ...properties, ...(url && { ConnectionURL: url.href }), logWire: captureWire };
  const settings = resolveSettings(configuration, ['ConnectionURL']);
  const endpoint = endpointLabel(settings);
  const factory = endpoint === undefined ? undefined : createConnectionFactory(configuration);
  const connection = await factory?.getConnection();
  const access: Access =
    endpoint === undefined
      ? { endpoint, notice: NO_ENDPOINT, url: 'withheld', propertiesFile }
      : { endpoint, url: url && (shownUrl(url) === url.href ? url : 'withheld'), propertiesFile };
  const secrets = configuredSecrets(settings);
  return {
    settings: parseKeys(taskServiceKeys, limitsOf(settings)),
    summary: access.notice ?? `Calls go to ${endpoint}`,
    services: () => services,
    access: () => access,
    connect: () => Promise.resolve(connection),
    mask: (text) => secrets.reduce((masked, secret) => masked.replaceAll(secret, MASK), text),
    close: async () => factory?.close(),
  };
}
