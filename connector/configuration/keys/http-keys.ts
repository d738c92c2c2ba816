import { splitUrls } from '../../transports/recovery/failover.js';
import type { Identity } from '../../transports/transport.js';
import { file, flag, integer, secret, text, type Key, type ValuesOf } from '../key.js';

/** Gives the bearer token for a call. It is asked before each one, so it should keep a token while that is valid. */
export type TokenSource = (identity: Pick<Identity, 'userName'>) => string | Promise<string>;

type Address = string | URL;

const connectionUrl: Key<Address | readonly Address[], string | undefined> = {
  parse(input) {
    const addresses: readonly unknown[] = Array.isArray(input) ? input : [input];
    if (!addresses.every((each) => typeof each === 'string' || each instanceof URL))
      throw new Error('a URL or several');
    const list = addresses.join(' ').trim();
    if (/^["']|\s#/.test(list)) throw new Error('a URL or several');
    if (splitUrls(list).some((url) => URL.canParse(url) && new URL(url).hostname.includes('$'))) {
      throw new Error('a URL with no $ in its host. In a properties file, a macro is written $(name) or $ENV(NAME)');
    }
    return list || undefined;
  },
  default: undefined,
};

const headers: Key<Readonly<Record<string, string>>, Readonly<Record<string, string>> | undefined> = {
  parse(input) {
    const isRecord = typeof input === 'object' && Object.prototype.toString.call(input) === '[object Object]';
    if (!isRecord || !Object.values(input).every((value) => typeof value === 'string')) {
      throw new Error('an object of texts, or keys such as http.headers.X-Name');
    }
    return { ...input };
  },
  default: undefined,
  family: true,
};

/** The token behind each source that was made from text, so that it can be masked. */
export const fixedTokens = new WeakMap<TokenSource, string>();

const bearerToken: Key<TokenSource, TokenSource | undefined> = {
  parse(input) {
    if (typeof input === 'function') return input;
    if (typeof input !== 'string') throw new Error('a token, or a function that gives one');
    const source = (): string => input.trim();
    fixedTokens.set(source, input.trim());
    return source;
  },
  default: undefined,
  secret: true,
};

/** The files that make up one end of a TLS connection. */
export const tlsKeys = {
  /** PEM or DER certificates to trust, in place of Node's list. */
  'tls.ca': file(),
  /** Our own certificate and its chain, in PEM. */
  'tls.cert': file(),
  /** Its private key in PEM, unless `tls.cert` holds that too. */
  'tls.key': file(),
  /** Certificate and key in one PKCS12 file. */
  'tls.pfx': file(),
  /** Opens `tls.key` or `tls.pfx`. */
  'tls.passphrase': secret(),
};

/** How often a call that may be sent again is, and after how long. */
const retryKeys = {
  /** Further rounds over the endpoints after the first has failed. Default: 2. */
  'retry.count': integer(2),
  /** Milliseconds before the second round; it doubles for each further one, less jitter. Default: 100. */
  'retry.delay': integer(100, 1),
  /** The longest such delay. Default: 10 s. */
  'retry.maxDelay': integer(10_000, 1),
};

/** Times are in milliseconds. */
export const httpKeys = {
  /** The endpoint, or several in order of preference, with a space or comma between them. */
  ConnectionURL: connectionUrl,
  /** Connections that may be open at once, over all endpoints. Default: 16. */
  'pool.size': integer(16, 1),
  /** How long a call waits for a free connection. Default: 2 minutes. */
  'pool.wait': integer(120_000),
  /** How long an unused connection stays open, at most. Default: 4 s, under the 5 s of Apache's and Node's servers. */
  'pool.idleTimeout': integer(4000, 1),
  /** How long a call may go without a byte sent or received; 0 is for ever. Default: 2 minutes. */
  'http.timeout': integer(120_000),
  /** For opening a connection, with its proxy tunnel and TLS handshake. Default: 10 s. */
  'http.connectTimeout': integer(10_000, 1),
  /** Sent with every request. */
  'http.headers': headers,
  /** Sent in place of a Basic login. */
  'http.bearerToken': bearerToken,
  /** Each handle keeps the cookies that it is given. Default: true. */
  'http.cookies': flag(true),
  /** Send request bodies in gzip, which not every server reads. Default: false. */
  'http.compressRequests': flag(false),
  /** Ask for replies in gzip. Default: true. */
  'http.compressReplies': flag(true),
  /** The proxy, or `none`. Default: HTTPS_PROXY or HTTP_PROXY. */
  'proxy.url': text(undefined),
  'proxy.user': text(undefined),
  'proxy.password': secret(),
  /** Hosts to reach directly, written as in NO_PROXY. Default: NO_PROXY, unless `proxy.url` is set. */
  'proxy.bypass': text(undefined),
  ...tlsKeys,
  ...retryKeys,
};

export type HttpSettings = ValuesOf<typeof httpKeys> & { readonly usernameToken?: string | undefined };
export type TlsSettings = ValuesOf<typeof tlsKeys>;
export type RetrySettings = ValuesOf<typeof retryKeys>;
