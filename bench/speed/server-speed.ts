import { match } from 'node:assert';
import { Pool } from 'undici';
import { inRounds, report, start } from './harness.js';
import type { ServerName } from './measured-server.js';
import { message, NAMESPACE } from './messages.js';

const CONCURRENCY = 16;

async function load(pool: Pool, path: string, action: string, body: string, calls: number): Promise<void> {
  const headers = { 'content-type': 'text/xml; charset=utf-8', soapaction: `"${action}"` };
  let left = calls;
  const caller = async (): Promise<void> => {
    while (left-- > 0) match(await (await pool.request({ path, method: 'POST', headers, body })).body.text(), />9</);
  };
  await Promise.all(Array.from({ length: CONCURRENCY }, caller));
}

async function measure(name: ServerName): Promise<number[]> {
  const server = start('measured-server', [name]);
  const { origin, pathname } = new URL(await server.nextLine());
  const pool = new Pool(origin, { connections: CONCURRENCY });
  const isOurs = name === 'task-server';
  const request = message('sum', '<x>4</x><y>5</y>');
  const body = isOurs
    ? request.replace(NAMESPACE, 'http://www.ptc.com/infoengine/soap/document/message/Bench')
    : request;
  const cpu = async (): Promise<number> => {
    server.child.stdin.write('\n');
    return Number(await server.nextLine());
  };
  const sample = async (calls: number): Promise<number> => {
    const before = await cpu();
    await load(pool, pathname, isOurs ? 'urn:ie-soap:Bench!sum' : 'sum', body, calls);
    return ((await cpu()) - before) / calls;
  };
  try {
    await sample(50_000);
    return [await sample(10_000), await sample(10_000), await sample(10_000)];
  } finally {
    server.child.kill();
    await pool.destroy();
  }
}

export async function serverSpeed(): Promise<void> {
  const figures = await inRounds<ServerName>(['soap', 'task-server', 'node:http with saxes'], 5, measure);
  report('A server, small call, 16 at once: its CPU for each call', figures, 'µs');
}
