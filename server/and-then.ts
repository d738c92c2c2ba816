/** Goes on at once where there is nothing to wait for, since Node charges for every promise once a task context is in use. */
export function andThen<Value, Next>(
  value: Value | Promise<Value>,
  next: (value: Value) => Next | Promise<Next>,
): Next | Promise<Next> {
  const isThenable = typeof (value as Partial<Promise<Value>> | undefined)?.then === 'function';
  return isThenable ? Promise.resolve(value).then(next) : next(value as Value);
}

export type Fail = (error: unknown) => void;

/** Runs `work`, and hands `fail` what it throws or rejects with. */
export function guarded(work: () => unknown, fail: Fail): void {
  try {
    const result = work();
    if (result instanceof Promise) result.catch(fail);
  } catch (error) {
    fail(error);
  }
}
