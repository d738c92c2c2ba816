import { ConnectorError, messageOf } from '../../connector/errors/connector-error.js';
import type {
  Exchange,
  PoolStatistics,
  Progress,
  ReplyReceiver,
  Transport,
  WireMessage,
  WireRequest,
} from '../../connector/transports/transport.js';
import type { SoapEndpoint, SoapRequest } from './contract.js';

const SLICE_BYTES = 64 * 1024;

async function* chunksOf(
  { body }: WireMessage,
  direction: Progress['direction'],
  { onProgress }: WireRequest,
  signal: AbortSignal,
): AsyncGenerator<Uint8Array> {
  const total = typeof body === 'string' ? Buffer.byteLength(body) : body.length;
  let bytes = 0;
  for await (const chunk of typeof body === 'string' ? [Buffer.from(body)] : body.open()) {
    for (let at = 0; at < chunk.length; at += SLICE_BYTES) {
      signal.throwIfAborted();
      const slice = chunk.subarray(at, at + SLICE_BYTES);
      // Counted first, since a slice may be emptied once it is passed on.
      bytes += slice.length;
      yield slice;
      onProgress?.({ direction, bytes, total });
    }
  }
}

function soapRequestOf(request: WireRequest, signal: AbortSignal): SoapRequest {
  const { identity, message, target, httpHeaders = {} } = request;
  const headers = Object.fromEntries(Object.entries(httpHeaders).map(([name, value]) => [name.toLowerCase(), value]));
  const locale = identity.locale?.replaceAll('_', '-');
  return {
    caller: {
      transport: 'memory',
      user: undefined,
      claimedUser: identity.userName,
      locale,
      signal,
      redelivered: false,
      headers,
    },
    contentType: message.contentType,
    action: target.action,
    query: undefined,
    body: chunksOf(message, 'upload', request, signal),
  };
}

/** Hands each message's bytes to an endpoint in this process, so that all but the network is real. */
export class MemoryTransport implements Transport {
  readonly #endpoint: SoapEndpoint;
  #active = 0;

  constructor(endpoint: SoapEndpoint) {
    this.#endpoint = endpoint;
  }

  send(request: WireRequest, receiver: ReplyReceiver): Exchange {
    const leaving = new AbortController();
    const { signal } = leaving;
    let resume = (): void => {};
    const exchange = async (): Promise<void> => {
      const reply = await this.#endpoint(soapRequestOf(request, signal));
      try {
        signal.throwIfAborted();
        receiver.start({ status: reply.status, contentType: reply.message?.contentType, headers: () => ({}) });
        for await (const chunk of reply.message ? chunksOf(reply.message, 'download', request, signal) : []) {
          if (!receiver.data(chunk) && !signal.aborted) await new Promise<void>((resolve) => (resume = resolve));
        }
        signal.throwIfAborted();
        receiver.end();
      } finally {
        reply.release();
      }
    };
    this.#active++;
    Promise.resolve()
      .then(exchange)
      .finally(() => this.#active--)
      .catch((cause: unknown) => {
        if (signal.aborted) return;
        receiver.fail(new ConnectorError('CONNECTION_LOST', messageOf(cause), { cause, outcome: 'unknown' }));
      });
    return {
      resume: () => resume(),
      abort() {
        leaving.abort();
        resume();
        return 'unknown';
      },
    };
  }

  statistics(): PoolStatistics {
    return { connections: 0, active: this.#active, waiting: 0 };
  }

  close(): Promise<void> {
    return Promise.resolve();
  }
}
