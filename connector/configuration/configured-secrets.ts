import { escape, unescape } from 'node:querystring';
import { connectionKeys } from './connection-keys.js';
import { fixedTokens } from './keys/http-keys.js';
import { secretParameters } from './masking.js';
import type { Settings } from './settings.js';

/** A shorter one would match by chance, and the mask would then give it away. */
const SHORTEST = 4;
/** A shorter header is a word such as a tenant's name, and a fault may well mention it, unless its name says otherwise. */
const SHORTEST_HEADER = 12;
const SECRET_HEADER = /auth|cookie|credential|key|passw|pwd|secret|session|signature|token/i;

function headerSecrets([name, value]: [string, string]): string[] {
  // A value may open with a scheme, such as Bearer.
  if (SECRET_HEADER.test(name)) return [value, value.replace(/^\S+ /, '')];
  return value.length >= SHORTEST_HEADER ? [value] : [];
}

function urlSecrets(urls = ''): string[] {
  const logins = [...urls.matchAll(/\/\/([^\s/:@]*)(?::([^\s/]*))?@/g)].flatMap(([, user = '', password = '']) => [
    password,
    ...loginSecrets(unescape(user), unescape(password)),
  ]);
  return [...logins, ...secretParameters(urls)];
}

/** A password, and the Basic header that holds it. */
export function loginSecrets(user: string, password: string): string[] {
  return [password, Buffer.from(`${user}:${password}`).toString('base64')];
}

/**
 * The credentials in a configuration and `others`, in each form in which a service might echo them. The longest come
 * first, so that one within another leaves no part of it showing.
 */
export function configuredSecrets(settings: Settings, others: readonly string[] = []): string[] {
  const tokenSource = settings['http.bearerToken'];
  const secrets = [
    ...others,
    tokenSource && fixedTokens.get(tokenSource),
    ...Object.entries(connectionKeys).map(([name, key]) => key.secret && settings[name as keyof Settings]),
    ...[settings.ConnectionURL, settings['proxy.url']].flatMap((urls) => urlSecrets(urls)),
    ...Object.entries(settings['http.headers'] ?? {}).flatMap(headerSecrets),
  ].filter((secret): secret is string => typeof secret === 'string' && secret.length >= SHORTEST);
  const forms = secrets.flatMap((secret) => [
    secret,
    secret.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;'),
    // Half a surrogate pair has no such form.
    escape(Buffer.from(secret).toString()),
  ]);
  return [...new Set(forms)].sort((one, other) => other.length - one.length);
}
