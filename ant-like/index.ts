/// <reference types="node" preserve="true" />
export { listTargets, runBuild, type BuildOptions, type TargetSummary } from './run-build.js';
export type { BuildContext, BuildTask, TaskElement } from './tasks/taskdef-task.js';
