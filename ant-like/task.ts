import type { BuildElement } from './build-file.js';
import type { BuildProperties } from './build-properties.js';

/** What the tasks of one build share. */
export interface BuildState {
  /** Relative paths start here. */
  readonly baseDir: string;
  readonly properties: BuildProperties;
  readonly tasks: Map<string, Task>;
  /** The ids of the paths defined so far. */
  readonly pathIds: Set<string>;
  readonly log: (line: string) => void;
  readonly warn: (message: string) => void;
}

/** The part of a task that prints or changes something. */
export type Effect = () => Promise<void> | void;

export interface Task {
  /** Checks the element, whose properties are expanded, and sets what later tasks read. It changes nothing else. */
  prepare(element: BuildElement, build: BuildState): Promise<Effect | undefined> | Effect | undefined;
  /** Its attributes are names, paths and URLs, in which a line break can only be a page's wrapping. */
  readonly unwrapsAttributes?: true;
  /** Later tasks may depend on its effect, so they are not prepared before that has run. */
  readonly isBarrier?: true;
}
