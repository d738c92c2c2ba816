import { propagation, SpanStatusCode } from '@opentelemetry/api';
import { W3CTraceContextPropagator } from '@opentelemetry/core';
import { BasicTracerProvider, InMemorySpanExporter, SimpleSpanProcessor } from '@opentelemetry/sdk-trace-base';
import { expect, it } from 'vitest';
import { traceCalls } from '../../samples/tracing/trace-calls.js';
import { mockService } from '../../testing/index.js';
import { anOrder, shop } from '../support/shop.js';

it('turns calls into OpenTelemetry spans, and passes their context on', async () => {
  const exporter = new InMemorySpanExporter();
  const provider = new BasicTracerProvider({ spanProcessors: [new SimpleSpanProcessor(exporter)] });
  propagation.setGlobalPropagator(new W3CTraceContextPropagator());
  const parents = [];
  const time = ({ httpHeaders }) => (parents.push(httpHeaders.traceparent), new Date());
  await using mock = await mockService((await shop()).TestDAO, { time }, { port: 0 });

  const stop = traceCalls(provider.getTracer('test'));
  await mock.dao.time();
  await expect(mock.dao.order(anOrder)).rejects.toThrow('no handler');
  stop();
  await mock.dao.time();

  await provider.forceFlush();
  const spans = exporter.getFinishedSpans();
  expect(spans.map(({ name, status, attributes }) => [name, status.code, attributes['error.type']])).toEqual([
    ['Test/time', SpanStatusCode.UNSET, undefined],
    ['Test/order', SpanStatusCode.ERROR, 'SOAP_FAULT'],
  ]);
  expect(parents).toEqual([expect.stringContaining(spans[0].spanContext().spanId), undefined]);
});
