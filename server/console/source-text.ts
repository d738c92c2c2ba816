import { inspect } from 'node:util';

/** A whole string literal, so that no match starts within one. The group is a key such as `$type`. */
const LITERAL = /'(\$\w+)'(?=:)|(['"`])(?:(?!\2)[^\\]|\\.)*\2/gs;

/** A value as TypeScript. Node's own rendering of plain data is valid source, with every string and key escaped. */
export function sourceOf(value: unknown): string {
  const text = inspect(value, {
    depth: null,
    maxArrayLength: null,
    maxStringLength: null,
    breakLength: 72,
    compact: 2,
  });
  return text.replace(LITERAL, (literal, key: string | undefined) => key ?? literal);
}

/** What `sourceOf` writes as it is. */
export function expression(text: string): object {
  return { [inspect.custom]: () => text };
}

export function invocation(callee: string, ...args: unknown[]): object {
  return expression(`${callee}(${args.map(sourceOf).join(', ')})`);
}
