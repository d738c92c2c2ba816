import { isIPv6 } from 'node:net';
import { inspect } from 'node:util';
import { ConnectorError } from '../errors/connector-error.js';
import { parseDn } from './distinguished-name.js';

/** The parts of an LDAP URL, none of them percent-encoded. */
export interface LdapUrlParts {
  readonly scheme: 'ldap' | 'ldaps';
  /** The distinguished name that logs in. */
  readonly principal: string | undefined;
  readonly secret: string | undefined;
  /** An IPv6 address has no brackets here. Empty means the local machine. */
  readonly host: string;
  /** Default: 389, or 636 for `ldaps`. */
  readonly port: number;
  readonly dn: string;
  readonly attributes: readonly string[];
  readonly scope: 'base' | 'one' | 'sub' | undefined;
  readonly filter: string | undefined;
  /** Each as `type` or `type=value`, after a `!` if it is critical. */
  readonly extensions: readonly string[];
}

const DEFAULT_PORTS = { ldap: 389, ldaps: 636 };
const ENCODING_ADVICE = 'In a password, write / as %2F, ? as %3F and % as %25.';

/** No part of the URL is quoted: in a malformed one, any part may be the password. */
function invalid(problem: string): ConnectorError {
  return new ConnectorError('INVALID_CONFIGURATION', `The LDAP URL ${problem}`);
}

/** A `%` that starts no escape stands for itself. */
function decode(text: string): string {
  try {
    return text.replace(/(?:%[\da-f]{2})+/gi, decodeURIComponent);
  } catch {
    throw invalid(`holds a percent escape that is not UTF-8. ${ENCODING_ADVICE}`);
  }
}

function encode(text: string, kept: string): string {
  const escape = (character: string): string => Buffer.from(character).toString('hex').replace(/../g, '%$&');
  return text.replace(/[^\w.~!*'()-]/gu, (each) => (kept.includes(each) ? each : escape(each).toUpperCase()));
}

function splitList(text: string): string[] {
  return text === '' ? [] : text.split(',').map(decode);
}

function split(text: string): LdapUrlParts {
  const [, written, authority = '', path = ''] = /^(ldaps?):\/\/([^/]*)(?:\/(.*))?$/is.exec(text.trim()) ?? [];
  if (written === undefined) throw invalid('must start with ldap:// or ldaps://.');
  const scheme = written.toLowerCase() as LdapUrlParts['scheme'];
  const at = authority.lastIndexOf('@');
  const [, principal, secret] = at < 0 ? [] : (/^([^:]*)(?::(.*))?$/s.exec(authority.slice(0, at)) ?? []);
  const address = /^(?:\[([^\]]+)\]|([^:]*))(?::(\d*))?$/.exec(authority.slice(at + 1));
  if (!address) throw invalid(`has no valid host and port. ${ENCODING_ADVICE}`);
  const [dn = '', attributes = '', scope, filter, extensions = '', ...more] = path.split('?');
  if (more.length > 0) throw invalid('has more than four question marks. Write one inside a part as %3F.');
  return {
    scheme,
    principal: principal ? decode(principal) : undefined,
    secret: secret === undefined ? undefined : decode(secret),
    host: decode(address[1] ?? address[2] ?? ''),
    port: address[3] ? Number(address[3]) : DEFAULT_PORTS[scheme],
    dn: decode(dn),
    attributes: splitList(attributes),
    scope: scope ? (decode(scope).toLowerCase() as LdapUrlParts['scope']) : undefined,
    filter: filter ? decode(filter) : undefined,
    extensions: splitList(extensions),
  };
}

function check({ scheme, host, port, dn, scope, extensions }: LdapUrlParts): void {
  if (!Object.hasOwn(DEFAULT_PORTS, scheme)) throw invalid('must have the scheme ldap or ldaps.');
  if (!isIPv6(host) && !/^[\p{L}\p{N}._-]*$/u.test(host)) throw invalid(`has no valid host. ${ENCODING_ADVICE}`);
  if (!Number.isInteger(port) || port < 0 || port > 65535) throw invalid('must have a port from 0 to 65535.');
  if (!parseDn(dn)) throw invalid(`must have a distinguished name after the host, such as o=MyCompany.`);
  if (![undefined, 'base', 'one', 'sub'].includes(scope)) throw invalid('must have the scope base, one or sub.');
  if (!extensions.every((each) => /^!?[\w.-]+(=|$)/.test(each))) throw invalid('has an extension with no valid name.');
}

/** An LDAP URL (RFC 4516), which may hold `principal:secret@`. Only `toString()` and `secret` show the secret. */
export class LdapUrl implements LdapUrlParts {
  declare readonly scheme: LdapUrlParts['scheme'];
  declare readonly principal: string | undefined;
  declare readonly host: string;
  declare readonly port: number;
  declare readonly dn: string;
  declare readonly attributes: readonly string[];
  declare readonly scope: LdapUrlParts['scope'];
  declare readonly filter: string | undefined;
  declare readonly extensions: readonly string[];
  readonly #parts: LdapUrlParts;

  /** Parses a URL, or builds one from parts. */
  constructor(url: string | Partial<LdapUrlParts>) {
    const given = url instanceof LdapUrl ? url.#parts : url;
    this.#parts = typeof given === 'string' ? split(given) : { ...split(`${given.scheme ?? 'ldap'}://`), ...given };
    check(this.#parts);
    const { secret: _secret, ...shown } = this.#parts;
    Object.freeze(Object.assign(this, shown));
  }

  get secret(): string | undefined {
    return this.#parts.secret;
  }

  get isDefaultPort(): boolean {
    return this.port === DEFAULT_PORTS[this.scheme];
  }

  /** The server alone, such as `ldap://localhost/`. */
  get providerUrl(): string {
    const host = isIPv6(this.host) ? `[${encode(this.host, ':')}]` : encode(this.host, '');
    return `${this.scheme}://${host}${this.isDefaultPort ? '' : `:${this.port}`}/`;
  }

  /** A copy with some parts changed. A default port follows a change of scheme. */
  with(changes: Partial<LdapUrlParts>): LdapUrl {
    const port = this.isDefaultPort ? DEFAULT_PORTS[changes.scheme ?? this.scheme] : this.port;
    return new LdapUrl({ ...this.#parts, port, ...changes });
  }

  /** The URL without principal and secret. */
  toDisplayString(): string {
    const list = (items: readonly string[]): string => items.map((item) => encode(item, '=;')).join(',');
    const { dn, attributes, scope = '', filter = '', extensions } = this;
    const parts = [encode(dn, '=,+'), list(attributes), scope, encode(filter, '=,&:'), list(extensions)];
    return this.providerUrl + parts.join('?').replace(/\?+$/, '');
  }

  /** The whole URL, secret included. */
  toString(): string {
    const { principal, secret } = this;
    if (principal === undefined && secret === undefined) return this.toDisplayString();
    const login = encode(principal ?? '', '=,') + (secret === undefined ? '' : `:${encode(secret, '')}`);
    return this.toDisplayString().replace('://', () => `://${login}@`);
  }

  toJSON(): string {
    return this.toDisplayString();
  }

  [inspect.custom](): string {
    return `LdapUrl <${this.toDisplayString()}>`;
  }
}
