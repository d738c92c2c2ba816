// Makes one transfer, and prints its time, the bytes that arrived and its usage.
import { once } from 'node:events';
import { createReadStream, createWriteStream, statSync } from 'node:fs';
import { get, type IncomingMessage, request } from 'node:http';
import { pipeline } from 'node:stream/promises';
import type { Attachment } from 'ie-connector';
import { job, usage } from './job.js';

const { method, direction, source, target, url = '' } = job;

async function bareTransfer(): Promise<number> {
  if (direction === 'up') {
    const upload = request(url, { method: 'POST', headers: { 'content-length': statSync(source).size } });
    await Promise.all([pipeline(createReadStream(source), upload), once(upload, 'response')]);
  } else {
    const [response] = (await once(get(url), 'response')) as [IncomingMessage];
    await pipeline(response, createWriteStream(target));
  }
  return statSync(target).size;
}

async function soapTransfer(): Promise<() => Promise<number>> {
  const { Attachment, createConnectionFactory } = await import('ie-connector');
  const connection = await createConnectionFactory({ ConnectionURL: url, 'proxy.url': 'none' }).getConnection();
  const call = (functionName: string, record: object): Promise<unknown> =>
    connection.createInteraction().execute({ className: 'Files', functionName }, record);
  // Modules that load on first need are no part of a transfer's time.
  await call('up', { file: Attachment.from(''), target: '' });
  await call('down', { source: process.argv[1] });
  const savedAs = method === 'saved' ? target : '';
  return async () => {
    if (direction === 'up') return Number(await call('up', { file: Attachment.fromFile(source), target: savedAs }));
    const file = (await call('down', { source })) as Attachment;
    if (savedAs) await file.saveTo(savedAs);
    return file.size ?? NaN;
  };
}

const transfer = method === 'bare' ? bareTransfer : await soapTransfer();
const [cpuStart, start] = [process.cpuUsage(), performance.now()];
const bytes = await transfer();
console.log(JSON.stringify({ ms: performance.now() - start, bytes, ...usage(cpuStart) }));
process.exit();
