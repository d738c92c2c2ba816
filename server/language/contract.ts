import type { ConnectorError } from '../../connector/errors/connector-error.js';
import type { Group, GroupCollection } from '../../connector/groups/index.js';
import type { CallContext } from '../context/call-context.js';
import type { Webject } from '../webjects/webject.js';
import type { TaskLimits } from './task-limits.js';

export interface TaskInput {
  /** The task's `@FORM`: typed values by name. An array parameter gives its items, a bean is one value. */
  readonly params: ReadonlyMap<string, readonly unknown[]>;
  /** Groups that a calling task passes in. */
  readonly groups?: readonly Group[] | undefined;
}

export interface TaskResult {
  /** What the task returns: the groups that Return-Groups named, else its last group. */
  readonly groups: GroupCollection;
  /** The page, where the task displayed anything: its own text, with its data escaped as HTML. */
  readonly display?: string | undefined;
  /** Any group of the task by name, also one that it does not return, and `@FORM` and its kin. */
  readonly group?: ((name: string) => Group | undefined) | undefined;
}

/** Runs a task or a module. It returns a promise only where something had to wait. */
export type TaskBody = (input: TaskInput, context: CallContext) => TaskResult | Promise<TaskResult>;

export interface LanguageOptions {
  /** Message bundles are found under it, and `file` names are resolved against it. */
  readonly taskRoot: string;
  /** The user's own webjects, by name. */
  readonly webjects?: Readonly<Record<string, Webject>> | undefined;
  /**
   * Finds what `<ie:task uri>` names, each time that the tag runs. `from` is the `file` of the calling task. The uri may
   * hold request data. It throws a `ConnectorError` where there is no such task under the root.
   */
  readonly resolveTask: (uri: string, from: string) => TaskBody | Promise<TaskBody>;
  readonly limits?: Partial<TaskLimits> | undefined;
}

export interface CompiledTask {
  /** Every error in the file, each with file and line. `run` throws the first. */
  readonly errors: readonly ConnectorError[];
  /** The line of the first Java code. Such a task needs a module: `run` throws an error that says which file to add. */
  readonly javaLine: number | undefined;
  /** The subtasks that it names by a fixed uri. */
  readonly subtasks: readonly { readonly uri: string; readonly line: number }[];
  readonly run: TaskBody;
  /** Of a task that compiles: the errors in fixed parameters and in bundles, which a run meets only at their tag. */
  checkWebjects(): Promise<ConnectorError[]>;
}

export interface TaskLanguage {
  /** `file` is the task's path under the root, with forward slashes. Errors of the task are not thrown but listed. */
  compile(text: string, file: string): CompiledTask;
  /** Forgets the message bundles that were read. */
  reset(): void;
}
