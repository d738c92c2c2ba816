import { inspect } from 'node:util';
import { MASK } from '../configuration/masking.js';
import { ConnectorError } from '../errors/connector-error.js';
import { suggestName } from '../text/nearest-name.js';
import type { Identity } from '../transports/transport.js';

/** Who a handle calls as. */
export interface ConnectionSpec {
  readonly userName?: string | undefined;
  readonly password?: string | undefined;
  /** Such as `en_US` or `de-CH`. */
  readonly locale?: string | undefined;
  /** The user to act for. A server honours it only on a signed request. */
  readonly authUser?: string | undefined;
}

/** A `ConnectionSpec` that keeps its password out of logs. */
export class IeConnectionSpec implements ConnectionSpec {
  userName: string | undefined;
  locale: string | undefined;
  authUser: string | undefined;
  #password: string | undefined;

  constructor(spec: ConnectionSpec = {}) {
    checkSpec(spec);
    this.userName = spec.userName;
    this.locale = spec.locale;
    this.authUser = spec.authUser;
    this.#password = spec.password;
  }

  get password(): string | undefined {
    return this.#password;
  }

  set password(password: string | undefined) {
    this.#password = password;
  }

  setUserName(userName: string | undefined): void {
    this.userName = userName;
  }

  setPassword(password: string | undefined): void {
    this.#password = password;
  }

  setLocale(locale: string | undefined): void {
    this.locale = locale;
  }

  setAuthUser(authUser: string | undefined): void {
    this.authUser = authUser;
  }

  [inspect.custom](): object {
    const { userName, locale, authUser } = this;
    return { userName, password: this.#password === undefined ? undefined : MASK, locale, authUser };
  }
}

const FIELDS = ['userName', 'password', 'locale', 'authUser'] as const;

function checkSpec(spec: ConnectionSpec): void {
  const fail = (message: string): never => {
    throw new ConnectorError('INVALID_ARGUMENT', message);
  };
  if (typeof spec !== 'object' || spec === null) fail('A connection spec must be an object: { userName, password }.');
  const unknown = Object.keys(spec).find((key) => !(FIELDS as readonly string[]).includes(key));
  if (unknown !== undefined) fail(`A connection spec has no "${unknown}".${suggestName(unknown, FIELDS)}`);
  for (const field of FIELDS) {
    if (spec[field] !== undefined && typeof spec[field] !== 'string') fail(`The spec's ${field} must be a string.`);
  }
  if (spec.locale !== undefined && !/^[a-z]{2,8}([-_][a-z\d]{1,8})*$/i.test(spec.locale)) {
    fail(`The spec's locale must be like en_US or de-CH, not ${JSON.stringify(spec.locale)}.`);
  }
}

/** A copy, so that a later change to the spec leaves the handle as it is. */
export function identityOf(spec: ConnectionSpec = {}): Identity {
  return Object.freeze(new IeConnectionSpec(spec));
}
