// Serves `sum` in one of three ways. It prints its URL, and then its CPU so far for each line that it is sent.
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import { message } from './messages.js';

async function listen(server: Server): Promise<string> {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}/rpc`;
}

const SERVERS = {
  async 'task-server'(): Promise<string> {
    const { startTaskServer } = await import('ie-connector/server');
    const server = await startTaskServer({
      taskRoot: fileURLToPath(new URL('tasks', import.meta.url)),
      port: 0,
      log: false,
    });
    return server.url;
  },
  async soap(): Promise<string> {
    const { default: soap } = await import('soap');
    const server = createServer();
    const url = await listen(server);
    const sum = ({ x, y }: { x: unknown; y: unknown }): object => ({ result: Number(x) + Number(y) });
    const wsdl = readFileSync(new URL('literal.wsdl', import.meta.url), 'utf8');
    await new Promise((ready) => soap.listen(server, '/rpc', { BenchService: { BenchPort: { sum } } }, wsdl, ready));
    return url;
  },
  async 'node:http with saxes'(): Promise<string> {
    const { SaxesParser } = await import('saxes');
    return listen(
      createServer((request, response) => {
        const parser = new SaxesParser();
        let sum = 0;
        parser.on('text', (text) => (sum += Number(text)));
        request.on('data', (chunk: Buffer) => parser.write(chunk.toString()));
        request.on('end', () =>
          response.setHeader('content-type', 'text/xml').end(message('sumResponse', `<result>${sum}</result>`)),
        );
      }),
    );
  },
};

export type ServerName = keyof typeof SERVERS;

console.log(await SERVERS[process.argv[2] as ServerName]());
createInterface({ input: process.stdin })
  .on('line', () => console.log(process.cpuUsage().user + process.cpuUsage().system))
  .on('close', () => process.exit(0));
