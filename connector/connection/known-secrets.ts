import { configuredSecrets, loginSecrets } from '../configuration/configured-secrets.js';
import { MASK } from '../configuration/masking.js';
import type { Handle } from './runtime.js';

/** An echoed Authorization header, whatever its source. A plain word, as in "Basic authentication", is left. */
const AUTHORIZATION = /\b(Basic|Bearer) (?![A-Za-z][a-z]*(?![\w~+/=-]|\.\w))[\w.~+/=-]{8,}/g;

/** Hides the handle's and the factory's passwords in text from a message, should they have been put or echoed there. */
export function maskKnownSecrets({ identity: { userName = '', password }, runtime }: Handle, text: string): string {
  return (
    configuredSecrets(runtime.settings, password ? loginSecrets(userName, password) : [])
      // Masking the user's name would spoil the text, and tell what the password is.
      .filter((secret) => secret !== userName)
      .reduce((masked, secret) => masked.replaceAll(secret, MASK), text.replace(AUTHORIZATION, `$1 ${MASK}`))
  );
}
