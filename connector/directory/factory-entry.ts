import { connectionKeys } from '../configuration/connection-keys.js';
import { tlsKeys } from '../configuration/keys/http-keys.js';
import { findKey, unknownKeyMessage } from '../configuration/parse-keys.js';
import type { Properties } from '../configuration/properties.js';
import { maskValue, parseKeys, resolveSettings } from '../configuration/settings.js';
import { selectTransport } from '../connection/select-transport.js';
import { ConnectorError } from '../errors/connector-error.js';
import { bind, readBound, type ObjectKind } from './bindings.js';
import { confinedKeys } from './entry-trust.js';
import { LdapUrl } from './ldap-url.js';
import { isFolderUrl, isLdapProvider, withDirectory, type Provider } from './provider.js';

const FORMAT = 1;
const FORMAT_ADDRESS = 'formatVersion';

/** No such Java class exists, and the entry names no factory, so a Java look-up gives the Reference itself. */
const CLASS_NAME = 'ieconnector.ConnectionFactory';

export const factoryKind: ObjectKind = {
  label: 'connection factory',
  matches: ({ className }) => className === CLASS_NAME,
};

export type Warn = (message: string) => void;

export interface FactoryBinding {
  readonly name: string;
  /** As `checkedProperties` gives them. */
  readonly properties: Readonly<Properties>;
  readonly replace: boolean;
}

/** What to store for properties whose macros are resolved. A keystore's password may be left to each client. */
export function checkedProperties(properties: Readonly<Properties>, implementation: string | undefined): Properties {
  const stated = properties.ConnectionImplementation?.trim();
  if (stated && implementation && stated.toLowerCase() !== implementation.trim().toLowerCase()) {
    const message = `The implementation is given as ${implementation}, but the properties say ${stated}.`;
    throw new ConnectorError('INVALID_CONFIGURATION', message);
  }
  const complete = { ...properties, ...(implementation !== undefined && { ConnectionImplementation: implementation }) };
  const settings = resolveSettings(complete, ['keyStorePassword']);
  // Making a transport checks URLs and headers, and connects to nothing. The TLS files are on the clients' machines.
  const withoutFiles = { ...settings, ...parseKeys(tlsKeys, {}) };
  void selectTransport(withoutFiles).close();
  const directory = settings['provider.url'];
  if (directory !== undefined && !isFolderUrl(directory)) new LdapUrl(directory);
  return complete;
}

function warnOfContent(properties: Properties, isShared: boolean, warn: Warn): void {
  const secrets = Object.keys(properties).filter(
    (name) => properties[name] && maskValue(name, properties[name]) !== properties[name],
  );
  if (secrets.length > 0) {
    const problem = `A secret is about to be stored in clear text, for all who may read the entry: ${secrets.join(', ')}.`;
    warn(`${problem} To avoid that, leave it out and let each client pass it in the overrides of its look-up.`);
  }
  const confined = isShared ? confinedKeys(properties).filter((name) => name !== 'keyStoreFilename') : [];
  if (confined.length > 0) {
    warn(`An LDAP entry may not decide ${confined.join(', ')} for a client. Each client must override that.`);
  }
}

export async function bindFactory(provider: Provider, binding: FactoryBinding, warn: Warn): Promise<void> {
  const { properties } = binding;
  const reference = { className: CLASS_NAME, addresses: { [FORMAT_ADDRESS]: String(FORMAT), ...properties } };
  const beforeWriting = (): void => warnOfContent(properties, isLdapProvider(provider), warn);
  await withDirectory(provider, (directory) => bind(directory, factoryKind, { ...binding, reference, beforeWriting }));
}

export interface StoredFactory {
  /** Names the entry in messages. */
  readonly subject: string;
  /** As stored: a macro in them is only text. */
  readonly properties: Properties;
  readonly isOwn: boolean;
}

/** Reads a stored configuration. A key that this version does not know is left out, with a warning. */
export function readFactory(provider: Provider, name: string, warn: Warn): Promise<StoredFactory> {
  return withDirectory(provider, async (directory) => {
    const { addresses, isOwn } = await readBound(directory, factoryKind, name);
    const { [FORMAT_ADDRESS]: format = '', ...stored } = addresses;
    const subject = `The connection factory ${JSON.stringify(name.trim())} in ${directory.display}`;
    if (format !== String(FORMAT)) {
      const problem = /^[1-9]\d*$/.test(format)
        ? `has format ${format}, and this version reads up to ${FORMAT}. Update ie-connector.`
        : `has no valid ${FORMAT_ADDRESS}. Rebind it.`;
      throw new ConnectorError('DIRECTORY_FAILED', `${subject} ${problem}`);
    }
    const known = Object.entries(stored).filter(([key]) => findKey(connectionKeys, key));
    for (const key of Object.keys(stored).filter((each) => !findKey(connectionKeys, each))) {
      warn(`${subject} holds a key that is ignored. ${unknownKeyMessage(connectionKeys, key)}`);
    }
    return { subject, properties: Object.fromEntries(known), isOwn };
  });
}
