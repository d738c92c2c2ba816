import type { HttpSettings } from '../../configuration/keys/http-keys.js';
import type { Limits } from '../../configuration/keys/limit-keys.js';
import type { Identity, ReplyHead, WireMessage } from '../transport.js';
import { endpointUrls, HttpTransport, type EndpointAddress } from './http-transport.js';
import { parseHttpUrl } from './http-url.js';
import { wholeReply } from './whole-reply.js';

export interface PlainRequestOptions {
  /** Makes the request a POST. */
  readonly message?: WireMessage | undefined;
  readonly headers?: Readonly<Record<string, string>> | undefined;
  readonly identity?: Partial<Identity> | undefined;
  /** The only origin that gets the identity and the settings' logins, headers and certificate. Default: the URL's. */
  readonly credentialOrigin?: string | undefined;
  readonly signal?: AbortSignal | undefined;
}

export interface PlainReply {
  readonly status: number;
  /** Where the reply came from, after redirects and without a login. */
  readonly url: string;
  readonly contentType: string | undefined;
  readonly headers: ReturnType<ReplyHead['headers']>;
  readonly body: Buffer;
}

/** A URL with no login of its own takes that of a `ConnectionURL` of the same origin. */
function addressOf(url: URL, settings: HttpSettings, credentialOrigin = url.origin): EndpointAddress {
  const trusted = url.origin === credentialOrigin;
  const endpoints = /^https?:/i.test(settings.ConnectionURL ?? '') ? endpointUrls(settings) : [];
  const { username, password } = (!url.username && endpoints.find((each) => each.origin === url.origin)) || url;
  return { url: Object.assign(url, { username, password }), trusted };
}

/**
 * One request that is not SOAP, with the proxy, TLS, logins and time-outs of a call. It rejects where a call would: on
 * 401, 407, a redirect that is not followed, and a failure of the network.
 */
export async function httpRequest(
  address: string | URL,
  settings: HttpSettings & Pick<Limits, 'limits.messageBytes'>,
  { message, headers, identity = {}, credentialOrigin, signal }: PlainRequestOptions = {},
): Promise<PlainReply> {
  const url = parseHttpUrl(address, 'The address', 'INVALID_ARGUMENT');
  const transport = new HttpTransport([addressOf(url, settings, credentialOrigin)], settings);
  const { userName, password, locale, authUser } = identity;
  try {
    const caller = { userName, password, locale, authUser };
    // A GET may run a task, so it is no safer to repeat than a POST.
    const request = { identity: caller, message, httpHeaders: headers, onProgress: undefined, idempotent: false };
    const { head, body, ...reply } = await wholeReply(transport, request, {
      limit: settings['limits.messageBytes'],
      signal,
    });
    return {
      status: head.status ?? 0,
      url: reply.url.href,
      contentType: head.contentType,
      headers: head.headers(),
      body,
    };
  } finally {
    await transport.close();
  }
}
