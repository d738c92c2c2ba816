import { relative, resolve } from 'node:path';
import { parseKeys } from '../connector/configuration/parse-keys.js';
import { listRegisteredDelegates, type Delegate } from '../connector/directory/delegates.js';
import { withEnvironmentPassword, type Provider } from '../connector/directory/provider.js';
import { ConnectorError } from '../connector/errors/connector-error.js';
import { CallLog } from './call-log.js';
import { CatalogSource } from './catalog/catalog-source.js';
import { ModuleLoader } from './catalog/module-loader.js';
import type { CatalogOptions, TaskCatalog } from './catalog/task-catalog.js';
import { createTaskRouter, type Invoker } from './catalog/task-router.js';
import { runCall } from './context/call-context.js';
import { createEndpointSecurity } from './security/endpoint-security.js';
import type { Router, SoapEndpoint, SoapRequest } from './soap/contract.js';
import { createSoapEndpoint } from './soap/endpoint.js';
import { taskServiceKeys, type TaskServiceSettings } from './task-server-keys.js';

/** The tasks of a root, ready for any transport. */
export interface TaskService {
  /** Answers SOAP requests, and logs each. */
  readonly endpoint: SoapEndpoint;
  readonly log: CallLog;
  /** The catalog for a call that begins now. */
  catalog(): TaskCatalog;
}

async function loadWebjects(
  setting: TaskServiceSettings['webjects'],
  loader: ModuleLoader,
): Promise<CatalogOptions['webjects']> {
  if (typeof setting !== 'string') return setting;
  const webjects = await loader.defaultExport(relative(loader.directory, resolve(setting)));
  return parseKeys({ webjects: taskServiceKeys.webjects }, { webjects }).webjects as CatalogOptions['webjects'];
}

function readDelegates(directory: Provider): Promise<Delegate[]> {
  return listRegisteredDelegates(
    typeof directory === 'string' ? withEnvironmentPassword({ url: directory }) : directory,
  );
}

function logged(endpoint: SoapEndpoint, log: CallLog, ids: WeakMap<SoapRequest, string>): SoapEndpoint {
  return async (request) => {
    const started = performance.now();
    const reply = await endpoint(request);
    log.call({ ...reply, id: ids.get(request), started });
    return reply;
  };
}

/** Reads the task root, and the delegates where a directory is given. */
export async function openTaskService(settings: TaskServiceSettings): Promise<TaskService> {
  const { taskRoot, directory, watch } = settings;
  if (taskRoot === undefined)
    throw new ConnectorError('INVALID_CONFIGURATION', 'taskRoot is required: the folder of tasks.');
  const log = new CallLog(settings.log, resolve(taskRoot));
  const ids = new WeakMap<SoapRequest, string>();
  const invoker: Invoker = (task, call, operation) => {
    const { request, user, attachments } = call;
    return runCall(
      { caller: request.caller, user, operation, attachments, log: log.note, attachmentSettings: settings },
      (context) => {
        if (log.hasCalls) ids.set(request, context.id);
        return task.answerSoap(call, context);
      },
    );
  };

  const loader = new ModuleLoader(taskRoot);
  const options: CatalogOptions = {
    delegates: directory === undefined ? undefined : await readDelegates(directory),
    webjects: await loadWebjects(settings.webjects, loader),
    limits: settings,
  };
  if (options.delegates?.length === 0) {
    log.note('warning: The directory has no delegates, so no task is served. Run admin-tool -registerDelegates.');
  }
  let router: Router;
  const source = new CatalogSource(loader, watch, options, (catalog) => {
    router = createTaskRouter(catalog, invoker);
    for (const error of catalog.errors) log.note(`error: ${error.message}`);
  });
  const route: Router = (request, element) => {
    source.current();
    return router(request, element);
  };
  const endpoint = createSoapEndpoint({ route, settings, security: await createEndpointSecurity(settings) });
  return { endpoint: log.hasCalls ? logged(endpoint, log, ids) : endpoint, log, catalog: () => source.current() };
}
