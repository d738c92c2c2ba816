import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { pipeline } from 'node:stream';
import { startTaskServer } from 'ie-connector/server';
import { expect, it, onTestFinished } from 'vitest';
import { labTaskRoot } from './lab-tasks.js';
import { generate, openFactory } from './lab.js';

it('gives 1,000 calls at once, under five identities, their own answers over a pool of 8', async () => {
  const check = (user, password) => password === `secret of ${user}`;
  const taskRoot = labTaskRoot();
  const server = await startTaskServer({ taskRoot, port: 0, log: false, 'login.check': check });
  // Sockets are counted on the way, by something that is no part of the product.
  let sockets = 0;
  const relay = createServer({ noDelay: true }, (socket) => {
    sockets++;
    pipeline(socket, connect({ port: server.port, host: '127.0.0.1', noDelay: true }), socket, () => {});
  });
  await once(relay.listen(0, '127.0.0.1'), 'listening');
  const url = Object.assign(new URL(server.url), { port: relay.address().port });
  const factory = openFactory(url.href, { 'pool.size': 8 });
  onTestFinished(() => factory.close().then(() => Promise.all([server.close(), relay.close()])));

  const { LabDAO } = await generate({ taskRoot, soapClass: 'lab.Lab' });
  const users = ['ann', 'bob', 'zoë', '李', 'wcadmin'];
  const handles = users.map((userName) => factory.getConnection({ userName, password: `secret of ${userName}` }));
  const daos = (await Promise.all(handles)).map((connection) => new LabDAO(connection));
  const tickets = Array.from({ length: 1000 }, (_, ticket) => ticket);

  const answers = await Promise.all(tickets.map((ticket) => daos[ticket % users.length].sign(ticket)));
  expect(answers).toEqual(tickets.map((ticket) => `${users[ticket % users.length]} ${ticket * 2}`));
  expect(sockets).toBe(8);
});
