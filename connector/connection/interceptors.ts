import { tracingChannel } from 'node:diagnostics_channel';
import type { AnyCallOptions } from './call-options.js';

/** A call as an interceptor sees it. */
export interface CallRequest {
  /** The Info*Engine class or port type. */
  readonly className: string;
  /** The operation's name in the service. */
  readonly functionName: string;
  readonly userName: string | undefined;
  /** The method's arguments, without the call options. */
  readonly args: readonly unknown[];
  readonly options: AnyCallOptions;
}

/** Wraps a call. It may pass on other `args` or `options`, call `next` again, or not call it at all. */
export type Interceptor = (call: CallRequest, next: (call: CallRequest) => Promise<unknown>) => Promise<unknown>;

/** What the tracing channel `ie-connector.call` publishes. Arguments and credentials are not in it. */
export interface CallTrace {
  readonly className: string;
  readonly functionName: string;
  /** A `start` subscriber may add headers, such as `traceparent`. */
  readonly httpHeaders: Record<string, string>;
  readonly result?: unknown;
  readonly error?: unknown;
}

const channel = tracingChannel<unknown, CallTrace>('ie-connector.call');

export function isTraced(): boolean {
  const { start, end, asyncStart, asyncEnd, error } = channel;
  return (
    start.hasSubscribers ||
    end.hasSubscribers ||
    asyncStart.hasSubscribers ||
    asyncEnd.hasSubscribers ||
    error.hasSubscribers
  );
}

const tracing: Interceptor = async (call, next) => {
  const trace = { className: call.className, functionName: call.functionName, httpHeaders: {} };
  const traced = (): Promise<unknown> => {
    const httpHeaders = { ...trace.httpHeaders, ...call.options.httpHeaders };
    return next(Object.keys(httpHeaders).length === 0 ? call : { ...call, options: { ...call.options, httpHeaders } });
  };
  return channel.tracePromise(traced, trace);
};

export function intercept(
  interceptors: readonly Interceptor[] | undefined,
  call: CallRequest,
  send: (call: CallRequest) => Promise<unknown>,
): Promise<unknown> {
  const chain = [...(interceptors ?? []), ...(isTraced() ? [tracing] : [])];
  const outermost = chain.reduceRight<typeof send>((next, each) => async (request) => each(request, next), send);
  return outermost(call);
}
