import { expect, it } from 'vitest';
import { configuredSecrets } from '../../connector/configuration/configured-secrets.js';
import { resolveSettings } from '../../connector/configuration/settings.js';

const masked = (keys, text) =>
  configuredSecrets(resolveSettings({ ConnectionURL: 'http://127.0.0.1/', ...keys })).reduce(
    (rest, secret) => rest.replaceAll(secret, '#'),
    text,
  );

it.each([
  ['one within another', { 'tls.passphrase': 'open', 'http.bearerToken': 'open-sesame' }, 'open-sesame open', '# #'],
  [
    "a proxy's login",
    { 'proxy.url': 'http://ann:p%26ss@127.0.0.1:1' },
    `p&ss p&amp;ss p%26ss ${btoa('ann:p&ss')}`,
    '# # # #',
  ],
  [
    'those of several URLs',
    { ConnectionURL: 'http://a:first@127.0.0.1/,http://b:second@127.0.0.1/' },
    'first second',
    '# #',
  ],
  [
    'a short key, but no short word',
    { 'http.headers': { 'X-Key': 'abcd', 'X-Tenant': 'north' } },
    'abcd north',
    '# north',
  ],
])('finds secrets: %s', (_, keys, text, expected) => {
  expect(masked(keys, text)).toBe(expected);
});
