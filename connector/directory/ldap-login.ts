import { ConnectorError } from '../errors/connector-error.js';
import { escapeDnValue } from './distinguished-name.js';
import { LdapUrl } from './ldap-url.js';
import type { LdapOptions } from './provider.js';

const PLACEHOLDER = '{user}';

/** Parses a URL such as `ldaps://host/uid={user},ou=people,o=MyCompany`, so that a server can refuse it at start-up. */
export function parseLoginUrl(urlTemplate: string): LdapUrl {
  const url = new LdapUrl(urlTemplate);
  if (url.dn.includes(PLACEHOLDER)) return url;
  const message = `The LDAP URL for logins must hold ${PLACEHOLDER}, as in ldap://host/uid=${PLACEHOLDER},o=MyCompany.`;
  throw new ConnectorError('INVALID_CONFIGURATION', message);
}

/** Whether the directory accepts a user's password. It throws where the directory cannot say. */
export async function checkLdapPassword(
  urlTemplate: string,
  userName: string,
  password: string,
  options: LdapOptions = {},
): Promise<boolean> {
  const url = parseLoginUrl(urlTemplate);
  if (userName.trim() === '' || password === '') return false;
  const principal = url.dn.replaceAll(PLACEHOLDER, () => escapeDnValue(userName));
  const { LdapSession } = await import('./ldap-session.js');
  try {
    const session = await LdapSession.open(url.with({ principal, secret: password, dn: '' }), options);
    await session.close();
    return true;
  } catch (error) {
    if (error instanceof ConnectorError && error.code === 'AUTHENTICATION_FAILED') return false;
    throw error;
  }
}
