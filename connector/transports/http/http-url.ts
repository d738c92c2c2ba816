import { unescape } from 'node:querystring';
import { ConnectorError, type ErrorCode } from '../../errors/connector-error.js';

/** `subject` names the URL in the error, which does not quote it: a broken URL's password cannot be told from the rest. */
export function parseHttpUrl(text: string | URL, subject: string, code: ErrorCode = 'INVALID_CONFIGURATION'): URL {
  const url = URL.canParse(String(text)) ? new URL(text) : undefined;
  // In http://user:12/3@host the parser takes "user:12" for the host, and in http://user:p@ss/word@host it takes "ss".
  const hidesLogin = /^[^/]*\/\/[^/?#@[]*:(\d*|[^/?#]*@[^/?#]*)[/?#][^/?=]*@/.test(String(text));
  if (url && /^https?:$/.test(url.protocol) && !hidesLogin) return url;
  const hint = String(text).includes('@') ? ' In a password, write / ? and # as %2F, %3F and %23.' : '';
  throw new ConnectorError(code, `${subject} must be a valid URL that starts with http:// or https://.${hint}`);
}

/** RFC 7617, in UTF-8. */
export function basicAuthorization(user: string, password = ''): string {
  if (user.includes(':')) {
    throw new ConnectorError('INVALID_ARGUMENT', 'A user name cannot hold a colon in an HTTP Basic login.');
  }
  return `Basic ${Buffer.from(`${user}:${password}`).toString('base64')}`;
}

/** The login in a URL, as an Authorization header. */
export function authorizationIn({ username, password }: URL): string | undefined {
  return username || password ? basicAuthorization(unescape(username), unescape(password)) : undefined;
}

/** Adds the keys that the URL lacks, and leaves its own query as it is written. */
export function withQuery(url: URL, query: Readonly<Record<string, string>> = {}): URL {
  const added = Object.entries(query)
    .filter(([name]) => !url.searchParams.has(name))
    .map((pair) => pair.map((part) => encodeURIComponent(part)).join('='));
  const result = new URL(url);
  result.search = [url.search.slice(1), ...added].filter(Boolean).join('&');
  return result;
}
