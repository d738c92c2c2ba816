import { once } from 'node:events';
import { createServer } from 'node:net';
import { expect, it, onTestFinished } from 'vitest';
import { BrokerSocket } from '../../../connector/transports/queue/broker-socket.js';

it.each([
  [10, false],
  [2_000_000, true],
])("names the broker's limit for a reset after %i bytes: %s", async (bytes, isNamed) => {
  const server = createServer((socket) => socket.once('data', () => socket.resetAndDestroy()));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  const line = new BrokerSocket({ host: '127.0.0.1', port: server.address().port, origin: 'stomp://broker' }, {});
  await line.connected();
  line.established();
  line.socket.resume();
  line.gatherWrites();
  line.socket.write(Buffer.alloc(bytes));
  await line.closed;
  expect([line.error.code, line.error.message.includes("broker's own limit")]).toEqual(['CONNECTION_LOST', isNamed]);
});
