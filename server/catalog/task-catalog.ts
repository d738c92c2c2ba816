import { posix } from 'node:path';
import { quote } from '../../connector/codec/problems.js';
import type { ServiceDescriptor } from '../../connector/description/descriptor.js';
import type { Delegate } from '../../connector/directory/delegates.js';
import { ConnectorError } from '../../connector/errors/connector-error.js';
import { suggestName } from '../../connector/text/nearest-name.js';
import { classService } from '../../generator/tasks/class-service.js';
import type { ClassStyle } from '../../generator/tasks/class-style.js';
import { taskError } from '../../generator/tasks/tag-lines.js';
import {
  requireSound,
  STOCK_PING,
  taskClasses,
  unknownClass,
  type TaskClass,
} from '../../generator/tasks/task-classes.js';
import type { TaskFile, TaskRoot } from '../../generator/tasks/task-root.js';
import type { CompiledTask, LanguageOptions, TaskBody, TaskLanguage } from '../language/contract.js';
import { createTaskLanguage } from '../language/index.js';
import { argumentCheck, reachedDeclarations } from './constraints.js';
import { Enumerations } from './enumerations.js';
import { MODULE_EXTENSIONS, type ModuleLoader } from './module-loader.js';
import { ServedTask, type Implementation } from './served-task.js';
import { ping } from './stock-ping.js';
import type { TaskModule } from './task-module.js';

export interface CatalogOptions extends Pick<LanguageOptions, 'webjects' | 'limits'> {
  /** Where present, only these are served. */
  readonly delegates: readonly Delegate[] | undefined;
}

/** A task root as it was at one moment. Tasks are compiled, and modules loaded, when they are first called. */
export class TaskCatalog {
  readonly root: TaskRoot;
  readonly classes: ReadonlyMap<string, TaskClass>;
  readonly enumerations: Enumerations;
  readonly #loader: ModuleLoader;
  readonly #language: TaskLanguage;
  readonly #registered: ReadonlySet<string> | undefined;
  readonly #served = new Map<TaskFile, ServedTask | Promise<ServedTask>>();

  constructor(root: TaskRoot, loader: ModuleLoader, { delegates, webjects, limits }: CatalogOptions) {
    this.root = root;
    this.classes = taskClasses(root, delegates);
    this.enumerations = new Enumerations(root.paths, loader);
    this.#loader = loader;
    this.#registered = delegates && new Set(delegates.map(({ path }) => path.replace(/^\//, '')));
    const resolveTask = (uri: string, from: string): TaskBody | Promise<TaskBody> => {
      const served = this.served(this.subtask(uri, from));
      return served instanceof Promise ? served.then(({ asSubtask }) => asSubtask) : served.asSubtask;
    };
    this.#language = createTaskLanguage({ taskRoot: root.directory, webjects, limits, resolveTask });
  }

  /** The errors in contracts and delegates, which are known without running anything. */
  get errors(): ConnectorError[] {
    const ofClasses = [...this.classes.values()].flatMap((tasks) =>
      [...tasks.values()].flatMap(({ error }) => error ?? []),
    );
    return [...new Map([...this.root.errors, ...ofClasses].map((error) => [error.message, error])).values()];
  }

  /** A class as its WSDL describes it. It throws where there is no such class, or none of its tasks is sound. */
  describe(className: string, style: ClassStyle): ServiceDescriptor {
    const tasks = this.classes.get(className);
    if (!tasks) throw unknownClass(className, this.classes.keys());
    if ([...tasks.values()].every((task) => task.error)) requireSound(tasks);
    return classService(tasks, this.root.beans, { className, style });
  }

  /** The task at a path, unless it is missing or a directory was given and does not register it. */
  taskAt(path: string): TaskFile | undefined {
    return this.#registered?.has(path) === false ? undefined : this.root.tasks.get(path);
  }

  /** What `<ie:task uri>` names: a path under the root, or else one beside the calling task. */
  subtask(uri: string, from: string): TaskFile {
    const paths = [posix.join('.', uri), ...(uri.startsWith('/') ? [] : [posix.join(posix.dirname(from), uri)])];
    const task = paths.map((path) => this.root.tasks.get(path)).find(Boolean);
    if (task) return task;
    const known = [...this.root.tasks.keys()];
    const beside = known.map((path) => posix.relative(posix.dirname(from), path));
    throw new ConnectorError(
      'NOT_FOUND',
      `There is no task ${quote(uri)} in the task root.${suggestName(uri, [...known, ...beside])}`,
    );
  }

  /** The path of the module beside a task, where there is one. */
  moduleOf(task: TaskFile): string | undefined {
    const stem = task.path.slice(0, -'.xml'.length);
    return MODULE_EXTENSIONS.map((extension) => stem + extension).find((path) => this.root.paths.has(path));
  }

  compile(task: TaskFile): CompiledTask {
    return this.#language.compile(task.text, task.path);
  }

  /** A promise only until the task is ready. A failure is not kept. */
  served(task: TaskFile): ServedTask | Promise<ServedTask> {
    let served = this.#served.get(task);
    if (served === undefined) {
      this.#served.set(task, (served = this.#prepare(task)));
      served.then(
        (ready) => this.#served.set(task, ready),
        () => this.#served.delete(task),
      );
    }
    return served;
  }

  async #prepare(task: TaskFile): Promise<ServedTask> {
    if (task.error) throw task.error;
    const { beans } = this.root;
    const { parameters } = task.contract;
    for (const declaration of reachedDeclarations(parameters, beans)) {
      const lacking = declaration.enumerations.find((each) => this.enumerations.moduleOf(each) === undefined);
      if (lacking)
        throw taskError(`The enumeration has no provider. Add ${lacking.module}.ts to the task root.`, declaration);
    }
    return new ServedTask(
      task,
      await this.#implementation(task),
      beans,
      argumentCheck(parameters, beans, this.enumerations),
    );
  }

  async #implementation(task: TaskFile): Promise<Implementation> {
    if (task === STOCK_PING) return { module: ping };
    const path = this.moduleOf(task);
    if (path === undefined) return { body: this.compile(task).run };
    return { module: await this.#loader.defaultFunction<TaskModule>(path, '(params, context) => result') };
  }
}
