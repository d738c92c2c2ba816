import type { Group } from '../../connector/groups/index.js';
import type { TaskContext } from '../context/task-context.js';
import type { TaskPage } from '../language/runtime/page.js';
import type { GivenParams } from '../language/runtime/param-value.js';
import type { TaskGroups } from '../language/runtime/task-groups.js';
import type { Environment, TaskRun } from '../language/runtime/task-run.js';
import {
  compileParameters,
  type BuiltInParameters,
  type StatedParams,
  type WebjectParameters,
  type WebjectValues,
} from './parameters.js';

/** The task in which a webject runs. */
export interface WebjectCall {
  readonly groups: TaskGroups;
  readonly page: TaskPage;
  readonly context: TaskContext;
}

/** A group that a webject returns is stored under its name. */
type WebjectResult = Group | void | Promise<Group | void>;

/** What `defineWebject` makes, to be listed in a task server's `webjects`. */
export interface Webject {
  (values: never, call: WebjectCall): WebjectResult;
  readonly parameters: WebjectParameters;
}

/** Declares a webject. `run` gets the parameters checked, converted and typed as `parameters` states. */
export function defineWebject<const Parameters extends WebjectParameters>(
  parameters: Parameters,
  run: (values: WebjectValues<Parameters>, call: WebjectCall) => WebjectResult,
): Webject {
  return Object.assign(run.bind(undefined), { parameters });
}

/** A webject as a task calls it. */
export interface RunnableWebject {
  (given: GivenParams, task: TaskRun): WebjectResult;
  readonly parameterNames: readonly string[];
  readonly check: WebjectCheck;
}

/** Throws an error that a tag is sure to meet when it runs. */
type WebjectCheck = (stated: StatedParams, environment: Environment) => void | Promise<void>;

export function runnable<const Parameters extends BuiltInParameters>(
  parameters: Parameters,
  run: (values: WebjectValues<Parameters>, task: TaskRun) => WebjectResult,
  checkFurther?: WebjectCheck,
): RunnableWebject {
  const { read, check: checkParameters } = compileParameters(parameters);
  const check: WebjectCheck = (stated, environment) => {
    checkParameters(stated);
    return checkFurther?.(stated, environment);
  };
  const call = (given: GivenParams, task: TaskRun): WebjectResult => run(read(given, task.groups), task);
  return Object.assign(call, { parameterNames: Object.keys(parameters), check });
}
