import { quote } from '../../../connector/codec/problems.js';
import type { Group } from '../../../connector/groups/index.js';
import { suggestName } from '../../../connector/text/nearest-name.js';
import type { TaskRun } from '../../language/runtime/task-run.js';
import { attributeNames } from './group-output.js';

/** An attribute that no element has is likely misspelt. It is no error, since sound data may lack one too. */
export function warnOfAbsent(task: TaskRun, names: readonly string[], ...groups: readonly Group[]): void {
  if (groups.every(({ size }) => size === 0)) return;
  const absent = names.find((name) => !groups.some(({ elements }) => elements.some((element) => element.has(name))));
  if (absent === undefined) return;
  task.warnOnce(() => {
    const where = groups.map(({ name }) => quote(name)).join(' or ');
    const known = attributeNames(groups.flatMap(({ elements }) => elements));
    return `No element of ${where} has the attribute ${quote(absent)}.${suggestName(absent, known)}`;
  });
}

/** The same for two groups that are matched by one attribute of both or one of each, and then sorted. */
export function warnOfAbsentKeys(
  task: TaskRun,
  by: readonly string[],
  sortBy: readonly string[],
  first: Group,
  second: Group,
): void {
  warnOfAbsent(task, by.slice(0, 1), first);
  warnOfAbsent(task, by.slice(-1), second);
  warnOfAbsent(task, sortBy, first, second);
}
