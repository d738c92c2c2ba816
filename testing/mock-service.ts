import { resolveSettings, type ConnectionConfiguration } from '../connector/configuration/settings.js';
import type { Connection } from '../connector/connection/connection.js';
import type { Dao, DaoClass, MethodName } from '../connector/connection/dao.js';
import { ConnectionFactory, createConnectionFactory } from '../connector/connection/factory.js';
import type { ServiceDescriptor } from '../connector/description/descriptor.js';
import { ConnectorError } from '../connector/errors/connector-error.js';
import { SoapFault } from '../connector/errors/soap-fault.js';
import { suggestName } from '../connector/text/nearest-name.js';
import { isLoopback } from '../connector/transports/http/addresses.js';
import type { HttpServerOptions } from '../server/http/http-server-keys.js';
import { endpointSecurityKeys, type EndpointSecurityOptions } from '../server/security/endpoint-security-keys.js';
import { createEndpointSecurity } from '../server/security/endpoint-security.js';
import type { ServerCall } from '../server/soap/contract.js';
import { createSoapEndpoint, endpointKeys, type EndpointSettings } from '../server/soap/endpoint.js';
import { serviceRouter } from '../server/soap/service-router.js';
import { contextOf, type Handlers } from './handlers.js';
import { MemoryTransport } from '../server/soap/memory-transport.js';

/** With `port` (0 picks a free one) the service listens for HTTP, and takes the task server's keys for that. */
export interface MockOptions extends HttpServerOptions, EndpointSettings, EndpointSecurityOptions {
  /** Keys for the mock's own factory, such as `logWire`. */
  readonly client?: ConnectionConfiguration | undefined;
  /** Undeclared headers, as `{namespace}local`, that the handlers deal with and so may be `mustUnderstand`. */
  readonly understoodHeaders?: readonly string[] | undefined;
}

/** A call that reached the mock, as the codec decoded it. */
export interface RecordedCall<Instance = Dao> {
  readonly method: MethodName<Instance>;
  readonly args: readonly unknown[];
  readonly headers: Readonly<Record<string, unknown>>;
}

export interface MockService<Instance> extends AsyncDisposable {
  /** Calls the handlers through the real codec. */
  readonly dao: Instance;
  /** For code under test that makes its own handles and DAOs. */
  readonly factory: ConnectionFactory;
  /** The handle of `dao`. */
  readonly connection: Connection;
  /** The endpoint, where there is a port. Add `?wsdl` for the service's description. */
  readonly url: string | undefined;
  /** The last 1,000 calls, oldest first. A service that listens beyond loopback keeps none. */
  readonly calls: readonly RecordedCall<Instance>[];
  close(): Promise<void>;
}

const RECORDED_CALLS = 1000;

type Handler = (...args: unknown[]) => unknown;

function checkHandlers(service: ServiceDescriptor | undefined, handlers: object): void {
  if (!service)
    throw new ConnectorError('INVALID_ARGUMENT', 'mockService takes a generated DAO class, not an instance.');
  // An instance of the user's class may hold state beside its methods.
  if (Object.getPrototypeOf(handlers) !== Object.prototype) return;
  const methods = Object.keys(service.operations);
  for (const [name, handler] of Object.entries(handlers)) {
    const problem = !methods.includes(name)
      ? `${service.name} has no method "${name}".${suggestName(name, methods)}`
      : handler !== undefined && typeof handler !== 'function' && `The handler of ${name} must be a function.`;
    if (problem) throw new ConnectorError('INVALID_ARGUMENT', problem);
  }
}

/** Answers a generated DAO's operations with functions: in memory, or over HTTP where `options.port` is given. */
export async function mockService<Instance extends Dao>(
  daoClass: DaoClass<Instance>,
  handlers: Handlers<NoInfer<Instance>>,
  options: MockOptions = {},
): Promise<MockService<Instance>> {
  const { service } = daoClass;
  const { client, understoodHeaders, ...keys } = options;
  checkHandlers(service, handlers);
  const http = Object.fromEntries(
    Object.entries(keys).filter(([name]) => !(name in endpointKeys || name in endpointSecurityKeys)),
  );
  const [stray] = http['port'] === undefined ? Object.keys(http).filter((name) => http[name] !== undefined) : [];
  if (stray !== undefined)
    throw new ConnectorError('INVALID_ARGUMENT', `The option ${stray} is unknown, or needs port beside it.`);

  const calls: RecordedCall<Instance>[] = [];
  const records = options.host === undefined || isLoopback(options.host);
  const invoke = (method: string, call: ServerCall): unknown => {
    const { args, headers } = call;
    if (records && calls.push({ method: method as MethodName<Instance>, args, headers }) > RECORDED_CALLS)
      calls.shift();
    const handler = (handlers as Record<string, Handler | undefined>)[method];
    if (!handler) throw new SoapFault(`${service.name} has no handler for ${method}.`);
    return handler.call(handlers, ...args, contextOf(call));
  };
  const security = await createEndpointSecurity(keys);
  const route = serviceRouter(service, invoke);
  const endpoint = createSoapEndpoint({ route, settings: keys, understoodHeaders, security });

  // Checked before a port is taken, which a failure would leave open.
  const settings = resolveSettings({ ConnectionURL: 'http://127.0.0.1/', ...client });
  const server =
    options.port === undefined
      ? undefined
      : await (await import('../server/soap/serve-service.js')).serveService(service, endpoint, http);
  const url = server && `${server.origin}/${encodeURIComponent(service.name)}`;
  const factory = url
    ? createConnectionFactory({ 'proxy.url': 'none', ...client, ConnectionURL: url })
    : new ConnectionFactory(settings, new MemoryTransport(endpoint));
  const connection = await factory.getConnection();
  const close = async (): Promise<void> => {
    await factory.close();
    await server?.close();
  };
  return { dao: new daoClass(connection), factory, connection, url, calls, close, [Symbol.asyncDispose]: close };
}
