import { ConnectorError } from '../errors/connector-error.js';
import { connectionKeys, QUEUE_IMPLEMENTATION } from './connection-keys.js';
import type { InputsOf, ValuesOf } from './key.js';
import { maskKeyValue } from './masking.js';
import { findKey, parseKeys } from './parse-keys.js';
import type { Properties } from './properties.js';

export { parseKeys };

/** The keys of a connection factory, as an object. */
export type ConnectionConfiguration = InputsOf<typeof connectionKeys>;

/** A configuration that has been checked and parsed, with defaults filled in. */
export type Settings = ValuesOf<typeof connectionKeys>;

function hasBrokerUrl(settings: Settings): boolean {
  return /^(amqps?|stomp(\+ssl)?):/i.test(String(settings.ConnectionURL));
}

export function transportKind(settings: Settings): 'http' | 'queue' {
  const stated = settings.ConnectionImplementation;
  if (stated !== undefined) return stated === QUEUE_IMPLEMENTATION ? 'queue' : 'http';
  return settings['in.queue'] !== undefined || hasBrokerUrl(settings) ? 'queue' : 'http';
}

/** Each key that must be set, with what it should hold. */
function requiredKeys(settings: Settings): Partial<Record<keyof Settings, string>> {
  const overHttp = { ConnectionURL: "the service's endpoint, such as http://host/Windchill/servlet/RPC" };
  const queues = { 'in.queue': 'the queue that takes requests', 'out.queue': 'the queue that carries replies' };
  const administered = {
    'provider.url': "the directory of administered objects, or set ConnectionURL to the broker's URL",
    queueConnectionFactory: "the name of the broker's administered object, or set ConnectionURL to the broker's URL",
  };
  // The transport explains what is wrong with a URL such as OpenWire's.
  const namesBroker = !/^(https?:|$)/i.test(settings.ConnectionURL ?? '');
  const opensKeyStore = settings.signRequests && settings.keyStoreType !== 'PEM';
  return {
    ...(transportKind(settings) === 'http' ? overHttp : { ...queues, ...(!namesBroker && administered) }),
    ...(opensKeyStore && { keyStorePassword: "the keystore's password, since signRequests is true" }),
  };
}

/** Checks a configuration. `suppliedLater` names required keys that may still be missing. */
export function resolveSettings(
  input: ConnectionConfiguration | Readonly<Properties>,
  suppliedLater: readonly (keyof Settings)[] = [],
): Settings {
  const settings = parseKeys(connectionKeys, input);
  for (const [name, meaning] of Object.entries(requiredKeys(settings)) as [keyof Settings, string][]) {
    if (settings[name] === undefined && !suppliedLater.includes(name)) {
      throw new ConnectorError('INVALID_CONFIGURATION', `The key ${name} is required. Set it to ${meaning}.`);
    }
  }
  if (transportKind(settings) === 'http' && hasBrokerUrl(settings)) {
    const message = `ConnectionURL names a broker, so ConnectionImplementation must be ${QUEUE_IMPLEMENTATION}.`;
    throw new ConnectorError('INVALID_CONFIGURATION', message);
  }
  return settings;
}

/** A configuration's value fit for display. */
export function maskValue(name: string, value: unknown): unknown {
  return maskKeyValue(findKey(connectionKeys, name), value);
}

/** A copy fit for display: passwords, tokens, header values and the passwords in URLs are hidden. */
export function maskConfiguration(
  configuration: ConnectionConfiguration | Readonly<Properties>,
): Record<string, unknown> {
  return Object.fromEntries(Object.entries(configuration).map(([name, value]) => [name, maskValue(name, value)]));
}
