import { createTaskConsole } from '../console/task-console.js';
import type { HttpExchange } from '../http/http-exchange.js';
import type { HttpHandler } from '../http/http-server.js';
import { serveSoap } from '../http/serve-soap.js';
import type { TaskServerSettings } from '../task-server-keys.js';
import type { TaskService } from '../task-service.js';
import { servePlainTask } from './plain-task.js';
import { serveWsdl } from './wsdl.js';

/** Sites with form login reach the servlets under `/protocolAuth`, so clients written for them do too. */
const SERVLET_FOLDERS = ['/servlet', '/protocolAuth/servlet'];
const SOAP_SERVLETS = ['RPC', 'SimpleTaskDispatcher'];

/** The URL at which the caller reaches the base path. */
function baseUrl({ publicUrl, basePath }: TaskServerSettings, exchange: HttpExchange): string {
  if (!publicUrl) return exchange.origin + basePath;
  return publicUrl.origin + (publicUrl.pathname === '/' ? basePath : publicUrl.pathname.replace(/\/+$/, ''));
}

/** Answers the addresses that Windchill has for Info*Engine. */
export function createServlets(service: TaskService, settings: TaskServerSettings): HttpHandler {
  const { basePath } = settings;
  const folders = SERVLET_FOLDERS.map((folder) => basePath + folder);
  const soapPaths = new Set(folders.flatMap((folder) => SOAP_SERVLETS.map((servlet) => `${folder}/${servlet}`)));
  const taskFolders = folders.map((folder) => `${folder}/IE/tasks/`);
  const serveConsole = createTaskConsole(service, settings);

  return (exchange, fail) => {
    const { path, method } = exchange;
    const isSoap = soapPaths.has(path);
    if (isSoap && method === 'POST') return serveSoap(service.endpoint, exchange, fail);
    const base = baseUrl(settings, exchange);
    const taskFolder = taskFolders.find((folder) => path.startsWith(folder));
    if (!isSoap && taskFolder === undefined) {
      return (
        serveConsole(exchange) ??
        exchange.sendText(404, `Nothing is served at this address. The SOAP endpoint is ${base}/servlet/RPC.`)
      );
    }
    if (method !== 'GET' && method !== 'POST' && !(isSoap && method === 'HEAD')) {
      return exchange.sendText(405, 'This address takes GET and POST.', { allow: 'GET, POST' });
    }
    if (taskFolder === undefined) return serveWsdl(service.catalog(), exchange, base + path.slice(basePath.length));
    return servePlainTask(service, settings, exchange, { path: path.slice(taskFolder.length), baseUrl: base });
  };
}
