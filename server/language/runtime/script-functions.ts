import { createRequire } from 'node:module';
import { Attachment } from '../../../connector/attachments/index.js';
import { SoapFault } from '../../../connector/errors/soap-fault.js';
import { sameName } from '../../../connector/groups/group-value.js';
import { Group, GroupElement, type GroupElementInit, type GroupOptions } from '../../../connector/groups/index.js';
import type { TaskRun } from './task-run.js';

function paramValues({ input: { params } }: TaskRun, name: string): readonly unknown[] {
  return params.get(name) ?? [...params].find(([key]) => sameName(key, name))?.[1] ?? [];
}

function addGroup(run: TaskRun, group: Group | string, elements?: GroupElementInit[], options?: GroupOptions): Group {
  const added = typeof group === 'string' ? new Group(group, elements, options) : group;
  run.groups.set(added);
  return added;
}

/** What a scriptlet can name. A run makes only those that its task mentions. */
export const SCRIPT_FUNCTIONS: Readonly<Record<string, (run: TaskRun) => unknown>> = {
  getParam: (run) => (name: string) => paramValues(run, name)[0],
  getParams: (run) => (name: string) => [...paramValues(run, name)],
  getGroup: (run) => (name: string) => run.groups.get(name),
  addGroup: (run) => addGroup.bind(undefined, run),
  removeGroup: (run) => (name: string) => run.groups.delete(name),
  context: (run) => run.context,
  out: (run) => run.page,
  require: (run) => createRequire(run.program.path),
  Attachment: () => Attachment,
  Group: () => Group,
  GroupElement: () => GroupElement,
  SoapFault: () => SoapFault,
};
