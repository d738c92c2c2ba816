import { unescape } from 'node:querystring';
import { connectionKeys } from '../../connector/configuration/connection-keys.js';
import type { Settings } from '../../connector/configuration/settings.js';
import { splitUrls } from '../../connector/transports/recovery/failover.js';
import { escapeText } from '../../connector/xml/escape.js';

const SECRET_NAME = /auth|cookie|credential|key|passw|pwd|secret|session|signature|token/i;
/** A shorter one would match by chance. */
const SHORTEST = 4;

function namedSecrets(entries: Iterable<[string, string]>): string[] {
  // A header's value may open with a scheme, such as Bearer.
  return [...entries]
    .filter(([name]) => SECRET_NAME.test(name))
    .flatMap(([, value]) => [value, value.replace(/^\S+ /, '')]);
}

function urlSecrets(text: string): string[] {
  if (!URL.canParse(text)) return [];
  const { username, password, searchParams } = new URL(text);
  const basic = Buffer.from(`${unescape(username)}:${unescape(password)}`).toString('base64');
  return [...(username || password ? [basic, password, unescape(password)] : []), ...namedSecrets(searchParams)];
}

/** The credentials in a configuration, in each form in which a service might echo them, longest first. */
export function storedSecrets(settings: Settings): string[] {
  const secrets = [
    ...Object.entries(connectionKeys).map(([name, key]) => key.secret && settings[name as keyof Settings]),
    ...[...splitUrls(settings.ConnectionURL ?? ''), settings['proxy.url'] ?? ''].flatMap(urlSecrets),
    ...namedSecrets(Object.entries(settings['http.headers'] ?? {})),
  ].filter((secret): secret is string => typeof secret === 'string' && secret.length >= SHORTEST);
  const forms = secrets.flatMap((secret) => [secret, escapeText(secret), encodeURIComponent(secret)]);
  return [...new Set(forms)].sort((one, other) => other.length - one.length);
}
