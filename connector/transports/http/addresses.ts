import { isIP } from 'node:net';

/** A URL's host name as a socket takes it: an IPv6 address loses its brackets. */
export function bareHost(hostname: string): string {
  return hostname.replace(/^\[(.*)\]$/, '$1');
}

export function isLoopback(hostname: string): boolean {
  const host = bareHost(hostname).toLowerCase();
  return host === 'localhost' || (isIP(host) !== 0 && /^(::1$|(::ffff:)?127\.)/.test(host));
}

/** A URL for a message: without its login, and without its query, which may hold a key. */
export function shownUrl(url: URL): string {
  return `${url.protocol}//${url.host}${url.pathname.replace(/;jsessionid=[^/]*/i, '')}`;
}

export function portOf(url: URL): number {
  return Number(url.port || (url.protocol === 'https:' ? 443 : 80));
}
