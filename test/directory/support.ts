import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { createServer as createSecureServer } from 'node:https';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { bindFactory, checkedProperties } from '../../connector/directory/factory-entry.js';
import { runCommand, temporaryFolder } from '../support/processes.js';

export const HTTP = 'com.infoengine.connector.HTTPConnection';
export const ConnectionURL = 'http://127.0.0.1:9/Windchill/servlet/RPC';

export const adminTool = (...args: string[]) => runCommand('admin-tool', args);

export function propertiesFile(text: string) {
  const file = join(temporaryFolder(), 'http.properties');
  writeFileSync(file, text);
  return file;
}

/** Binds an HTTP factory, and gives the warnings. */
export async function bindHttp(provider, name: string, properties = {}, replace = false) {
  const warnings = [];
  const binding = { name, properties: checkedProperties({ ConnectionURL, ...properties }, HTTP), replace };
  await bindFactory(provider, binding, (warning) => warnings.push(warning));
  return warnings;
}

const PONG = `<e:Envelope xmlns:e="http://schemas.xmlsoap.org/soap/envelope/"><e:Body>
<m:pingResponse xmlns:m="http://www.ptc.com/infoengine/soap/rpc/message/"><return>pong</return></m:pingResponse>
</e:Body></e:Envelope>`;

/** Answers `ping` at /RPC for the login me:right, until the test ends. Gives the endpoint and the requests' headers. */
export async function startPingServer(tls?: { cert: string; key: string }) {
  const requests = [];
  const answer = ({ url, headers }, response) => {
    requests.push(headers);
    if (!url.startsWith('/RPC')) response.writeHead(404).end();
    else if (headers.authorization !== `Basic ${btoa('me:right')}`) response.writeHead(401).end();
    else response.writeHead(200, { 'content-type': 'text/xml' }).end(PONG);
  };
  const server = (tls ? createSecureServer(tls, answer) : createServer(answer)).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => void server.close());
  return { url: `http${tls ? 's' : ''}://127.0.0.1:${server.address().port}/RPC`, requests };
}
