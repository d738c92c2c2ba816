import { inspect } from 'node:util';

/** A value as TypeScript. Node's own rendering of plain data is valid source, with every string and key escaped. */
export function sourceOf(value: unknown): string {
  return inspect(value, { depth: null, maxArrayLength: null, maxStringLength: null, breakLength: 72, compact: 2 });
}

/** What `sourceOf` writes as it is. */
export function expression(text: string): object {
  return { [inspect.custom]: () => text };
}

export function invocation(callee: string, ...args: unknown[]): object {
  return expression(`${callee}(${args.map(sourceOf).join(', ')})`);
}
