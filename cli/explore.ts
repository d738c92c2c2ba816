import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { loadProperties } from '../connector/configuration/properties.js';
import { resolveSettings, transportKind } from '../connector/configuration/settings.js';
import { messageOf } from '../connector/errors/connector-error.js';
import { parseHttpUrl } from '../connector/transports/http/http-url.js';
import { defaultClassName, planModule } from '../generator/emitter/dao-module.js';
import { packageFolders, type GenerateOptions } from '../generator/options.js';
import { readServices } from '../generator/read-source.js';
import type { Description } from '../generator/wsdl/read-wsdl.js';
import type { ConsoleService } from '../server/console/backend.js';
import { openRemoteBackend } from '../server/console/remote-backend.js';
import { createConsole } from '../server/console/serve-console.js';
import { startHttpServer } from '../server/http/http-server.js';

/** A URL that asks for a WSDL by its query is the service's own. Any other is only a document's. */
function serviceUrlOf(wsdl = ''): URL | undefined {
  if (!/^https?:\/\//i.test(wsdl)) return undefined;
  const url = new URL(wsdl);
  const keys = url.search.slice(1).split('&');
  const others = keys.filter((key) => !/^(single)?wsdl(=|$)/i.test(key));
  return others.length === keys.length ? undefined : Object.assign(url, { search: others.join('&'), hash: '' });
}

/** Under the names that the same arguments give the DAOs. */
function servicesOf(description: Description, options: GenerateOptions): Map<string, ConsoleService> {
  const first =
    options.class ?? defaultClassName(options.soapClass?.split('.').at(-1) ?? description.services[0].portType);
  const module = [...packageFolders(options), first];
  const services = new Map<string, ConsoleService>();
  for (const { className, service } of planModule(description, first).classes) {
    services.set(services.has(service.name) ? className : service.name, { descriptor: service, className, module });
  }
  return services;
}

/** `dao-gen --explore`: serves the console for a source, until SIGINT or SIGTERM. */
export async function explore(options: GenerateOptions, warn: (warnings: readonly string[]) => void): Promise<number> {
  const { endPoint, wsdl, taskRoot, properties: propertiesFile } = options;
  const stated = endPoint === undefined ? undefined : parseHttpUrl(endPoint, 'endPoint', 'INVALID_ARGUMENT');
  // Beside another source, endPoint says only where calls go.
  const description = await readServices(
    (wsdl ?? taskRoot) === undefined ? options : { ...options, endPoint: undefined },
  );
  warn(description.warnings);
  const properties = propertiesFile === undefined ? {} : await loadProperties(propertiesFile);
  const configured = resolveSettings(properties, ['ConnectionURL']);
  const hasOwnEndpoint = configured.ConnectionURL !== undefined || transportKind(configured) === 'queue';
  const url = stated ?? (hasOwnEndpoint ? undefined : serviceUrlOf(wsdl));
  const backend = await openRemoteBackend({
    services: servicesOf(description, options),
    url,
    properties,
    propertiesFile,
  });

  // The console calls with the user's credentials, so other users of this machine must not find it.
  const root = `/${randomBytes(16).toString('base64url')}`;
  const serve = createConsole(backend, root);
  const server = await startHttpServer(
    { port: 0, drainTimeout: 0 },
    (exchange) => serve(exchange) ?? exchange.sendText(404, 'Open the whole address that dao-gen printed.'),
    (error) => warn([messageOf(error)]),
  );
  const stopped = Promise.race([once(process, 'SIGINT'), once(process, 'SIGTERM')]);
  console.log(`console on ${server.origin}${root}/`);
  console.log(backend.summary);
  await stopped;
  await server.close();
  await backend.close();
  return 0;
}
