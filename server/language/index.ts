export type { CompiledTask, LanguageOptions, TaskBody, TaskInput, TaskLanguage, TaskResult } from './contract.js';
export { compileSelection, type ReturnSelection } from './return-selection.js';
export type { Selection } from './runtime/selection.js';
export { createTaskLanguage } from './task-language.js';
export type { TaskLimits } from './task-limits.js';
