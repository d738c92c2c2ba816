export type { TaskPage } from '../language/runtime/page.js';
export type { TaskGroups } from '../language/runtime/task-groups.js';
export type { WebjectParameters, WebjectValues } from './parameters.js';
export { defineWebject, type Webject, type WebjectCall } from './webject.js';
