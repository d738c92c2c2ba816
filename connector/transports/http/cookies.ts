import type { CookieJar } from 'tough-cookie';

/** One handle's cookies. The library loads when the first one arrives. */
export class Cookies {
  /** Present while cookies are still being stored. */
  pending: Promise<void> | undefined;
  #jar: CookieJar | undefined;
  /** Looking cookies up costs as much as the rest of a small call. */
  #headers = new WeakMap<URL, { value: string; until: number }>();

  store(setCookies: readonly string[], url: URL): void {
    const put = (jar: CookieJar): void => {
      for (const line of setCookies) {
        const cookie = jar.setCookieSync(line, url.href, { ignoreError: true });
        // The library would count Max-Age from the last use; RFC 6265, 5.2.2 counts from now.
        if (cookie?.maxAge != null) Object.assign(cookie, { expires: cookie.expiryDate() ?? null, maxAge: null });
      }
      this.#headers = new WeakMap();
    };
    if (this.#jar && !this.pending) return put(this.#jar);
    const pending: Promise<void> = Promise.all([import('tough-cookie'), this.pending]).then(([{ CookieJar }]) => {
      if (this.pending === pending) this.pending = undefined;
      put((this.#jar ??= new CookieJar()));
    });
    // The next call reports a failure.
    pending.catch(() => {});
    this.pending = pending;
  }

  /** The Cookie header for a URL; empty where there is none. */
  header(url: URL): string {
    const known = this.#headers.get(url);
    if (known && known.until > Date.now()) return known.value;
    const cookies = this.#jar?.getCookiesSync(url.href, { sort: true }) ?? [];
    const value = cookies.map((cookie) => cookie.cookieString()).join('; ');
    const until = cookies.reduce((soonest, cookie) => Math.min(soonest, cookie.expiryTime() ?? Infinity), Infinity);
    this.#headers.set(url, { value, until });
    return value;
  }
}
