export { currentContext, type Cleanup, type TaskContext } from './task-context.js';
export type { TaskResponse } from './task-response.js';
