import { abortedError, watchCancellation } from '../../connection/cancellation.js';
import { ConnectorError } from '../../errors/connector-error.js';
import type { ReplyHead } from '../transport.js';
import { shownUrl } from './addresses.js';
import type { OutgoingRequest } from './attempt.js';
import type { HttpTransport } from './http-transport.js';

export interface WholeReply {
  readonly head: ReplyHead;
  /** Where it came from, after redirects and without a login. */
  readonly url: URL;
  readonly body: Buffer;
}

export interface Bounds {
  /** `limits.messageBytes`. */
  readonly limit: number;
  readonly signal: AbortSignal | undefined;
  readonly timeoutMs?: number | undefined;
}

/** Sends a request that is not SOAP, and holds its reply in memory. */
export function wholeReply(
  transport: HttpTransport,
  request: Omit<OutgoingRequest, 'target' | 'renew' | 'deadline'>,
  { limit, signal, timeoutMs }: Bounds,
): Promise<WholeReply> {
  let unwatch: (() => void) | undefined;
  return new Promise<WholeReply>((resolve, reject) => {
    if (signal?.aborted) throw abortedError(signal, 'not-sent');
    const deadline = timeoutMs === undefined ? undefined : Date.now() + timeoutMs;
    const chunks: Uint8Array[] = [];
    let size = 0;
    let head: ReplyHead;
    const call = transport.send(
      { ...request, target: undefined, renew: undefined, deadline },
      {
        start: (given) => (head = given),
        data(chunk) {
          if ((size += chunk.length) <= limit) return chunks.push(chunk) > 0;
          call.abort();
          const message = `${shownUrl(call.url)} gives more than ${limit} bytes. Raise limits.messageBytes to allow it.`;
          reject(new ConnectorError('LIMIT_EXCEEDED', message));
          return false;
        },
        end: () => resolve({ head, url: call.url, body: Buffer.concat(chunks) }),
        fail: reject,
      },
    );
    unwatch = watchCancellation({ cancel: (error) => reject(error(call.abort())) }, signal, timeoutMs);
  }).finally(() => unwatch?.());
}
