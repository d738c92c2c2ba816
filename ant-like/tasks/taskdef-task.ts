import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { checkChildren, readAttributes } from '../attributes.js';
import { buildError, type BuildElement } from '../build-file.js';
import type { Task } from '../task.js';
import { checkPath, checkPathId } from './basic-tasks.js';
import { generatorTask } from './generator-task.js';

const GENERATOR_CLASS = 'com.infoengine.connector.dao.AntDAOGenerator';

/** An element of a build file, with its properties expanded. */
export interface TaskElement {
  readonly name: string;
  readonly attributes: Readonly<Record<string, string>>;
  readonly text: string;
  readonly children: readonly TaskElement[];
}

export interface BuildContext {
  /** The project's base folder, as an absolute path. */
  readonly baseDir: string;
  property(name: string): string | undefined;
  /** Has no effect on a property that is already set. */
  setProperty(name: string, value: string): void;
  log(line: string): void;
}

/** The default export of a module that `<taskdef>` names. To fail the build, it throws. */
export type BuildTask = (element: TaskElement, context: BuildContext) => unknown;

function taskElement({ name, attributes, text, children }: BuildElement): TaskElement {
  return { name, attributes: Object.fromEntries(attributes), text, children: children.map(taskElement) };
}

function moduleTask(path: string): Task {
  return {
    isBarrier: true,
    prepare:
      (element, { baseDir, properties, log }) =>
      async () => {
        const { default: run } = (await import(pathToFileURL(path).href)) as { default?: unknown };
        if (typeof run !== 'function') throw new Error(`The default export of ${path} must be a function.`);
        await (run as BuildTask)(taskElement(element), {
          baseDir,
          log,
          property: (name) => properties.get(name),
          setProperty: (name, value) => properties.set(name, String(value)),
        });
      },
  };
}

/** A path from the base folder, or else a package installed there. */
function findModule(specifier: string, baseDir: string, element: BuildElement): string {
  const path = resolve(baseDir, specifier);
  try {
    return createRequire(join(baseDir, 'build.xml')).resolve(existsSync(path) ? path : specifier);
  } catch (cause) {
    throw buildError(`The module "${specifier}" is neither a file nor a package in ${baseDir}.`, element, cause);
  }
}

export const taskdefTask: Task = {
  unwrapsAttributes: true,
  prepare(element, build) {
    checkChildren(element, ['classpath']);
    const values = readAttributes(element, ['name'], ['classname', 'module', 'classpath', 'classpathref']);
    checkPathId(values.classpathref, element, build);
    element.children.forEach((child) => checkPath(child, build));
    const { name, classname, module } = values;
    if (module !== undefined && classname === undefined) {
      build.tasks.set(name, moduleTask(findModule(module, build.baseDir, element)));
    } else if (module === undefined && classname?.replace(/\s/g, '') === GENERATOR_CLASS) {
      build.tasks.set(name, generatorTask);
    } else {
      const problem = classname === undefined || module ? '' : `The Java class ${classname} cannot run here. `;
      throw buildError(
        `${problem}<taskdef> takes either classname="${GENERATOR_CLASS}" or module="./task.js".`,
        element,
      );
    }
    return undefined;
  },
};
