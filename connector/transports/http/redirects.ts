import { ConnectorError } from '../../errors/connector-error.js';
import { shownUrl } from './addresses.js';
import { loginPageError } from './status-errors.js';

const MOST_REDIRECTS = 10;

/** Not cataloging, designOnline or blogInfo. */
const LOGIN_WORDS =
  /(log|sign)[-_]?[io]n(?!g|line|fo\b)|j_security_check|saml|oauth|openid|authori[sz]|authenticat|\b(sso|idp|adfs|cas|auth)\b/i;

function looksLikeLogin(url: URL): boolean {
  return LOGIN_WORDS.test(url.hostname + url.pathname) || url.searchParams.has('SAMLRequest');
}

export function isRedirect(status: number): boolean {
  return (status >= 301 && status <= 303) || status === 307 || status === 308;
}

export interface Redirect {
  readonly status: number;
  readonly location: string | undefined;
  readonly from: URL;
  readonly method: string;
  /** Redirects so far, this one included. */
  readonly count: number;
  /** The request's body can be sent again. */
  readonly repeatable: boolean;
}

/**
 * Where to send the same request next, or why not to. A POST stays within its origin, because its body may hold a
 * password and does hold the user's data.
 */
export function followRedirect({ status, location, from, method, count, repeatable }: Redirect): URL | ConnectorError {
  const lead = `HTTP ${status}: ${shownUrl(from)} redirects`;
  const refusal = (rest: string): ConnectorError => new ConnectorError('HTTP_STATUS', `${lead} ${rest}`, { status });
  const to = location && URL.canParse(location, from.href) ? new URL(location, from) : undefined;
  if (!to || !/^https?:$/.test(to.protocol)) return refusal('without naming an HTTP address.');
  const target = shownUrl(to);
  if (looksLikeLogin(to) && !looksLikeLogin(from))
    return loginPageError(status, `${lead} to the login page ${target}.`);
  if (count > MOST_REDIRECTS) return refusal(`to ${target}, after ${MOST_REDIRECTS} redirects already.`);
  if (from.protocol === 'https:' && to.protocol === 'http:') return refusal(`to ${target}, which is not secure.`);
  if (method === 'GET') return to;
  const remedy = 'If that is the service, put it in ConnectionURL.';
  if (status === 303) return refusal(`to ${target} for a GET, which a call never turns into. ${remedy}`);
  if (to.origin !== from.origin)
    return refusal(`to another origin, ${target}, where a call does not follow. ${remedy}`);
  return repeatable ? to : refusal(`to ${target}, but an attachment's stream cannot be sent twice. ${remedy}`);
}
