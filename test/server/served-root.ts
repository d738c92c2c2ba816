import { createConnectionFactory } from 'ie-connector';
import { startTaskServer } from 'ie-connector/server';
import { afterAll } from 'vitest';
import { classService } from '../../generator/tasks/class-service.js';
import { taskClasses } from '../../generator/tasks/task-classes.js';
import { readTaskRoot } from '../../generator/tasks/task-root.js';
import { writeTaskRoot } from '../support/task-roots.js';

export const STYLES = ['encoded', 'literal', 'document'] as const;

const open = [];
afterAll(() => Promise.all(open.splice(0).map((each) => each.close())));

/** Serves files as a task root. The client checks no facets, so that the server's own checks are what is tested. */
export async function serveRoot(files, options = {}) {
  const root = writeTaskRoot(files);
  const lines: string[] = [];
  const server = await startTaskServer({ taskRoot: root, port: 0, log: (line) => lines.push(line), ...options });
  const factory = createConnectionFactory({ ConnectionURL: server.url, checkFacets: false });
  open.push(factory, server);
  const connection = await factory.getConnection();

  /** Calls `class!method` as a DAO of the files that are now in the root would. */
  const call = (operation: string, args: unknown[] = [], { style = 'encoded', ...callOptions } = {}) => {
    const [className, method] = operation.split('!');
    const read = readTaskRoot(root);
    const service = classService(taskClasses(read).get(className), read.beans, { className, style });
    return connection.call(service, method, args, callOptions);
  };
  /** Calls `class!method` with no description of it. */
  const execute = (operation: string, record = {}) => {
    const [className, functionName] = operation.split('!');
    return connection.createInteraction().execute({ className, functionName }, record);
  };
  const plain = (path: string, init?: RequestInit) => fetch(new URL(`IE/tasks/${path}`, server.url), init);
  return { root, server, connection, lines, call, execute, plain };
}
