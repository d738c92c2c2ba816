import { parseKeys } from '../connector/configuration/parse-keys.js';
import type { Settings } from '../connector/configuration/settings.js';
import { messageOf } from '../connector/errors/connector-error.js';
import { consolePath } from './console/task-console.js';
import { httpServerKeys, type HttpServerOptions } from './http/http-server-keys.js';
import { startHttpServer, type HttpServer } from './http/http-server.js';
import type { QueueWorker } from './queue/index.js';
import { createServlets } from './servlets/servlets.js';
import { taskServerKeys, type TaskServerOptions, type TaskServerSettings } from './task-server-keys.js';
import { openTaskService, type TaskService } from './task-service.js';

/** A running task server. */
export interface TaskServer extends AsyncDisposable {
  /** The SOAP endpoint, such as `http://127.0.0.1:8080/Windchill/servlet/RPC`. With only a queue, it is `queueUrl`. */
  readonly url: string;
  /** Absent with only a queue. */
  readonly port: number | undefined;
  /** The broker and the request queue, where one is served. */
  readonly queueUrl: string | undefined;
  /** The page on which to try the tasks. Only a server on loopback with no `publicUrl` has one. */
  readonly consoleUrl: string | undefined;
  /** Forgets the values of every enumeration, so that each provider is asked again. */
  resetEnumerations(): void;
  /** Takes no more calls, and lets those under way finish for up to `drainTimeout`. */
  close(): Promise<void>;
}

function listen(service: TaskService, settings: TaskServerSettings): Promise<HttpServer> {
  const { allowedHosts, publicUrl } = settings;
  const own = Object.keys(httpServerKeys).map((name) => [name, settings[name as keyof HttpServerOptions]] as const);
  // An IP address needs no entry.
  const publicName = publicUrl && !publicUrl.hostname.startsWith('[') ? [publicUrl.hostname] : [];
  const options = { ...(Object.fromEntries(own) as HttpServerOptions), allowedHosts: [...allowedHosts, ...publicName] };
  return startHttpServer(options, createServlets(service, settings), (error, exchange) =>
    service.log.note(`error: ${exchange ? `${exchange.method} ${exchange.path}: ` : ''}${messageOf(error)}`),
  );
}

async function consume(service: TaskService, settings: Settings): Promise<QueueWorker> {
  const { startQueueWorker } = await import('./queue/index.js');
  return startQueueWorker(service.endpoint, settings, { onProblem: service.log.note });
}

/** Serves a folder of tasks over HTTP, a queue or both. It resolves once calls can come. */
export async function startTaskServer(options: TaskServerOptions): Promise<TaskServer> {
  const settings = parseKeys(taskServerKeys, options);
  const queue = settings.queue && (await (await import('./queue/index.js')).loadWorkerSettings(settings.queue));
  const service = await openTaskService(settings);
  // Several workers on one machine must not all want the default port.
  const http =
    !queue || options.port !== undefined || options.host !== undefined ? await listen(service, settings) : undefined;
  let worker: QueueWorker | undefined;
  const close = async (): Promise<void> => void (await Promise.all([http?.close(), worker?.close()]));
  try {
    if (queue) worker = await consume(service, queue);
  } catch (error) {
    await close();
    throw error;
  }
  const page = consolePath(settings);
  return {
    url: http ? `${http.origin}${settings.basePath}/servlet/RPC` : (worker?.url ?? ''),
    port: http?.port,
    queueUrl: worker?.url,
    consoleUrl: http && page && `${http.origin}${page}/`,
    resetEnumerations: () => service.catalog().enumerations.reset(),
    close,
    [Symbol.asyncDispose]: close,
  };
}
