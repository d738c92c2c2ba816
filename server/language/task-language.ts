import { parseKeys } from '../../connector/configuration/parse-keys.js';
import { MessageBundles } from '../webjects/message-bundles.js';
import { WebjectRegistry } from '../webjects/registry.js';
import { compileTask } from './compiler/compile-task.js';
import type { LanguageOptions, TaskLanguage } from './contract.js';
import type { Environment } from './runtime/task-run.js';
import { taskLimitKeys } from './task-limits.js';

export function createTaskLanguage({
  taskRoot,
  resolveTask,
  webjects = {},
  limits = {},
}: LanguageOptions): TaskLanguage {
  const ownLimits = Object.fromEntries(Object.entries(limits).filter(([key]) => Object.hasOwn(taskLimitKeys, key)));
  const environment: Environment = {
    taskRoot,
    resolveTask,
    webjects: new WebjectRegistry(webjects),
    bundles: new MessageBundles(taskRoot),
    limits: parseKeys(taskLimitKeys, ownLimits),
  };
  return {
    compile: (text, file) => compileTask(text, file, environment),
    reset: () => environment.bundles.reset(),
  };
}
