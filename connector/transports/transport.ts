import type { ConnectorError } from '../errors/connector-error.js';

/** A body too large to hold: MIME parts, or inline base64 from an attachment. */
export interface StreamedBody {
  /** In bytes, where it is known. */
  readonly length: number | undefined;
  /** `open` may be called again, for a resend. */
  readonly repeatable: boolean;
  open(): AsyncIterable<Uint8Array>;
}

/** A message ready for the wire. A string is sent as UTF-8. */
export interface WireMessage {
  readonly contentType: string;
  readonly body: string | StreamedBody;
}

/** Who is calling. There is one object for each handle, so a transport may key a handle's state on it. */
export interface Identity {
  readonly userName: string | undefined;
  readonly password: string | undefined;
  /** As the user gave it: `en_US` or `en-US`. */
  readonly locale: string | undefined;
  readonly authUser: string | undefined;
}

/** What stays the same for every call of one operation, so a transport may key prepared headers on it. */
export interface CallTarget {
  /** The Info*Engine class or port type. */
  readonly className: string;
  readonly functionName: string;
  readonly action: string;
  readonly soapVersion: '1.1' | '1.2';
  /** Keys to add to the URL where it lacks them. */
  readonly query: Readonly<Record<string, string>> | undefined;
  readonly oneWay: boolean;
}

export interface Progress {
  readonly direction: 'upload' | 'download';
  /** Bytes of the message body so far. */
  readonly bytes: number;
  readonly total: number | undefined;
}

export interface WireRequest {
  readonly target: CallTarget;
  readonly identity: Identity;
  readonly message: WireMessage;
  /** Present where a resend must not reuse `message`, because it is signed or holds a nonce. */
  readonly renew: (() => Promise<WireMessage>) | undefined;
  /** The call may be sent again although it may have arrived. */
  readonly idempotent: boolean;
  /** When the caller stops waiting, in milliseconds since 1970. */
  readonly deadline: number | undefined;
  readonly httpHeaders: Readonly<Record<string, string>> | undefined;
  readonly onProgress: ((progress: Progress) => void) | undefined;
}

export interface ReplyHead {
  /** The HTTP status; absent on a queue. */
  readonly status: number | undefined;
  readonly contentType: string | undefined;
  /** HTTP headers with names in lower case, or a queue message's properties. Built when asked for. */
  headers(): Readonly<Record<string, string | string[] | undefined>>;
}

/**
 * Takes a reply as it arrives: `start`, any number of `data`, then `end`; or `fail` at any point. These are callbacks,
 * not a stream, because a stream would cost more than the rest of a small call. None of them throws.
 */
export interface ReplyReceiver {
  start(head: ReplyHead): void;
  /** The bytes are already decompressed. `false` asks for no more until `Exchange.resume`. */
  data(chunk: Uint8Array): boolean;
  end(): void;
  fail(error: ConnectorError): void;
}

/** A call under way. */
export interface Exchange {
  resume(): void;
  /** Gives the call up and frees what it holds; the receiver hears nothing more. Says whether the request may have left. */
  abort(): 'not-sent' | 'unknown';
}

export interface PoolStatistics {
  /** Physical connections that are open. */
  readonly connections: number;
  /** Calls that are being sent or answered. */
  readonly active: number;
  /** Calls that wait for a connection. */
  readonly waiting: number;
}

/**
 * Carries messages. It owns connections, logins, redirects, compression, the time-out for lack of progress, progress
 * reports and resending. The caller owns signals, the overall deadline and the meaning of the reply's body.
 */
export interface Transport {
  /** Never throws, and never calls the receiver before it has returned. */
  send(request: WireRequest, receiver: ReplyReceiver): Exchange;
  statistics(): PoolStatistics;
  /** Fails the calls that wait with `CLOSED`, and resolves once every connection is closed. */
  close(): Promise<void>;
}
