import { ConnectorError } from '../errors/connector-error.js';
import { checkCallOptions, type AnyCallOptions } from './call-options.js';
import { Call, type CallPlan } from './call.js';
import { intercept, isTraced } from './interceptors.js';
import type { Handle } from './runtime.js';

export const NO_OPTIONS: AnyCallOptions = Object.freeze({});

export function checkOpen({ closed, runtime }: Handle): void {
  if (!closed && !runtime.closed) return;
  const what = runtime.closed ? 'connection factory' : 'connection';
  throw new ConnectorError('CLOSED', `The ${what} is closed.`, { outcome: 'not-sent' });
}

function send(plan: CallPlan): Promise<unknown> {
  return new Promise((resolve, reject) => {
    const { operation, options, record } = plan;
    checkOpen(plan.handle);
    if (options !== NO_OPTIONS) {
      const takesParams = operation.service.infoEngine === true && record === undefined;
      checkCallOptions(options, `Cannot call ${operation.method}`, (name) => takesParams || name !== 'params');
    }
    new Call(plan, resolve, reject).send();
  });
}

/** Makes a call, through the factory's interceptors. */
export function invoke(plan: CallPlan): Promise<unknown> {
  const { interceptors } = plan.handle.runtime.settings;
  if (interceptors === undefined && !isTraced()) return send(plan);
  const { className, functionName } = plan.operation.target;
  const { userName } = plan.handle.identity;
  const args = plan.record ? [Object.fromEntries(plan.record)] : plan.args;
  return intercept(interceptors, { className, functionName, userName, args, options: plan.options }, (call) =>
    plan.record
      ? send({ ...plan, record: Object.entries(call.args[0] ?? {}), options: call.options })
      : send({ ...plan, args: call.args, options: call.options }),
  );
}
