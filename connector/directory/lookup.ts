import { connectionKeys } from '../configuration/connection-keys.js';
import { flattenFamilies } from '../configuration/parse-keys.js';
import type { Properties } from '../configuration/properties.js';
import { parseKeys, resolveSettings, type ConnectionConfiguration } from '../configuration/settings.js';
import { createConnectionFactory, type ConnectionFactory } from '../connection/factory.js';
import { ConnectorError, messageOf } from '../errors/connector-error.js';
import { forbiddenKeys } from './entry-trust.js';
import { readFactory, type Warn } from './factory-entry.js';
import type { Provider } from './provider.js';

type Overrides = ConnectionConfiguration | Readonly<Properties>;

/** A stored configuration under the client's overrides, checked. */
export async function lookupConfiguration(
  provider: Provider,
  name: string,
  overrides: Overrides,
  warn: Warn,
): Promise<ConnectionConfiguration> {
  parseKeys(connectionKeys, overrides);
  const given = flattenFamilies(connectionKeys, overrides);
  const { subject, properties, isOwn } = await readFactory(provider, name, warn);
  const stored = Object.fromEntries(Object.entries(properties).filter(([key]) => !Object.hasOwn(given, key)));
  const configuration = { ...stored, ...given };
  const forbidden = isOwn ? [] : await forbiddenKeys(stored, configuration.keyStorePassword);
  if (forbidden.length > 0) {
    const problem = `${subject} sets ${forbidden.join(', ')}, which would let it use this machine's files or logs.`;
    throw new ConnectorError('INVALID_CONFIGURATION', `${problem} Give your own value in the overrides.`);
  }
  try {
    resolveSettings(configuration);
  } catch (cause) {
    throw new ConnectorError('INVALID_CONFIGURATION', `${subject} cannot be used as it is. ${messageOf(cause)}`, {
      cause,
    });
  }
  return configuration;
}

/**
 * Creates the connection factory that is bound under `name`, with or without `cn=`. `overrides` win over the stored
 * keys, and are the way for a client's own secrets and files to come in.
 */
export async function lookupConnectionFactory(
  provider: Provider,
  name: string,
  overrides: Overrides = {},
): Promise<ConnectionFactory> {
  const warn: Warn = (message) => process.emitWarning(message, { code: 'IE_UNKNOWN_STORED_KEY' });
  return createConnectionFactory(await lookupConfiguration(provider, name, overrides, warn));
}
