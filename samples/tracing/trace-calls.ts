import { tracingChannel } from 'node:diagnostics_channel';
import { context, propagation, SpanKind, SpanStatusCode, trace, type Span, type Tracer } from '@opentelemetry/api';
import { ConnectorError, type CallTrace } from 'ie-connector';

/** Makes an OpenTelemetry span of every call, and passes its context to the service. Returns the way to stop. */
export function traceCalls(tracer: Tracer): () => void {
  const channel = tracingChannel<unknown, CallTrace>('ie-connector.call');
  const spans = new WeakMap<CallTrace, Span>();
  const subscribers = {
    start(call: CallTrace): void {
      const attributes = { 'rpc.system': 'soap', 'rpc.service': call.className, 'rpc.method': call.functionName };
      const span = tracer.startSpan(`${call.className}/${call.functionName}`, { kind: SpanKind.CLIENT, attributes });
      spans.set(call, span);
      propagation.inject(trace.setSpan(context.active(), span), call.httpHeaders);
    },
    error(call: CallTrace): void {
      const type = call.error instanceof ConnectorError ? call.error.code : 'Error';
      spans.get(call)?.setAttribute('error.type', type).setStatus({ code: SpanStatusCode.ERROR });
    },
    asyncEnd: (call: CallTrace): void => spans.get(call)?.end(),
    end(): void {},
    asyncStart(): void {},
  };
  channel.subscribe(subscribers);
  return () => channel.unsubscribe(subscribers);
}
