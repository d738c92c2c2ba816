import type { IncomingHttpHeaders, ServerResponse } from 'node:http';
import { ConnectorError } from '../../connector/errors/connector-error.js';
import type { Caller } from '../soap/contract.js';
import { basicLogin } from './basic-login.js';

/** The most wanted language of an Accept-Language header. */
function preferredLanguage(header: string): string | undefined {
  let best: string | undefined;
  let bestWeight = 0;
  for (const range of header.split(',')) {
    const [, tag, weight = '1'] = /^([a-z]{1,8}(?:[-_][a-z\d]{1,8})*)(?:\s*;\s*q=([\d.]+))?$/i.exec(range.trim()) ?? [];
    if (tag !== undefined && Number(weight) > bestWeight) [best, bestWeight] = [tag, Number(weight)];
  }
  return best?.replaceAll('_', '-');
}

/** Most calls ask for none of this, so each part is worked out when it is read. */
export class HttpCaller implements Caller {
  readonly transport = 'http';
  readonly redelivered = false;
  user: string | undefined;
  readonly #response: ServerResponse;
  #signal: AbortSignal | undefined;

  constructor(response: ServerResponse) {
    this.#response = response;
  }

  get headers(): IncomingHttpHeaders {
    return this.#response.req.headers;
  }

  get claimedUser(): string | undefined {
    return this.user === undefined ? basicLogin(this.headers.authorization)?.user : undefined;
  }

  get locale(): string | undefined {
    const header = this.headers['accept-language'];
    return header === undefined ? undefined : preferredLanguage(header);
  }

  get signal(): AbortSignal {
    if (this.#signal) return this.#signal;
    const controller = new AbortController();
    const response = this.#response;
    const onClose = (): void => {
      if (!response.writableEnded) controller.abort(new ConnectorError('ABORTED', 'The caller has gone away.'));
    };
    if (response.destroyed) onClose();
    else response.once('close', onClose);
    return (this.#signal = controller.signal);
  }
}
