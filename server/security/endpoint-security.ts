import type { InputsOf, ValuesOf } from '../../connector/configuration/key.js';
import { limitKeys } from '../../connector/configuration/keys/limit-keys.js';
import { parseKeys } from '../../connector/configuration/parse-keys.js';
import { ConnectorError } from '../../connector/errors/connector-error.js';
import type { EndpointSecurity } from '../soap/answer.js';
import { endpointSecurityKeys } from './endpoint-security-keys.js';

const keys = { ...endpointSecurityKeys, ...limitKeys };

export type EndpointSecuritySettings = ValuesOf<typeof keys>;

function missingKey(settings: EndpointSecuritySettings): string | undefined {
  const demand = (['requireSignedRequests', 'requireSignedAction'] as const).find((key) => settings[key]);
  if (demand && settings.trustStoreFilename === undefined) {
    return `${demand} needs trustStoreFilename: a file with the signers' certificates or their authority.`;
  }
  const lacksPassword = settings.keyStoreType !== 'PEM' && settings.keyStorePassword === undefined;
  return settings.signReplies && lacksPassword ? 'signReplies needs keyStorePassword, or keyStoreType PEM.' : undefined;
}

/**
 * Opens the stores that `options` names, among keys of other tables. Gives `undefined` where nothing is to be signed or
 * verified. The result holds the replay cache, so all transports of a server must share one.
 */
export async function createEndpointSecurity(options: InputsOf<typeof keys>): Promise<EndpointSecurity | undefined> {
  const settings = parseKeys(
    keys,
    Object.fromEntries(Object.entries(options).filter(([name]) => Object.hasOwn(keys, name))),
  );
  const missing = missingKey(settings);
  if (missing) throw new ConnectorError('INVALID_CONFIGURATION', missing);
  if (!settings.signReplies && settings.trustStoreFilename === undefined) return undefined;
  return (await import('./server-signatures.js')).openServerSignatures(settings);
}
