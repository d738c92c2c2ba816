import { homedir } from 'node:os';
import { dirname, resolve } from 'node:path';
import { buildError, type BuildElement } from './build-file.js';
import { BuildProperties } from './build-properties.js';
import { Build, unknownTask } from './build.js';
import { readProject, targetOrder, type Project, type Target } from './project.js';
import type { Task } from './task.js';
import { echoTask, mkdirTask, pathTask } from './tasks/basic-tasks.js';
import { bindTask, unbindTask } from './tasks/directory-tasks.js';
import { generatorTask } from './tasks/generator-task.js';
import { propertyTask } from './tasks/property-task.js';
import { taskdefTask } from './tasks/taskdef-task.js';

export interface BuildOptions {
  /** Default: `build.xml`. */
  readonly file?: string | undefined;
  /** Default: the project's default target. */
  readonly targets?: readonly string[] | undefined;
  /** As with `-D`: the build file cannot change them. */
  readonly properties?: Readonly<Record<string, string>> | undefined;
  /** Default: `console.log`. */
  readonly log?: ((line: string) => void) | undefined;
  /** Default: `console.warn`. */
  readonly warn?: ((message: string) => void) | undefined;
}

export interface TargetSummary {
  readonly name: string;
  readonly description: string | undefined;
  readonly isDefault: boolean;
}

const BUILT_IN: Readonly<Record<string, Task>> = {
  property: propertyTask,
  path: pathTask,
  taskdef: taskdefTask,
  echo: echoTask,
  mkdir: mkdirTask,
  generator: generatorTask,
  bindConnectionFactory: bindTask,
  unbindConnectionFactory: unbindTask,
};

function schedule(project: Project, requested: readonly string[]): Target[] {
  const { defaultTarget, targets, element } = project;
  if (requested.length === 0 && defaultTarget === undefined && targets.size > 0) {
    throw buildError(`The project has no default target. Name one of: ${[...targets.keys()].join(', ')}.`, element);
  }
  const names = requested.length === 0 && defaultTarget !== undefined ? [defaultTarget] : requested;
  // As in Ant, each target that is asked for brings its dependencies, even if they ran for the one before.
  return names.flatMap((name) => targetOrder(project, name));
}

/** Finds a task that is sure to be reached and cannot run, before a module's task has changed anything. */
function checkTaskNames(project: Project, targets: readonly Target[]): void {
  const tasksOf = (chosen: readonly Target[]): BuildElement[] => [
    ...project.tasks,
    ...chosen.flatMap(({ element }) => element.children),
  ];
  const definitions = tasksOf(targets).filter(({ name }) => name === 'taskdef');
  const defined = definitions.map(({ attributes }) => attributes.get('name') ?? '$');
  // A name that comes from a property is not known yet.
  if (defined.some((name) => name.includes('$'))) return;
  const known = [...Object.keys(BUILT_IN), ...defined];
  const unknown = tasksOf(targets.filter((each) => !each.if && !each.unless)).find(({ name }) => !known.includes(name));
  if (unknown) throw unknownTask(unknown, known);
}

/** Runs targets of an Ant-style build file. */
export async function runBuild(options: BuildOptions = {}): Promise<void> {
  const { file = 'build.xml', log = console.log, warn = console.warn } = options;
  const project = await readProject(file);
  const targets = schedule(project, options.targets ?? []);
  checkTaskNames(project, targets);

  const properties = new BuildProperties();
  const stated = options.properties?.basedir;
  const baseDir = stated === undefined ? resolve(dirname(file), project.basedir ?? '.') : resolve(stated);
  properties.set('basedir', baseDir);
  for (const [name, value] of Object.entries(options.properties ?? {})) properties.set(name, value);
  properties.set('ant.file', resolve(file));
  properties.set('user.dir', process.cwd());
  properties.set('user.home', homedir());
  if (project.name !== undefined) properties.set('ant.project.name', project.name);

  const build = new Build({
    baseDir,
    properties,
    tasks: new Map(Object.entries(BUILT_IN)),
    pathIds: new Set(),
    log,
    warn,
  });
  await build.addTasks(project.tasks);
  for (const target of targets) await build.addTarget(target);
  await build.runEffects();
}

/** The targets of a build file, in its order. Nothing is run. */
export async function listTargets(file = 'build.xml'): Promise<TargetSummary[]> {
  const { targets, defaultTarget } = await readProject(file);
  return [...targets.values()].map(({ name, description }) => ({
    name,
    description,
    isDefault: name === defaultTarget,
  }));
}
