import { messageOf, type ConnectorError } from '../../connector/errors/connector-error.js';
import { taskError } from '../../generator/tasks/tag-lines.js';
import type { TaskFile } from '../../generator/tasks/task-root.js';
import { ATTACHMENT_TYPE } from '../../generator/tasks/task-type.js';
import { reachedDeclarations } from './constraints.js';
import type { TaskCatalog } from './task-catalog.js';

export interface CheckReport {
  readonly tasks: number;
  /** Each starts with file and line. */
  readonly errors: readonly string[];
  /** The tasks that hold Java and have no module, each with the file to add. */
  readonly needModules: readonly string[];
}

/** Results that a body can give with no substitution in `@return`. */
const SELF_EVIDENT = [ATTACHMENT_TYPE, 'ie:INFOENGINE_GROUP', 'ie:INFOENGINE_COLLECTION'];

async function bodyErrors(catalog: TaskCatalog, task: TaskFile, needModules: string[]): Promise<ConnectorError[]> {
  const compiled = catalog.compile(task);
  const { errors, javaLine, subtasks } = compiled;
  if (javaLine !== undefined) {
    needModules.push(
      `${task.path}:${javaLine}: It holds Java. Add ${task.path.slice(0, -'.xml'.length)}.ts to answer it.`,
    );
    return [];
  }
  const found = [...errors, ...(await compiled.checkWebjects())];
  for (const { uri, line } of subtasks) {
    try {
      catalog.subtask(uri, task.path);
    } catch (error) {
      found.push(taskError(messageOf(error), { file: task.path, line }));
    }
  }
  const { result } = task.contract;
  if (result && result.selection === undefined && !SELF_EVIDENT.includes(result.type.item)) {
    found.push(taskError('With no module, @return must say where the result is, such as $(output[]name[]).', result));
  }
  return found;
}

/** Compiles every task and loads every module, without calling any. */
export async function checkCatalog(catalog: TaskCatalog): Promise<CheckReport> {
  const errors: unknown[] = catalog.errors;
  const needModules: string[] = [];
  // A check that is pointed at the wrong folder must not pass.
  if (catalog.root.tasks.size === 0)
    errors.push(`${catalog.root.directory}: It holds no task. A task is a file NAME.xml.`);
  for (const task of catalog.root.tasks.values()) {
    if (task.error) continue;
    if (task.access.soap && !task.access.http && task.folder.typeId === '') {
      const message = 'A task in the root itself has no class. Move it to a folder, or set typeId in .delegateInfo.';
      errors.push(taskError(message, { file: task.path }));
    }
    if (catalog.moduleOf(task) === undefined) errors.push(...(await bodyErrors(catalog, task, needModules)));
    try {
      await catalog.served(task);
      const references = reachedDeclarations(task.contract.parameters, catalog.root.beans).flatMap(
        (each) => each.enumerations,
      );
      for (const reference of references) await catalog.enumerations.provider(reference);
    } catch (error) {
      errors.push(error);
    }
  }
  const messages = [...new Set(errors.map(messageOf))].sort((one, other) =>
    one.localeCompare(other, 'en', { numeric: true }),
  );
  return { tasks: catalog.root.tasks.size, errors: messages, needModules };
}
