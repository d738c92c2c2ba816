import type { Delegate } from '../../connector/directory/delegates.js';
import { ConnectorError } from '../../connector/errors/connector-error.js';
import { suggestName } from '../../connector/text/nearest-name.js';
import { isXmlName } from '../../connector/xml/escape.js';
import { EMPTY_CONTRACT } from './soap-comment.js';
import { taskError } from './tag-lines.js';
import { readTaskRoot, type TaskFile, type TaskRoot } from './task-root.js';

/** The tasks of a class that SOAP may call, by method. */
export type TaskClass = ReadonlyMap<string, TaskFile>;

/** The class that every server has. Its `ping` is built in, unless the task root has one. */
const STOCK_CLASS = 'com.infoengine.soap';

export const STOCK_PING: TaskFile = {
  path: 'com/infoengine/soap/ping.xml',
  name: 'ping',
  text: '',
  folder: { typeId: STOCK_CLASS, repositoryType: undefined, installDelegate: false, access: undefined },
  access: { soap: true, http: false },
  contract: { ...EMPTY_CONTRACT, doc: "Returns a group of one element, with the server's `vmname` and its `date`." },
  error: undefined,
};

function delegateOf(task: TaskFile): Delegate {
  const { typeId, repositoryType } = task.folder;
  return { className: typeId, method: task.name, path: task.path, repositoryType };
}

function soapTasks(root: TaskRoot): TaskFile[] {
  return [...root.tasks.values()].filter((task) => task.access.soap && task.folder.typeId !== '');
}

function broken(path: string, message: string): TaskFile {
  return { ...STOCK_PING, path, contract: EMPTY_CONTRACT, error: taskError(message, { file: path }) };
}

function taskOf(root: TaskRoot, { className, method, path }: Delegate): TaskFile {
  const task = root.tasks.get(path);
  if (!task) return broken(path, `${className}!${method} is registered for this task, which the task root lacks.`);
  return task.error || isXmlName(method) ? task : broken(path, `"${method}" cannot name a SOAP method.`);
}

/** The classes of a task root by name: one for each folder, or just those of `delegates`. */
export function taskClasses(root: TaskRoot, delegates?: readonly Delegate[]): Map<string, TaskClass> {
  const classes = new Map<string, Map<string, TaskFile>>();
  const methodsOf = (className: string): Map<string, TaskFile> => {
    const methods = classes.get(className) ?? new Map<string, TaskFile>();
    classes.set(className, methods);
    return methods;
  };
  for (const delegate of delegates ?? soapTasks(root).map(delegateOf)) {
    const { className, method, path } = delegate;
    const task = taskOf(root, { ...delegate, path: path.replace(/^\//, '') });
    if (!task.access.soap) continue;
    const rival = methodsOf(className).get(method);
    const clash =
      rival && rival !== task && broken(task.path, `${rival.path} is also ${className}!${method}. Rename one.`);
    methodsOf(className).set(method, clash || task);
  }
  if (!methodsOf(STOCK_CLASS).has('ping')) methodsOf(STOCK_CLASS).set('ping', STOCK_PING);
  return classes;
}

/** Throws the first error among a class's tasks. */
export function requireSound(tasks: TaskClass): TaskClass {
  for (const { error } of tasks.values()) if (error) throw error;
  return tasks;
}

export function unknownClass(className: string, known: Iterable<string>): ConnectorError {
  const message = `There is no class ${JSON.stringify(className.slice(0, 200))}.${suggestName(className, known)}`;
  return new ConnectorError('NOT_FOUND', message);
}

/**
 * The delegates that a task root asks to have registered: its SOAP tasks, but for folders with `installDelegate=false`.
 * It throws where one of them has an error.
 */
export function taskRootDelegates(taskRoot: string): Delegate[] {
  const root = readTaskRoot(taskRoot);
  const delegates = soapTasks(root)
    .filter((task) => task.folder.installDelegate)
    .map(delegateOf);
  for (const tasks of taskClasses(root, delegates).values()) requireSound(tasks);
  return delegates;
}
