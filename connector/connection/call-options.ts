import type { Attachment } from '../attachments/attachment.js';
import { isRecord } from '../codec/problems.js';
import { ownValue } from '../description/names.js';
import { ConnectorError } from '../errors/connector-error.js';
import { suggestName } from '../text/nearest-name.js';
import type { Progress } from '../transports/transport.js';
import type { XmlElement } from '../xml/xml-element.js';

/** The headers of an operation that declares none. */
export type NoHeaders = Record<string, never>;

/** What came with a reply, beside its result. */
export interface ReplyInfo<Headers = NoHeaders> {
  /** The HTTP status; absent on a queue. */
  readonly status: number | undefined;
  /** HTTP headers with names in lower case, or a queue message's properties. */
  readonly httpHeaders: Readonly<Record<string, string | string[] | undefined>>;
  /** The declared SOAP headers, decoded. */
  readonly headers: Partial<Headers>;
  /** All SOAP headers. */
  readonly xmlHeaders: readonly XmlElement[];
  /** MIME parts that the result does not hold. */
  readonly attachments: readonly Attachment[];
}

/** The last argument of every call. */
export interface CallOptions<RequestHeaders = NoHeaders, ReplyHeaders = NoHeaders> {
  readonly signal?: AbortSignal | undefined;
  /** A deadline for the whole call. Default: none, though a call that makes no progress times out. */
  readonly timeoutMs?: number | undefined;
  /** The call may be sent again although it may have been carried out. Default: false. */
  readonly idempotent?: boolean | undefined;
  /** Declared SOAP headers. They override those set on the handle. */
  readonly headers?: RequestHeaders | undefined;
  /** SOAP headers that the WSDL does not declare. */
  readonly xmlHeaders?: readonly (XmlElement | string)[] | undefined;
  /** Undeclared reply headers, as `{namespace}local`, that the caller deals with and so may be `mustUnderstand`. */
  readonly understoodHeaders?: readonly string[] | undefined;
  readonly httpHeaders?: Readonly<Record<string, string>> | undefined;
  /** MIME parts that the WSDL does not declare. */
  readonly attachments?: readonly Attachment[] | undefined;
  readonly onProgress?: ((progress: Progress) => void) | undefined;
  /** Called with this call's reply or fault, before its promise settles. */
  readonly onReply?: ((reply: ReplyInfo<ReplyHeaders>) => void) | undefined;
}

/** The last argument of a call to an Info*Engine task. */
export interface InfoEngineCallOptions extends CallOptions {
  /** Parameters that the task takes and does not declare. */
  readonly params?: Readonly<Record<string, string | readonly string[] | undefined>> | undefined;
}

/** The options of any call. */
export type AnyCallOptions = CallOptions<object, never> & Pick<InfoEngineCallOptions, 'params'>;

/** Node's timers wait no longer. */
const LONGEST_TIMEOUT_MS = 2 ** 31 - 1;

const isText = (value: unknown): boolean => typeof value === 'string';
const isFunction = (value: unknown): boolean => typeof value === 'function';
const isTexts = (value: unknown): boolean => Array.isArray(value) && value.every(isText);

const RULES: Readonly<Record<keyof AnyCallOptions, readonly [string, (value: unknown) => boolean]>> = {
  signal: ['an AbortSignal', (value) => isFunction((value as Partial<AbortSignal> | null)?.addEventListener)],
  timeoutMs: [
    `a number above 0 and at most ${LONGEST_TIMEOUT_MS}`,
    (value) => typeof value === 'number' && value > 0 && value <= LONGEST_TIMEOUT_MS,
  ],
  idempotent: ['true or false', (value) => typeof value === 'boolean'],
  headers: ['an object', isRecord],
  xmlHeaders: ['an array', Array.isArray],
  understoodHeaders: ['an array of strings', isTexts],
  httpHeaders: ['an object of strings', (value) => isRecord(value) && Object.values(value).every(isText)],
  attachments: ['an array', Array.isArray],
  onProgress: ['a function', isFunction],
  onReply: ['a function', isFunction],
  params: [
    'an object of strings or arrays of strings',
    (value) =>
      isRecord(value) && Object.values(value).every((each) => each === undefined || isText(each) || isTexts(each)),
  ],
};

/** `allowed` names the options that this kind of call takes. */
export function checkCallOptions(options: unknown, caller: string, allowed: (name: string) => boolean): void {
  const fail = (problem: string): never => {
    throw new ConnectorError('INVALID_ARGUMENT', `${caller}: ${problem}`);
  };
  if (!isRecord(options))
    return fail('there is an argument too many. What follows the parameters must be call options.');
  for (const [name, value] of Object.entries(options)) {
    const rule = allowed(name) ? ownValue(RULES, name) : undefined;
    if (!rule) fail(`"${name}" is not a call option here.${suggestName(name, Object.keys(RULES).filter(allowed))}`);
    else if (value !== undefined && !rule[1](value)) fail(`the call option ${name} must be ${rule[0]}.`);
  }
}
