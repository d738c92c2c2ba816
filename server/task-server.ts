import { parseKeys } from '../connector/configuration/parse-keys.js';
import { messageOf } from '../connector/errors/connector-error.js';
import { httpServerKeys, type HttpServerOptions } from './http/http-server-keys.js';
import { startHttpServer } from './http/http-server.js';
import { createServlets } from './servlets/servlets.js';
import { taskServerKeys, type TaskServerOptions, type TaskServerSettings } from './task-server-keys.js';
import { openTaskService } from './task-service.js';

/** A running task server. */
export interface TaskServer extends AsyncDisposable {
  /** The SOAP endpoint on this machine, such as `http://127.0.0.1:8080/Windchill/servlet/RPC`: a client's `ConnectionURL`. */
  readonly url: string;
  readonly port: number;
  /** Forgets the values of every enumeration, so that each provider is asked again. */
  resetEnumerations(): void;
  /** Stops listening, and lets the calls under way finish for up to `drainTimeout`. */
  close(): Promise<void>;
}

function httpOptions(settings: TaskServerSettings): HttpServerOptions {
  const { allowedHosts, publicUrl } = settings;
  const own = Object.keys(httpServerKeys).map((name) => [name, settings[name as keyof HttpServerOptions]] as const);
  // An IP address needs no entry.
  const publicName = publicUrl && !publicUrl.hostname.startsWith('[') ? [publicUrl.hostname] : [];
  return { ...(Object.fromEntries(own) as HttpServerOptions), allowedHosts: [...allowedHosts, ...publicName] };
}

/** Serves a folder of tasks over SOAP and plain HTTP. It resolves once the server is listening. */
export async function startTaskServer(options: TaskServerOptions): Promise<TaskServer> {
  const settings = parseKeys(taskServerKeys, options);
  const service = await openTaskService(settings);
  const http = await startHttpServer(httpOptions(settings), createServlets(service, settings), (error, exchange) =>
    service.log?.note(`error: ${exchange.method} ${exchange.path}: ${messageOf(error)}`),
  );
  const close = (): Promise<void> => http.close();
  return {
    url: `${http.origin}${settings.basePath}/servlet/RPC`,
    port: http.port,
    resetEnumerations: () => service.catalog().enumerations.reset(),
    close,
    [Symbol.asyncDispose]: close,
  };
}
