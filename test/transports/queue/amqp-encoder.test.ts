import rhea from 'rhea';
import { expect, it } from 'vitest';
import { deliveryOf } from '../../../connector/transports/queue/amqp/amqp-delivery.js';
import { AmqpEncoder } from '../../../connector/transports/queue/amqp/amqp-encoder.js';

const base = { body: 'é'.repeat(2000), contentType: 'text/xml', correlationId: 'c-1', replyTo: 'r'.repeat(900) };

it.each([true, false])('writes what rhea reads, as text: %s', (isText) => {
  const message = { ...base, expiresAt: Date.now() + 60_000, persistent: true, properties: { a: 1, b: undefined } };
  const read = rhea.message.decode(new AmqpEncoder().encode(message, isText, 'about'));
  expect(read).toMatchObject({ subject: 'about', ttl: expect.any(Number) });
  expect(read.application_properties).toStrictEqual({ a: 1 });
  expect(deliveryOf(read, false)).toMatchObject({
    ...message,
    body: Buffer.from(base.body),
    isText,
    contentType: isText ? undefined : 'text/xml',
    properties: { a: 1 },
  });
});

it("gives each message its own properties, never the last one's", () => {
  const encoder = new AmqpEncoder();
  const lists = [
    { user: 'ann' },
    { user: 'ann' },
    { user: 'bob' },
    { user: 'bob', x: true },
    { x: true },
    {},
    { x: 1 },
  ];
  const sent = lists.map((properties) => rhea.message.decode(encoder.encode({ ...base, properties }, true, undefined)));
  expect(sent.map((message) => message.application_properties)).toEqual(lists);
});

it('keeps only the properties that are simple values', () => {
  const read = rhea.message.decode(rhea.message.encode({ application_properties: { a: 'x', b: [1], c: { d: 1 } } }));
  expect(deliveryOf(read, false).properties).toStrictEqual({ a: 'x' });
});
