import { connectionKeys } from '../configuration/connection-keys.js';
import { MASK, secretParameters } from '../configuration/masking.js';
import type { Handle } from './runtime.js';

/** A shorter one would match by chance, and the mask would then give it away. */
const SHORTEST = 4;
/** A shorter header is a word such as a tenant's name, not a key, and a fault may well mention it. */
const SHORTEST_HEADER = 12;

/** An echoed Authorization header, whatever its source. A plain word, as in "Basic authentication", is left. */
const AUTHORIZATION = /\b(Basic|Bearer) (?![A-Za-z][a-z]*(?![\w~+/=-]|\.\w))[\w.~+/=-]{8,}/g;

function urlPasswords(urls: unknown): string[] {
  const written = [...String(urls).matchAll(/\/\/[^\s/:@]*:(\S*)@/g)].map(([, password = '']) => password);
  return written.flatMap((text) => [text, new URLSearchParams(`p=${text.replaceAll('+', '%2B')}`).get('p') ?? text]);
}

/** Hides the handle's and the factory's passwords in text from a message, should they have been put or echoed there. */
export function maskKnownSecrets({ identity, runtime: { settings } }: Handle, text: string): string {
  const values = Object.entries(connectionKeys).map(
    ([name, key]) => key.secret && settings[name as keyof typeof settings],
  );
  const basic = identity.password && Buffer.from(`${identity.userName}:${identity.password}`).toString('base64');
  const url = settings.ConnectionURL ?? '';
  const headers = Object.values(settings['http.headers'] ?? {}).filter((value) => value.length >= SHORTEST_HEADER);
  return (
    [basic, identity.password, ...values, ...headers, ...urlPasswords(url), ...secretParameters(url)]
      .filter((secret): secret is string => typeof secret === 'string' && secret.length >= SHORTEST)
      // Masking the user's name would spoil the text, and tell what the password is.
      .filter((secret) => secret !== identity.userName)
      .flatMap((secret) => [secret, secret.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;')])
      .reduce((masked, secret) => masked.replaceAll(secret, MASK), text.replace(AUTHORIZATION, `$1 ${MASK}`))
  );
}
