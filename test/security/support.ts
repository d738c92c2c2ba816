import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createEndpointSecurity } from '../../server/security/endpoint-security.js';
import { createSoapEndpoint } from '../../server/soap/endpoint.js';
import { serviceRouter } from '../../server/soap/service-router.js';
import { temporaryFolder } from '../support/processes.js';
import { cannedFactory, echoOf, extension, struct } from '../support/wire.js';

export function fileOf(content: string | Buffer, name = 'store') {
  const file = join(temporaryFolder(), name);
  writeFileSync(file, content);
  return file;
}

/** The keys that sign with a certificate from `createAuthority`. */
export function pemStore({ cert, key }) {
  return { keyStoreType: 'PEM', keyStoreFilename: fileOf(key + cert) };
}

/** `echo` of a type with a subtype, a QName and a cycle, which are what canonicalisation could spoil. */
export async function partService(options = {}) {
  const types = struct('Part', 'name:string kind:QName? next:t:Part?') + extension('Bolt', 't:Part', 'size:int');
  return (await echoOf('t:Part', types, options)).service;
}

export const aBolt = { $type: 'Bolt', name: 'M8 <&> "é😀"\r\n\t\u0085\u2028 ', kind: '{urn:kinds}steel', size: 8 };

/** The request that a call would send. */
export async function requestOf(service, args, configuration, { spec = {}, method = 'echo', ...options } = {}) {
  const { factory, requests } = cannedFactory(() => '', configuration);
  const connection = await factory.getConnection(spec);
  await connection.call(service, method, args, options).catch((error) => {
    if (requests.length === 0) throw error;
  });
  return requests[0];
}

/** An endpoint that gives back its argument. `send` gives the reply's text, and the call or the error. */
export async function endpointOf(service, options, answer = (call) => call.args[0]) {
  let last;
  const route = serviceRouter(service, (_, call) => answer((last = call)));
  const endpoint = createSoapEndpoint({ route, security: await createEndpointSecurity(options) });
  return async function send(xml: string, { action = 'echo', ...from } = {}) {
    last = undefined;
    const caller = { transport: 'http', redelivered: false, headers: {}, ...from };
    const { status, message, error } = await endpoint({
      caller,
      action,
      contentType: 'text/xml',
      body: Buffer.from(xml),
    });
    return { status, body: message?.body, error, call: last };
  };
}

/** The first element of a qualified name, as text. */
export function elementText(xml: string, name: string) {
  return new RegExp(`<${name}[ >].*?</${name}>`, 's').exec(xml)[0];
}

/** `replace` that fails where it would change nothing, so that no test passes on an untouched message. */
export function changed(xml: string, from: string | RegExp, to: string) {
  const result = xml.replace(from, (found) => to.replaceAll('$&', () => found));
  if (result === xml) throw new Error(`${from} is not in ${xml}`);
  return result;
}
