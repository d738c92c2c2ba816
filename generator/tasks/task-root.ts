import { readFileSync } from 'node:fs';
import { join, posix, resolve } from 'node:path';
import { distance } from 'fastest-levenshtein';
import { ConnectorError } from '../../connector/errors/connector-error.js';
import { decodeTextFile } from '../../connector/text/charsets.js';
import { nearestName } from '../../connector/text/nearest-name.js';
import { isXmlName } from '../../connector/xml/escape.js';
import type { Access } from './access.js';
import { beanPath, readBean, type Bean } from './bean-file.js';
import type { TypedValue } from './declaration.js';
import { DELEGATE_INFO, readDelegateInfo, type DelegateInfo } from './delegate-info.js';
import { listRootFiles, unreadable } from './root-files.js';
import { EMPTY_CONTRACT, type TaskContract } from './soap-comment.js';
import { taskError } from './tag-lines.js';
import { readTaskHeader } from './task-header.js';
import { TASK_TYPES } from './task-type.js';

export interface TaskFile {
  /** Under the task root, with forward slashes. */
  readonly path: string;
  /** The file's name without `.xml`. */
  readonly name: string;
  readonly text: string;
  readonly folder: DelegateInfo;
  readonly access: Access;
  readonly contract: TaskContract;
  /** Why the task cannot be called. Its contract is then empty, and it counts as open, so that its callers learn why. */
  readonly error: ConnectorError | undefined;
}

export interface TaskRoot {
  /** An absolute path. */
  readonly directory: string;
  /** Every file, by its path under the root. */
  readonly paths: ReadonlySet<string>;
  readonly tasks: ReadonlyMap<string, TaskFile>;
  /** The beans that could be read, by dotted name. */
  readonly beans: ReadonlyMap<string, Bean>;
  /** Every error in the root's contracts, each once. */
  readonly errors: readonly ConnectorError[];
}

type Beans = ReadonlyMap<string, Bean | ConnectorError>;

function attempt<Result>(work: () => Result): Result | ConnectorError {
  try {
    return work();
  } catch (error) {
    if (error instanceof ConnectorError) return error;
    throw error;
  }
}

function readText(directory: string, path: string): string {
  try {
    return decodeTextFile(readFileSync(join(directory, path)), path);
  } catch (cause) {
    throw cause instanceof ConnectorError ? cause : unreadable(path, cause);
  }
}

function undeclaredBean(value: TypedValue, beans: Beans): ConnectorError {
  const name = value.type.item;
  const nearest = nearestName(name, [...TASK_TYPES.keys(), ...beans.keys()]) ?? '';
  const hint = distance(name, nearest) <= 3 ? ` The nearest known one is "${nearest}".` : '';
  return taskError(
    `The type ${name} is not known.${hint} To declare a bean, add ${beanPath(name)} to the task root.`,
    value,
  );
}

/** Throws unless every bean that the values reach is declared and sound. */
function checkBeans(values: readonly TypedValue[], beans: Beans, seen = new Set<string>()): void {
  for (const value of values) {
    if (!value.type.isBean || seen.has(value.type.item)) continue;
    seen.add(value.type.item);
    const bean = beans.get(value.type.item) ?? undeclaredBean(value, beans);
    if (bean instanceof ConnectorError) throw bean;
    checkBeans(bean.fields, beans, seen);
  }
}

function readTask(directory: string, path: string, info: DelegateInfo | ConnectorError, beans: Beans): TaskFile {
  const name = posix.basename(path).slice(0, -'.xml'.length);
  const folder = info instanceof ConnectorError ? readDelegateInfo('', path) : info;
  const task = attempt((): TaskFile => {
    if (info instanceof ConnectorError) throw info;
    const text = readText(directory, path);
    const header = readTaskHeader(text, path);
    const access = header.access ?? folder.access ?? { soap: header.contract !== undefined, http: false };
    const contract = header.contract ?? EMPTY_CONTRACT;
    checkBeans([...contract.parameters, ...(contract.result ? [contract.result] : [])], beans);
    if (access.soap && folder.typeId !== '' && !isXmlName(name)) {
      throw taskError(`"${name}" cannot name a SOAP method. Rename the file, or take soap from its access.`, {
        file: path,
      });
    }
    return { path, name, text, folder, access, contract, error: undefined };
  });
  if (!(task instanceof ConnectorError)) return task;
  return { path, name, text: '', folder, access: { soap: true, http: true }, contract: EMPTY_CONTRACT, error: task };
}

/** Reads the contracts of all tasks and beans. An error in one file harms only the tasks that depend on it. */
export function readTaskRoot(root: string): TaskRoot {
  const { paths, problems } = listRootFiles(root);
  const directory = resolve(root);
  const beans = new Map<string, Bean | ConnectorError>();
  const folders = new Map<string, DelegateInfo | ConnectorError>();
  for (const path of paths) {
    if (path.endsWith('.bean')) {
      const name = path.slice(0, -'.bean'.length).replaceAll('/', '.');
      beans.set(
        name,
        attempt(() => readBean(name, readText(directory, path), path)),
      );
    } else if (posix.basename(path) === DELEGATE_INFO) {
      folders.set(
        posix.dirname(path),
        attempt(() => readDelegateInfo(readText(directory, path), path)),
      );
    }
  }
  const tasks = paths
    .filter((path) => /\.xml$/i.test(path))
    .map((path) => readTask(directory, path, folders.get(posix.dirname(path)) ?? readDelegateInfo('', path), beans));
  const sound = [...beans.values()].filter((bean): bean is Bean => !(bean instanceof ConnectorError));
  const outcomes = [
    ...problems,
    ...folders.values(),
    ...beans.values(),
    ...sound.map((bean) => attempt(() => checkBeans(bean.fields, beans))),
    ...tasks.map((task) => task.error),
  ];
  const errors = outcomes.filter((outcome) => outcome instanceof ConnectorError);
  return {
    directory,
    paths: new Set(paths),
    tasks: new Map(tasks.map((task) => [task.path, task])),
    beans: new Map(sound.map((bean) => [bean.name, bean])),
    errors: [...new Map(errors.map((error) => [error.message, error])).values()],
  };
}
