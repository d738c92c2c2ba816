import {
  listRegisteredDelegates,
  registerDelegates,
  removeDelegates,
  type Delegate,
} from '../../connector/directory/delegates.js';
import type { Provider } from '../../connector/directory/provider.js';
import { ConnectorError } from '../../connector/errors/connector-error.js';
import { suggestName } from '../../connector/text/nearest-name.js';
import { print, type Actions } from './action.js';

function label({ className, method }: Pick<Delegate, 'className' | 'method'>): string {
  return `${className} ${method}`;
}

async function delegatesOf(taskRoot: string): Promise<Delegate[]> {
  const { taskRootDelegates } = await import('../../generator/tasks/task-classes.js');
  const delegates = taskRootDelegates(taskRoot);
  if (delegates.length > 0) return delegates;
  const message =
    'The task root has no delegates. A delegate is a task with a SOAP comment, in a folder below the root that does not set installDelegate=false.';
  throw new ConnectorError('NOT_FOUND', message, { file: taskRoot });
}

/** Gives how many were registered. */
async function remove(provider: Provider, isChosen: (delegate: Delegate) => boolean): Promise<number> {
  const removed = await removeDelegates(provider, isChosen);
  for (const each of removed.map(label).sort()) print(`Removed ${each}`);
  return removed.length;
}

export const delegateActions: Actions = {
  registerDelegates: {
    operands: ['taskRoot'],
    async run({ provider, operands: [taskRoot = ''] }) {
      const delegates = await delegatesOf(taskRoot);
      await registerDelegates(provider, delegates);
      for (const delegate of delegates) print(`Registered ${label(delegate)} ${delegate.path}`);
    },
  },
  listDelegates: {
    operands: [],
    async run({ provider }) {
      for (const delegate of await listRegisteredDelegates(provider)) print(`${label(delegate)} ${delegate.path}`);
    },
  },
  removeDelegates: {
    operands: ['taskRoot'],
    async run({ provider, operands: [taskRoot = ''] }) {
      const identity = (delegate: Delegate): string => `${label(delegate)} ${delegate.path.replace(/^\//, '')}`;
      const own = new Set((await delegatesOf(taskRoot)).map(identity));
      const count = await remove(provider, (delegate) => own.has(identity(delegate)));
      if (count === 0) print("None of the task root's delegates is registered.");
    },
  },
  removeDelegate: {
    operands: ['class', 'method'],
    async run({ provider, operands: [className = '', method = ''] }) {
      const wanted = label({ className, method });
      if ((await remove(provider, (delegate) => label(delegate) === wanted)) > 0) return;
      const known = (await listRegisteredDelegates(provider)).map(label);
      throw new ConnectorError('NOT_FOUND', `The delegate "${wanted}" is not registered.${suggestName(wanted, known)}`);
    },
  },
};
