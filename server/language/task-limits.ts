import { integer, type ValuesOf } from '../../connector/configuration/key.js';

/** Limits on what one call's tasks may do. */
export const taskLimitKeys = {
  /** Subtasks within subtasks. Default: 100. */
  'limits.subtaskDepth': integer(100, 1),
  /** Subtasks of one call that run at the same time. Default: 2,000. */
  'limits.activeSubtasks': integer(2000, 1),
  /** Matched pairs of elements in one Join-Groups. Default: 1,000,000. */
  'limits.joinSize': integer(1_000_000, 1),
};

export type TaskLimits = ValuesOf<typeof taskLimitKeys>;
