import { resolveSettings } from '../../connector/configuration/settings.js';
import { ConnectionFactory } from '../../connector/connection/factory.js';
import { isLoopback } from '../../connector/transports/http/addresses.js';
import { toIdentifier } from '../../generator/identifiers.js';
import type { TaskCatalog } from '../catalog/task-catalog.js';
import type { HttpExchange } from '../http/http-exchange.js';
import { MemoryTransport } from '../soap/memory-transport.js';
import type { TaskServerSettings } from '../task-server-keys.js';
import type { TaskService } from '../task-service.js';
import { limitsOf, type Access, type ConsoleBackend, type ConsoleService } from './backend.js';
import { createConsole, type ConsoleHandler } from './serve-console.js';
import { captureWire } from './wire-capture.js';

const SIGNED_ONLY =
  'This server takes only signed requests, and holds no key to sign with. ' +
  'Use dao-gen --explore with properties=FILE of a client that signs.';

function describeClass(catalog: TaskCatalog, name: string): ConsoleService | Error {
  const folders = name.split('.');
  const className = toIdentifier(`${folders.at(-1)}DAO`);
  try {
    return { descriptor: catalog.describe(name, 'encoded'), className, module: [...folders, className] };
  } catch (error) {
    if (error instanceof Error) return error;
    throw error;
  }
}

/** Absent where the server has no console: one that others can reach, directly or through a proxy, has none. */
export function consolePath({ host, publicUrl, basePath }: TaskServerSettings): string | undefined {
  return isLoopback(host) && publicUrl === undefined ? `${basePath}/console` : undefined;
}

/** The task server's console. A call goes to its SOAP endpoint, within the process, as the browser's own user. */
export function createTaskConsole(service: TaskService, settings: TaskServerSettings): ConsoleHandler {
  const root = consolePath(settings);
  if (root === undefined) return () => undefined;
  const described = new WeakMap<TaskCatalog, Map<string, ConsoleService | Error>>();
  const client = resolveSettings({ ...limitsOf(settings), logWire: captureWire }, ['ConnectionURL']);
  const backend: ConsoleBackend = {
    settings,
    services() {
      const catalog = service.catalog();
      const names = [...catalog.classes.keys()].sort();
      const classes = described.get(catalog) ?? new Map(names.map((name) => [name, describeClass(catalog, name)]));
      described.set(catalog, classes);
      return classes;
    },
    access({ origin, caller }: HttpExchange): Access {
      const url = new URL(`${origin}${settings.basePath}/servlet/RPC`);
      const notice = settings.requireSignedRequests ? SIGNED_ONLY : undefined;
      return { endpoint: url.href, url, notice, userName: caller.user };
    },
    connect({ caller }) {
      const transport = new MemoryTransport((request) => service.endpoint({ ...request, caller }));
      return new ConnectionFactory(client, transport).getConnection();
    },
    mask: (text) => text,
  };
  return createConsole(backend, root);
}
