import { setImmediate as nextTurn } from 'node:timers/promises';
import { ConnectorError } from '../../../connector/errors/connector-error.js';
import type { GroupValue } from '../../../connector/groups/index.js';
import { suggestName } from '../../../connector/text/nearest-name.js';
import type { CallContext } from '../../context/call-context.js';
import type { TaskInput, TaskResult } from '../contract.js';
import type { TaskLimits } from '../task-limits.js';
import { exactValue, plainText, type GivenParams } from './param-value.js';
import { mistake, TaskFailure } from './task-failure.js';
import type { TaskRun } from './task-run.js';

/** After so many subtasks, other calls get a turn. */
const TURN = 64;

/** What all the subtasks of one call have used. */
interface Usage {
  started: number;
  active: number;
  /** Once set, no subtask starts and no failure block runs: either could begin the recursion again. */
  stop: ConnectorError | undefined;
}

const usages = new WeakMap<CallContext, Usage>();

export function isStopped(context: CallContext): boolean {
  return usages.get(context.root)?.stop !== undefined;
}

export async function runSubtask(run: TaskRun, uri: string, params: GivenParams, line: number): Promise<void> {
  const { groups } = run;
  const groupNames = (key: string): string[] =>
    (params.get(key)?.values ?? []).map((name) => plainText(name).trim()).filter(Boolean);
  const form = new Map<string, GroupValue[]>();
  for (const { name, values } of params.values()) form.set(name, values.map(exactValue));
  const passed = groups.requireAll(groupNames('GROUP_IN')).map((group) => group.clone());
  const result = await runWithinLimits(run, uri, { params: form, groups: passed }, line);

  const wanted = groupNames('GROUP_OUT');
  for (const name of wanted.length > 0 ? wanted : ['*']) {
    const found = name === '*' ? result.groups : (result.groups.get(name) ?? result.group?.(name));
    if (!found) throw mistake(`The subtask gave no group "${name}".${suggestName(name, result.groups.names)}`);
    for (const group of 'groups' in found ? found : [found]) groups.set(group);
  }
  if (result.display !== undefined) run.page.markup(result.display);
}

async function runWithinLimits(
  { context, program }: TaskRun,
  uri: string,
  input: TaskInput,
  line: number,
): Promise<TaskResult> {
  const usage = usages.get(context.root) ?? { started: 0, active: 0, stop: undefined };
  usages.set(context.root, usage);
  usage.active++;
  try {
    const reason = usage.stop ? undefined : breach(usage, context, program.environment.limits);
    if (reason) usage.stop = new TaskFailure(reason, program.file, line);
    if (++usage.started % TURN === 0) {
      await nextTurn();
      if (context.signal.aborted) usage.stop ??= new ConnectorError('ABORTED', 'The caller has gone away.');
    }
    if (usage.stop) throw usage.stop;
    const body = await program.environment.resolveTask(uri, program.file);
    return await context.runSubtask(uri, (child) => body(input, child));
  } finally {
    usage.active--;
  }
}

function breach(usage: Usage, context: CallContext, limits: TaskLimits): ConnectorError | undefined {
  let depth = 1;
  for (let { parent } = context; parent; { parent } = parent) depth++;
  const exceeded = (key: keyof TaskLimits, what: string): ConnectorError =>
    new ConnectorError(
      'LIMIT_EXCEEDED',
      `More than ${limits[key]} subtasks ${what}. End the recursion, or raise ${key}.`,
    );
  if (depth > limits['limits.subtaskDepth']) return exceeded('limits.subtaskDepth', 'stand within each other');
  if (usage.active > limits['limits.activeSubtasks']) return exceeded('limits.activeSubtasks', 'run at once');
  return undefined;
}
