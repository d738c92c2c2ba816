import {
  file,
  flag,
  integer,
  programmatic,
  text,
  type InputsOf,
  type Key,
  type ValuesOf,
} from '../../connector/configuration/key.js';
import { tlsKeys } from '../../connector/configuration/keys/http-keys.js';

/** Says whether a user's password is right. */
export type LoginCheck = (user: string, password: string) => boolean | Promise<boolean>;

const port: Key<number, number> = {
  parse(input) {
    const value = /^\s*\d{1,5}\s*$/.test(String(input)) ? Number(input) : Infinity;
    if (value > 65_535) throw new Error('a port from 0 to 65535');
    return value;
  },
  default: 8080,
};

const hostNames: Key<readonly string[], readonly string[]> = {
  parse(input) {
    const names = String(input)
      .toLowerCase()
      .split(/[\s,]+/)
      .filter(Boolean);
    if (!names.every((name) => /^[\w.-]+$/.test(name))) throw new Error('host names, with no scheme or port');
    return names;
  },
  default: [],
};

/** Times are in milliseconds. */
export const httpServerKeys = {
  /** 0 picks a free one. Default: 8080. */
  port,
  /** Default: 127.0.0.1. */
  host: text('127.0.0.1'),
  /** Names under which browsers may reach the server, beside localhost and IP addresses. */
  allowedHosts: hostNames,
  /** Listen beyond loopback although no login is set. Default: false. */
  allowAnonymous: flag(false),
  /** A file of `user:hash` lines. */
  'login.passwordFile': file(),
  /** The directory and the name to bind as, such as `ldaps://host/uid={user},ou=people,o=MyCompany`. */
  'login.ldapUrl': text(undefined),
  /** The authority of that directory's certificate. */
  'login.ldapCa': file(),
  'login.check': programmatic<LoginCheck>('a function', (input) => typeof input === 'function'),
  /** `tls.cert` or `tls.pfx` turns HTTPS on; `tls.ca` then demands a client certificate that it has signed. */
  ...tlsKeys,
  /** Send replies of 1 KiB or more in gzip to callers that accept it. Default: false. */
  'http.compressReplies': flag(false),
  /** How long closing waits for the requests under way. Default: 30 s. */
  drainTimeout: integer(30_000),
  /** Requests being answered at once. Default: 2,000. */
  'limits.concurrentRequests': integer(2000, 1),
  /** How long a caller may take over its headers, or keep the server waiting for bytes. Default: 60 s. */
  'limits.stallTimeout': integer(60_000, 1),
  /** A transfer that stays slower than this uses up `limits.stallTimeout` as well. Default: 100. */
  'limits.minBytesPerSecond': integer(100, 1),
};

export type HttpServerOptions = InputsOf<typeof httpServerKeys>;
export type HttpServerSettings = ValuesOf<typeof httpServerKeys>;
