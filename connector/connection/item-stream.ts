import { isRecord } from '../codec/problems.js';
import type { Frame } from '../codec/reading/frame.js';
import { ownValue } from '../description/names.js';
import { ConnectorError } from '../errors/connector-error.js';
import type { CallPlan } from './call.js';
import { invoke } from './invoke.js';

/** The type of the items of the array at a dotted path in `Value`; `never` where there is none. */
export type ItemAt<Value, Path extends string> = Path extends ''
  ? Value extends readonly (infer Item)[]
    ? Item
    : never
  : Value extends object
    ? Path extends keyof Value
      ? ItemAt<Value[Path], ''>
      : Path extends `${infer Key extends keyof Value & string}.${infer Rest}`
        ? ItemAt<Value[Key], Rest>
        : never
    : never;

function valueAt(value: unknown, path: readonly string[]): unknown {
  return path.reduce((outer, key) => (isRecord(outer) ? ownValue(outer, key) : undefined), value);
}

/** The array at a path, among values that are still being read. It holds only finished items. */
function arrayIn(frames: readonly Frame[], path: readonly string[]): unknown[] | undefined {
  let rest = path;
  for (const frame of frames) {
    const found = valueAt(frame.partial(), rest);
    if (Array.isArray(found)) return found as unknown[];
    const steps = frame.steps();
    if (steps.some((step, index) => step !== rest[index])) return undefined;
    rest = rest.slice(steps.length);
  }
  return undefined;
}

/** Makes a call, and gives the items of one array in its result as they arrive. Reading waits for the consumer. */
export async function* streamItems(plan: Omit<CallPlan, 'drain'>, dottedPath: string): AsyncGenerator<unknown> {
  const path = dottedPath === '' ? [] : dottedPath.split('.');
  const fullPath = [...plan.operation.resultPath, ...path];
  const batches: { items: unknown[]; done: () => void }[] = [];
  let wake = (): void => {};
  const drain = (frames: readonly Frame[]): Promise<void> | undefined => {
    const items = arrayIn(frames, fullPath)?.splice(0) ?? [];
    if (items.length === 0) return undefined;
    wake();
    return new Promise((done) => batches.push({ items, done }));
  };
  const leaving = new AbortController();
  const given = plan.options.signal;
  const signal = given instanceof AbortSignal ? AbortSignal.any([given, leaving.signal]) : (given ?? leaving.signal);
  const reply = invoke({ ...plan, options: { ...plan.options, signal }, drain });
  let ended = false;
  const end = (): void => {
    ended = true;
    wake();
  };
  reply.then(end, end);
  try {
    while (!ended || batches.length > 0) {
      const batch = batches[0];
      if (!batch) await new Promise<void>((resolve) => (wake = resolve));
      else for (const item of batch.items) yield item;
      if (batch) batches.shift()?.done();
    }
    const rest = valueAt(await reply, path) ?? [];
    if (!Array.isArray(rest)) {
      throw new ConnectorError(
        'INVALID_ARGUMENT',
        `The result of ${plan.operation.method} has no array at "${dottedPath}".`,
      );
    }
    for (const item of rest) yield item;
  } finally {
    leaving.abort();
    for (const batch of batches) batch.done();
  }
}
