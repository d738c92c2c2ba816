import type { AnyKey } from './key.js';

export const MASK = '****';

/** A URL's login. A password is not always percent-encoded, so it runs to the last `@` before the next URL. */
const LOGIN = /:\/\/((?:(?![,\s][\w+.-]+:\/\/).)*)@/gs;
/** What comes before an `@` that stands in a path or query. In `user:12/3@host`, `12/3` is a password. */
const HOST_AND_PATH = /^[\w.-]*(?:[/?]|:\d*[/?].*[/?=])[^@]*$/s;
/** `user:password@host`, as proxies are often written. */
const BARE_LOGIN = /^([^:/@]*):(?!\/\/).*@/s;
const SECRET_PARAMETER = /([?&;][\w.-]{0,60}?(?:password|passwd|pwd|secret|token|key|credentials?|signature)=)[^&;]*/gi;

/** Hides the passwords of any URLs in a text, and query values that are named like secrets. */
export function maskUrls(text: string): string {
  return text
    .replace(BARE_LOGIN, (login, user: string) => (login.includes('://') ? login : `${user}:${MASK}@`))
    .replace(LOGIN, (whole, login: string) =>
      HOST_AND_PATH.test(login) ? whole : `://${/^[^:]*:/.exec(login)?.[0] ?? ''}${MASK}@`,
    )
    .replace(SECRET_PARAMETER, `$1${MASK}`);
}

/** The query values in a URL that are named like secrets. */
export function secretParameters(url: string): string[] {
  return [...url.matchAll(SECRET_PARAMETER)].map(([whole, lead = '']) => whole.slice(lead.length));
}

function isPlainObject(value: unknown): value is object {
  if (typeof value !== 'object' || value === null) return false;
  return [Object.prototype, null].includes(Object.getPrototypeOf(value) as object | null);
}

/** A key's value fit for display: the same value where it holds no secret. All of an unknown key's value is hidden. */
export function maskKeyValue(key: AnyKey | undefined, value: unknown): unknown {
  if (value === undefined) return value;
  if (key === undefined || key.secret || key.family) {
    return isPlainObject(value) ? Object.fromEntries(Object.keys(value).map((name) => [name, MASK])) : MASK;
  }
  if (typeof value === 'string') return value.includes('PRIVATE KEY-----') ? MASK : maskUrls(value);
  if (value instanceof URL) return maskUrls(value.href);
  if (value instanceof Uint8Array) return MASK;
  if (Array.isArray(value)) return value.map((item) => maskKeyValue(key, item));
  if (!isPlainObject(value)) return value;
  return Object.fromEntries(Object.entries(value).map(([name, item]) => [name, maskKeyValue(key, item)]));
}
