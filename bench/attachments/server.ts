// Prints its URL, serves one job, and prints its usage once its input ends.
import { once } from 'node:events';
import { createReadStream, createWriteStream, statSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { pipeline } from 'node:stream/promises';
import { fileURLToPath } from 'node:url';
import { job, usage } from './job.js';

async function bareServer(): Promise<string> {
  const server = createServer((request, response) => {
    if (job.direction === 'up') void pipeline(request, createWriteStream(job.target)).then(() => response.end());
    else
      void pipeline(
        createReadStream(job.source),
        response.writeHead(200, { 'content-length': statSync(job.source).size }),
      );
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}/`;
}

async function taskServer(): Promise<string> {
  const { startTaskServer } = await import('ie-connector/server');
  const taskRoot = fileURLToPath(new URL('tasks', import.meta.url));
  return (await startTaskServer({ taskRoot, port: 0, log: false })).url;
}

console.log(await (job.method === 'bare' ? bareServer() : taskServer()));
const start = process.cpuUsage();
await once(process.stdin.resume(), 'end');
console.log(JSON.stringify(usage(start)));
process.exit();
