import type { CallTarget } from '../transport.js';
import type { Dialer } from './dialer.js';
import { withQuery } from './http-url.js';

/** A URL with all that sending to it needs, worked out once. */
export class Route {
  /** Without its login. */
  readonly url: URL;
  readonly dialer: Dialer;
  /** The request target: a path, or the whole URL for a proxy. */
  readonly path: string;
  /** Logins, tokens and the user's headers may go here. */
  readonly trusted: boolean;
  readonly #authorization: string | undefined;
  readonly #byTarget = new WeakMap<CallTarget, Route>();

  constructor(url: URL, dialer: Dialer, trusted: boolean, authorization: string | undefined) {
    this.url = new URL(url.origin + url.pathname + url.search);
    this.dialer = dialer;
    this.path = (dialer.forwardingProxy ? url.origin : '') + url.pathname + url.search;
    this.trusted = trusted;
    this.#authorization = authorization;
  }

  /** From the login in the URL. */
  get authorization(): string | undefined {
    return this.#authorization;
  }

  /** Another URL of the same origin. */
  at(url: URL): Route {
    return new Route(url, this.dialer, this.trusted, this.#authorization);
  }

  /** This endpoint's route for one operation. */
  for(target: CallTarget): Route {
    let route = this.#byTarget.get(target);
    if (!route) this.#byTarget.set(target, (route = this.at(withQuery(this.url, target.query))));
    return route;
  }
}
