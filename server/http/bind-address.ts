import { lookup } from 'node:dns/promises';
import { ConnectorError, messageOf } from '../../connector/errors/connector-error.js';
import { isLoopback } from '../../connector/transports/http/addresses.js';
import type { HttpServerSettings } from './http-server-keys.js';

export function cannotListen(cause: unknown, { host, port }: HttpServerSettings): ConnectorError {
  const reasons: Record<string, string> = {
    EADDRINUSE: 'the port is in use. Choose another, or port=0 for a free one',
    EACCES: 'this user may not use that port. Choose one above 1023',
    EADDRNOTAVAIL: 'that is no address of this machine',
    ENOTFOUND: 'that host name is not known',
  };
  const reason = reasons[(cause as NodeJS.ErrnoException).code ?? ''] ?? messageOf(cause);
  return new ConnectorError('CONNECTION_FAILED', `Cannot listen on ${host}:${port}: ${reason}.`, { cause });
}

/** The address that `host` stands for. One beyond loopback needs a login, or `allowAnonymous`. */
export async function addressToBind(settings: HttpServerSettings, hasLogin: boolean): Promise<string> {
  const { host, allowAnonymous } = settings;
  if (host === '') throw new ConnectorError('INVALID_CONFIGURATION', 'host is empty. Give a name or an address.');
  const { address } = await lookup(host).catch((cause) => Promise.reject(cannotListen(cause, settings)));
  if (isLoopback(address) || hasLogin || allowAnonymous) return address;
  throw new ConnectorError(
    'INVALID_CONFIGURATION',
    `host=${host} would let other machines call with no login. Set login.passwordFile, login.ldapUrl, login.check ` +
      'or tls.ca; or set allowAnonymous=true if that is meant.',
  );
}
