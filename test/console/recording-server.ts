import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { onTestFinished } from 'vitest';
import { envelope } from '../support/wire.js';

export function faultReply(message: string) {
  return {
    status: 500,
    body: envelope(`<e:Fault><faultcode>e:Server</faultcode><faultstring>${message}</faultstring></e:Fault>`),
  };
}

/** A server for one test, which keeps each request. `answer` gives `{ status, headers, body }`, or a promise of it. */
export async function recordingServer(answer = (_request) => faultReply('Recorded.')) {
  const requests = [];
  const server = createServer(async (incoming, response) => {
    const { method, url, headers } = incoming;
    const request = { method, url, headers, body: await text(incoming), closed: once(response, 'close') };
    requests.push(request);
    const { status = 200, headers: own, body } = await answer(request);
    response.writeHead(status, { 'content-type': 'text/xml; charset=utf-8', ...own }).end(body);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  return { requests, url: `http://127.0.0.1:${server.address().port}/soap` };
}
