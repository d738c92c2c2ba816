import { unescape } from 'node:querystring';
import { quote } from '../../connector/codec/problems.js';
import type { ServiceDescriptor } from '../../connector/description/descriptor.js';
import { suggestName } from '../../connector/text/nearest-name.js';
import { classService } from '../../generator/tasks/class-service.js';
import type { ClassStyle } from '../../generator/tasks/class-style.js';
import { unknownClass } from '../../generator/tasks/task-classes.js';
import type { Route, Router, ServerCall } from '../soap/contract.js';
import { clientFault } from './client-fault.js';
import { targetOf } from './request-target.js';
import type { ServedTask } from './served-task.js';
import type { TaskCatalog } from './task-catalog.js';

/** Runs a call of `class!method` in a context of its own. */
export type Invoker = (task: ServedTask, call: ServerCall, operation: string) => unknown;

function known(table: ReadonlyMap<string, unknown>, name: string): string {
  return table.has(name) ? name : unescape(name);
}

/** Why `class!method` is not served. */
function refusal({ root, classes }: TaskCatalog, className: string, method: string): string {
  const task = [...root.tasks.values()].find(({ folder, name }) => folder.typeId === className && name === method);
  if (task?.access.soap === false) return `${className}!${method} is not open to SOAP. Its access must include soap.`;
  if (task) return `${className}!${method} is not registered in the server's directory.`;
  const tasks = classes.get(className);
  if (!tasks) return unknownClass(className, classes.keys()).message;
  return `The class ${className} has no method ${quote(method)}.${suggestName(method, tasks.keys())}`;
}

/** Routes requests to the tasks of one catalog. */
export function createTaskRouter(catalog: TaskCatalog, invoker: Invoker): Router {
  const services = new Map<string, ServiceDescriptor>();
  const routes = new Map<string, Route>();
  /** The last route of each WSDL's own SOAPAction, which spares a usual request all parsing. */
  const byAction = new Map<string | undefined, Route>();

  const createRoute = (className: string, method: string, style: ClassStyle): Route => {
    const tasks = catalog.classes.get(className);
    const task = tasks?.get(method);
    if (!tasks || !task) throw clientFault(refusal(catalog, className, method));
    if (task.error) throw task.error;
    const key = `${style} ${className}`;
    const service = services.get(key) ?? classService(tasks, catalog.root.beans, { className, style, facets: false });
    services.set(key, service);
    const operation = `${className}!${method}`;
    const invoke = (call: ServerCall): unknown => {
      const served = catalog.served(task);
      return served instanceof Promise
        ? served.then((ready) => invoker(ready, call, operation))
        : invoker(served, call, operation);
    };
    return { service, method, invoke };
  };

  return (request, element) => {
    const usual = request.query === undefined ? byAction.get(request.action) : undefined;
    if (usual && usual.service.namespace === element?.namespace) return usual;
    const target = targetOf(request, element);
    if (target.className === undefined) {
      throw clientFault(
        'The request names no class. Send the SOAPAction urn:ie-soap-rpc:class!method, or add ?CLASS=class to the URL.',
      );
    }
    if (target.method === undefined) throw clientFault('The request names no method, and its Body is empty.');
    const className = known(catalog.classes, target.className);
    const method = unescape(target.method);
    const key = `${target.style} ${className}!${method}`;
    const route = routes.get(key) ?? createRoute(className, method, target.style);
    routes.set(key, route);
    if (route.service.operations[method]?.action === request.action) byAction.set(request.action, route);
    return route;
  };
}
