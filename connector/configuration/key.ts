/** One configuration key: what it accepts in an object (`Input`, or any text) and what the program gets (`Value`). */
export interface Key<Input, Value> {
  /** Throws an `Error` whose message completes "The key must be …". It never quotes the value. */
  readonly parse: (input: Input | string) => Value;
  readonly default: Value;
  /** The value is never shown. */
  readonly secret?: true;
  /** The value names something on the client's machine, so a stored entry may not choose it freely. */
  readonly local?: true;
  /** The value maps names to text, and properties give each member as `key.member`. */
  readonly family?: true;
}

/** A key of any input and value. */
export type AnyKey = Omit<Key<never, unknown>, 'parse'> & { readonly parse: (input: never) => unknown };

export type KeyTable = Readonly<Record<string, AnyKey>>;

/** A table's keys as users write them. */
export type InputsOf<Table extends KeyTable> = {
  readonly [Name in keyof Table]?: Parameters<Table[Name]['parse']>[0] | undefined;
};

/** A table's keys, parsed, with defaults filled in. */
export type ValuesOf<Table extends KeyTable> = { readonly [Name in keyof Table]: Table[Name]['default'] };

function parseText(input: unknown): string {
  if (typeof input !== 'string') throw new Error('text');
  return input;
}

/** Text, without the spaces around it. */
export function text<Default extends string | undefined>(fallback: Default): Key<string, string | Default> {
  return { parse: (input) => parseText(input).trim(), default: fallback };
}

/** A password or token, exactly as given. */
export function secret(): Key<string, string | undefined> {
  return { parse: parseText, default: undefined, secret: true };
}

/** The path of a file on the client's machine. */
export function file(): Key<string, string | undefined> {
  const parse = (input: unknown): string => {
    const path = parseText(input).trim();
    // What a properties file makes of C:\keys\new.jks.
    if (/^[a-z]:[^\\/]|\p{Cc}/iu.test(path)) throw new Error('a path. In a properties file, write \\ as \\\\ or /');
    return path;
  };
  return { parse, default: undefined, local: true };
}

export function flag<Default extends boolean | undefined>(fallback: Default): Key<boolean, boolean | Default> {
  const parse = (input: unknown): boolean => {
    const word = typeof input === 'string' || typeof input === 'boolean' ? String(input).trim().toLowerCase() : '';
    if (word !== 'true' && word !== 'false') throw new Error('true or false');
    return word === 'true';
  };
  return { parse, default: fallback };
}

export function integer<Default extends number | undefined>(fallback: Default, min = 0): Key<number, number | Default> {
  const parse = (input: unknown): number => {
    const value = typeof input === 'string' && /^\s*[+-]?\d+\s*$/.test(input) ? Number(input) : input;
    if (!Number.isSafeInteger(value) || (value as number) < min) throw new Error(`an integer, ${min} or more`);
    return value as number;
  };
  return { parse, default: fallback };
}

/** One of a few words, in any case. */
export function oneOf<const Word extends string, const Default extends Word | undefined>(
  words: readonly Word[],
  fallback: Default,
): Key<Word, Word | Default> {
  const parse = (input: unknown): Word => {
    const wanted = typeof input === 'string' ? input.trim().toLowerCase() : '';
    const word = words.find((each) => each.toLowerCase() === wanted);
    if (word === undefined) throw new Error(`one of ${words.join(', ')}`);
    return word;
  };
  return { parse, default: fallback };
}

/** A value that only a program can give, such as a function. */
export function programmatic<Value>(
  expected: string,
  fits: (input: unknown) => boolean,
): Key<Value, Value | undefined> {
  const parse = (input: unknown): Value => {
    if (typeof input === 'string' || !fits(input)) throw new Error(expected);
    return input as Value;
  };
  return { parse, default: undefined };
}
