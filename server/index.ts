/// <reference types="node" preserve="true" />
export type { EnumerationEntry, EnumerationProvider, EnumerationRequest, TaskModule } from './catalog/task-module.js';
export * from './context/index.js';
export { hashPassword, type LoginCheck } from './http/index.js';
export type { TaskServerOptions } from './task-server-keys.js';
export { startTaskServer, type TaskServer } from './task-server.js';
export * from './webjects/index.js';
