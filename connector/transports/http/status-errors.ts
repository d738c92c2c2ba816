import { ConnectorError } from '../../errors/connector-error.js';
import { shownUrl } from './addresses.js';
import type { Proxy } from './proxy-choice.js';
import type { HttpReplyHead } from './reply-head.js';
import type { Route } from './route.js';

/** `lead` says what was seen. */
export function loginPageError(
  status: number | undefined,
  lead = 'The server sent a login page in place of a reply.',
): ConnectorError {
  const advice =
    'Use an address that takes a Basic login or a token; on Windchill with form login, that is ' +
    '/Windchill/protocolAuth/servlet/RPC.';
  return new ConnectorError('LOGIN_PAGE', `${lead} ${advice}`, { status });
}

/** The schemes of a WWW-Authenticate or Proxy-Authenticate header that a user might care about, in lower case. */
function schemesOf(challenge: string | string[] | undefined): string[] {
  const unquoted = String(challenge ?? '').replace(/"[^"]*"/g, '');
  const found = unquoted.matchAll(/(?:^|,)\s*(basic|bearer|digest|ntlm|negotiate|kerberos)(?=$|[\s,])/gi);
  return [...new Set([...found].map(([, scheme = '']) => scheme.toLowerCase()))];
}

function unsupported(schemes: readonly string[], usable: readonly string[]): string | undefined {
  if (schemes.length === 0 || schemes.some((scheme) => usable.includes(scheme))) return undefined;
  const names = schemes.map((name) => (name === 'ntlm' ? 'NTLM' : name.charAt(0).toUpperCase() + name.slice(1)));
  return `asks for ${names.join(' or ')} authentication, which this client does not support`;
}

/** `sent` is the Authorization header of the request; only its scheme is used. */
function unauthorizedError(
  peer: string,
  challenge: string | string[] | undefined,
  sent: string | undefined,
): ConnectorError {
  const schemes = schemesOf(challenge);
  const foreign = unsupported(schemes, ['basic', 'bearer']);
  const sentBasic = /^basic /i.test(sent ?? '');
  let reason = 'refused the token or other Authorization header';
  if (foreign) reason = `${foreign}. Use an address that takes a Basic login, a token or a client certificate`;
  else if (schemes.includes('bearer') && !schemes.includes('basic') && (sentBasic || sent === undefined)) {
    reason = 'needs a bearer token. Set http.bearerToken';
  } else if (sent === undefined) reason = 'needs a login. Give a user name and password';
  else if (sentBasic) reason = 'refused the user name or password';
  return new ConnectorError('AUTHENTICATION_FAILED', `HTTP 401: ${peer} ${reason}.`, { status: 401 });
}

/** A proxy's answer to CONNECT, or its 407 to a plain request. */
export function proxyRefusal(
  proxy: Proxy | undefined,
  destination: string,
  status: number,
  challenge: string | string[] | undefined,
): ConnectorError {
  let reason = status >= 500 ? `cannot reach ${destination}` : `does not allow a connection to ${destination}`;
  // Some proxies, tinyproxy among them, answer a wrong password with 401.
  if (status === 407 || status === 401) {
    const login = proxy?.authorization ? 'refused the login. Check' : 'needs a login. Set';
    reason = unsupported(schemesOf(challenge), ['basic']) ?? `${login} proxy.user and proxy.password`;
  }
  const name = proxy ? `the proxy ${proxy.url.origin}` : 'a proxy on the way';
  return new ConnectorError('PROXY_FAILED', `HTTP ${status}: ${name} ${reason}.`, { status });
}

/** The error for a 401 or a 407. */
export function loginRefusal({ url, dialer }: Route, head: HttpReplyHead, sent: string | undefined): ConnectorError {
  const { via, 'www-authenticate': challenge, 'proxy-authenticate': proxyChallenge } = head.headers();
  // What a proxy passes on carries Via.
  const isFromProxy = dialer.forwardingProxy && via === undefined && /proxy/i.test(String(challenge));
  if (head.status === 407 || isFromProxy) return proxyRefusal(dialer.proxy, url.host, head.status, proxyChallenge);
  return unauthorizedError(shownUrl(url), challenge, sent);
}
