import { spawn, type ChildProcess, type SpawnOptions } from 'node:child_process';
import { once } from 'node:events';
import { connect, createServer, type AddressInfo } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { activeMqCommand, rabbitMqCommands } from '../../test/support/broker-commands.js';

interface Command {
  readonly command: string;
  readonly args: string[];
  readonly options?: SpawnOptions;
}

const running = new Set<ChildProcess>();

/** Starts a process, and waits until it has printed `ready`. */
export async function launch({ command, args, options }: Command, ready?: string): Promise<ChildProcess> {
  const child = spawn(command, args, { ...options, stdio: ['ignore', 'pipe', 'pipe'] });
  running.add(child.on('close', () => running.delete(child)));
  let printed = '';
  for (const stream of [child.stdout, child.stderr])
    stream.on('data', (text) => (printed = printed.slice(-9999) + text));
  while (ready !== undefined && !printed.includes(ready)) {
    if (!running.has(child)) throw new Error(`${command} ended early:\n${printed}`);
    await sleep(50);
  }
  return child;
}

/** Stops the given processes, or all, newest first. */
export async function stop(children = [...running]): Promise<void> {
  for (const child of children.toReversed()) if (running.has(child) && child.kill()) await once(child, 'close');
}

async function freePorts<Name extends string>(...names: Name[]): Promise<Record<Name, number>> {
  const servers = names.map(() => createServer().listen(0, '127.0.0.1'));
  await Promise.all(servers.map((server) => once(server, 'listening')));
  const ports = servers.map((server) => (server.address() as AddressInfo).port);
  await Promise.all(servers.map((server) => once(server.close(), 'close')));
  return Object.fromEntries(names.map((name, index) => [name, ports[index]])) as Record<Name, number>;
}

async function listening(port: number): Promise<void> {
  for (;;) {
    const socket = connect(port, '127.0.0.1');
    if (
      await once(socket, 'connect').then(
        () => socket.destroy(),
        () => sleep(100),
      )
    )
      return;
  }
}

/** Each starts a broker in a folder, and gives its URLs by protocol. */
export const BROKERS: Record<string, (folder: string) => Promise<Record<string, string>>> = {
  async ActiveMQ(folder) {
    const ports = await freePorts('openWire', 'stomp');
    await launch(activeMqCommand(folder, ports));
    await listening(ports.stomp);
    return { STOMP: `stomp://127.0.0.1:${ports.stomp}` };
  },
  async RabbitMQ(folder) {
    const ports = await freePorts('epmd', 'distribution', 'amqp', 'stomp');
    const { epmd, server } = rabbitMqCommands(folder, ports);
    await launch(epmd);
    await launch(server, 'Server startup complete');
    await listening(ports.amqp);
    return { 'AMQP 1.0': `amqp://127.0.0.1:${ports.amqp}`, STOMP: `stomp://127.0.0.1:${ports.stomp}` };
  },
};
