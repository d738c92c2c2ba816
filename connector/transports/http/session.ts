import type { HttpSettings } from '../../configuration/keys/http-keys.js';
import { ConnectorError } from '../../errors/connector-error.js';
import type { CallTarget, Identity } from '../transport.js';
import type { Cookies } from './cookies.js';
import { basicAuthorization } from './http-url.js';
import { checkHeaders, languageTag, quotedAction, type HeaderMap } from './request-headers.js';
import type { Route } from './route.js';

/** JAX-WS answers in MTOM only where Accept lists XOP. */
const ACCEPT = 'text/xml, application/soap+xml, multipart/related, application/xop+xml, */*';

/** What a request's headers depend on, beside its handle and route. */
export interface HeaderSources {
  readonly target: CallTarget | undefined;
  readonly httpHeaders: Readonly<Record<string, string>> | undefined;
}

/** What the transport keeps for one handle. */
export class Session {
  /** The endpoint that answered last. */
  endpoint: Route | undefined;
  cookies: Cookies | undefined;
  readonly #identity: Identity;
  readonly #settings: HttpSettings;
  readonly #configured: HeaderMap;
  readonly #prepared = new WeakMap<Route, { contentType: string | undefined; cookie: string; list: string[] }>();

  constructor(identity: Identity, settings: HttpSettings, configured: HeaderMap) {
    this.#identity = identity;
    this.#settings = settings;
    this.#configured = configured;
  }

  /** Names and values in turn. The list may be shared with other calls, so it must not be changed. */
  headers(route: Route, sources: HeaderSources, contentType: string | undefined, token: string | undefined): string[] {
    const cookie = this.cookies?.header(route.url) ?? '';
    const reusable = token === undefined && sources.httpHeaders === undefined;
    const prepared = reusable ? this.#prepared.get(route) : undefined;
    if (prepared && prepared.contentType === contentType && prepared.cookie === cookie) return prepared.list;

    const headers = this.#plainHeaders(route, sources.target, contentType);
    if (route.trusted) this.#addCredentials(headers, route, sources, token);
    if (cookie) headers.set('cookie', headers.has('cookie') ? `${headers.get('cookie')}; ${cookie}` : cookie);
    const list: string[] = [];
    for (const [name, value] of headers) list.push(spelled(name), value);
    if (reusable) this.#prepared.set(route, { contentType, cookie, list });
    return list;
  }

  async token(): Promise<string | undefined> {
    const source = this.#settings['http.bearerToken'];
    if (!source) return undefined;
    let token: unknown;
    try {
      token = await source({ userName: this.#identity.userName });
    } catch (cause) {
      throw new ConnectorError('AUTHENTICATION_FAILED', 'The function in http.bearerToken failed.', { cause });
    }
    if (typeof token === 'string' && /^[\x21-\x7e]+$/.test(token.trim())) return token.trim();
    throw new ConnectorError('AUTHENTICATION_FAILED', 'http.bearerToken must give the token alone, as text in ASCII.');
  }

  #plainHeaders(route: Route, target: CallTarget | undefined, contentType: string | undefined): HeaderMap {
    const { locale } = this.#identity;
    const proxyLogin = route.dialer.forwardingProxy?.authorization;
    const headers: HeaderMap = new Map();
    headers.set('user-agent', 'ie-connector').set('accept', ACCEPT);
    if (contentType !== undefined) headers.set('content-type', contentType);
    if (target?.soapVersion === '1.1') headers.set('soapaction', quotedAction(target.action));
    if (this.#settings['http.compressReplies']) headers.set('accept-encoding', 'gzip');
    if (locale) headers.set('accept-language', languageTag(locale));
    if (proxyLogin) headers.set('proxy-authorization', proxyLogin);
    return headers;
  }

  /** Each source overrides those before it. */
  #addCredentials(
    headers: HeaderMap,
    route: Route,
    { target, httpHeaders }: HeaderSources,
    token: string | undefined,
  ): void {
    const { userName, password, locale } = this.#identity;
    const isInEnvelope = target !== undefined && this.#settings.usernameToken !== undefined;
    if (route.authorization) headers.set('authorization', route.authorization);
    for (const [name, value] of this.#configured) if (!locale || name !== 'accept-language') headers.set(name, value);
    if (token !== undefined) headers.set('authorization', `Bearer ${token}`);
    else if (userName && !isInEnvelope) headers.set('authorization', basicAuthorization(userName, password));
    if (httpHeaders === undefined) return;
    for (const [name, value] of checkHeaders(httpHeaders, 'httpHeaders', 'INVALID_ARGUMENT')) headers.set(name, value);
  }
}

const USUAL_SPELLING = new Map(
  ['SOAPAction', 'Content-Type', 'Authorization', 'Cookie'].map((name) => [name.toLowerCase(), name]),
);

/** Case should not matter, but some old SOAP stacks look for these as they are usually written. */
function spelled(name: string): string {
  return USUAL_SPELLING.get(name) ?? name;
}
