import type { Attachment } from '../connector/attachments/attachment.js';
import type { CallOptions } from '../connector/connection/call-options.js';
import type { MethodName } from '../connector/connection/dao.js';
import type { SERVED } from '../connector/description/served.js';
import type { XmlElement } from '../connector/xml/xml-element.js';
import type { ServerCall } from '../server/soap/contract.js';

/** What a handler gets after the operation's arguments, where the DAO's method has its call options. */
export interface HandlerContext<RequestHeaders = object, ReplyHeaders = object> {
  /** The user who logged in; where nothing checks logins, the name that the caller gave. */
  readonly user: string | undefined;
  /** A BCP 47 tag, such as `en-US`. */
  readonly locale: string | undefined;
  /** Aborts when the caller goes away. */
  readonly signal: AbortSignal;
  /** The declared SOAP headers, decoded. */
  readonly headers: Partial<RequestHeaders>;
  /** All SOAP headers. */
  readonly xmlHeaders: readonly XmlElement[];
  /** With names in lower case. */
  readonly httpHeaders: Readonly<Record<string, string | string[] | undefined>>;
  /** On an Info*Engine class, the parameters that the operation does not declare. */
  readonly params: ReadonlyMap<string, readonly unknown[]>;
  /** MIME parts that no argument holds. Like those that one does, they last until the reply is sent. */
  readonly attachments: readonly Attachment[];
  /** Set these to send them with the result or fault. */
  readonly reply: {
    headers?: Partial<ReplyHeaders>;
    xmlHeaders?: readonly (XmlElement | string)[];
    attachments?: readonly Attachment[];
  };
}

type ContextFor<Options> =
  Options extends CallOptions<infer Request, infer Reply> ? HandlerContext<Request, Reply> : never;

type HandlerFor<Method> = Method extends (...args: infer Args) => Promise<infer Result>
  ? Required<Args> extends [...infer Parameters, infer Options]
    ? (...args: [...Parameters, context: ContextFor<Options>]) => Result | PromiseLike<Result>
    : never
  : never;

/** The methods whose types differ for a handler. */
type ServedOf<Instance> = Instance extends { readonly [SERVED]: infer Served } ? Served : unknown;

/**
 * For each of a DAO's methods, a function that takes its arguments as they are read, and returns its result as it may be
 * sent. A method with none gives a fault.
 */
export type Handlers<Instance> = {
  readonly [Name in MethodName<Instance>]?: HandlerFor<
    Name extends keyof ServedOf<Instance> ? ServedOf<Instance>[Name] : Instance[Name]
  >;
};

export function contextOf(call: ServerCall): HandlerContext {
  const { request, headers, xmlHeaders, undeclared: params, attachments, reply } = call;
  const { caller } = request;
  return {
    user: call.user ?? caller.claimedUser,
    locale: caller.locale,
    get signal() {
      return caller.signal;
    },
    headers,
    xmlHeaders,
    httpHeaders: caller.headers,
    params,
    attachments,
    reply,
  };
}
