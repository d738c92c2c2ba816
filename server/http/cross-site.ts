import { isIP } from 'node:net';
import { bareHost } from '../../connector/transports/http/addresses.js';
import type { HttpExchange } from './http-exchange.js';

function parsed(url: string): URL | undefined {
  return URL.canParse(url) ? new URL(url) : undefined;
}

function objection(exchange: HttpExchange, followLinks: boolean): string | undefined {
  const { host, origin, 'sec-fetch-site': site, 'sec-fetch-dest': destination } = exchange.request.headers;
  const { allowedHosts, host: listening } = exchange.settings;
  const own = parsed(`http://${host}`);
  const name = bareHost(own?.hostname ?? '');
  const isKnown = name === 'localhost' || isIP(name) !== 0 || name === listening || allowedHosts.includes(name);
  // A page can point its own name at this server (DNS rebinding), but a browser will not give it the user's password.
  const gavePassword = exchange.caller.user !== undefined && exchange.request.headers.authorization !== undefined;
  if (host !== undefined && !isKnown && !gavePassword) {
    return 'This server does not answer under that host name. Add the name to allowedHosts.';
  }
  const from = origin === undefined ? undefined : parsed(origin);
  // Behind a reverse proxy, Host may be the server's address and Origin the proxy's name.
  const isOwn = from !== undefined && (from.host === own?.host || allowedHosts.includes(from.hostname));
  const isLink = followLinks && exchange.method === 'GET' && destination === 'document';
  const isForeign = origin === undefined ? (site === 'cross-site' || site === 'same-site') && !isLink : !isOwn;
  return isForeign ? 'A page of another site may not call this server.' : undefined;
}

/**
 * Answers 403, and returns true, where a page of another site has made a browser send the request. `followLinks` lets
 * a link from elsewhere through, which suits a page that changes nothing.
 */
export function refuseCrossSite(exchange: HttpExchange, { followLinks = false } = {}): boolean {
  const reason = objection(exchange, followLinks);
  if (reason !== undefined) exchange.sendText(403, reason);
  return reason !== undefined;
}
