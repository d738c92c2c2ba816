import type { Attachment } from '../../connector/attachments/attachment.js';
import type { ServiceDescriptor } from '../../connector/description/descriptor.js';
import type { WireMessage } from '../../connector/transports/transport.js';
import type { XmlElement } from '../../connector/xml/xml-element.js';

/** Who sent a request, as far as its transport can tell. */
export interface Caller {
  readonly transport: 'http' | 'queue' | 'memory';
  /** The user who logged in. */
  readonly user: string | undefined;
  /** A name that the request gives with no proof: a Basic login that nothing checks, or `com_infoengine_user`. */
  readonly claimedUser: string | undefined;
  /** A BCP 47 tag, such as `en-US`. */
  readonly locale: string | undefined;
  /** Aborts when the caller goes away. It may be made on first use, so read it only when it is needed. */
  readonly signal: AbortSignal;
  /** The broker has delivered this request before. */
  readonly redelivered: boolean;
  /** HTTP headers with names in lower case, or a queue message's properties. */
  readonly headers: Readonly<Record<string, string | string[] | undefined>>;
}

/** A SOAP request from any transport. */
export interface SoapRequest {
  readonly caller: Caller;
  readonly contentType: string | undefined;
  /** SOAPAction, or the `action` of a SOAP 1.2 content type, without quotes. */
  readonly action: string | undefined;
  /** The URL's query. A queue gives its class and method properties as `CLASS` and `METHOD`. */
  readonly query: URLSearchParams | undefined;
  /** Already decompressed. A stream is left open where reading stops early, so that a fault can still be sent. */
  readonly body: Uint8Array | AsyncIterable<Uint8Array>;
}

export interface SoapReply {
  /** The HTTP status that goes with it. */
  readonly status: number;
  /** Absent for a one-way operation. */
  readonly message: WireMessage | undefined;
  /** `class!method`, once the request was routed. */
  readonly operation: string | undefined;
  /** The user that the call ran as. */
  readonly user: string | undefined;
  /** What was thrown, where the reply is a fault. It is for the server's log. */
  readonly error: unknown;
  /** Frees the request's attachments and those of the reply. Call it once the reply is sent or given up. */
  release(): void;
}

/** Answers SOAP requests. It never throws or rejects: every failure becomes a fault. */
export type SoapEndpoint = (request: SoapRequest) => SoapReply | Promise<SoapReply>;

/** A decoded request, as its handler gets it. */
export interface ServerCall {
  readonly request: SoapRequest;
  /** `authUser` of a verified request, else the user who logged in. */
  readonly user: string | undefined;
  /** The arguments of the DAO's method, without call options. */
  readonly args: readonly unknown[];
  /** On an Info*Engine class: parameters that the operation does not declare. Untyped ones are strings. */
  readonly undeclared: ReadonlyMap<string, readonly unknown[]>;
  /** Declared headers, decoded, by name. */
  readonly headers: Readonly<Record<string, unknown>>;
  /** All headers, as XML. */
  readonly xmlHeaders: readonly XmlElement[];
  /** MIME parts that no parameter refers to. */
  readonly attachments: readonly Attachment[];
  /** What the handler adds to its result. */
  readonly reply: {
    headers?: Readonly<Record<string, unknown>>;
    xmlHeaders?: readonly (XmlElement | string)[];
    attachments?: readonly Attachment[];
  };
}

export interface Route {
  /** Compiled once for each object, so keep it. */
  readonly service: ServiceDescriptor;
  /** A key of `service.operations`. */
  readonly method: string;
  /**
   * Returns what the DAO's method returns, or a promise of it. A `SoapFault` that it throws is sent as it is. Any other
   * error becomes a Server fault with its message, less file paths.
   */
  invoke(call: ServerCall): unknown;
}

/** Picks the operation once the Body's first element is known. It throws a `SoapFault` where there is none. */
export type Router = (request: SoapRequest, element: { namespace: string; name: string } | undefined) => Route;
