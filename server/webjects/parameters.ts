import { ConnectorError } from '../../connector/errors/connector-error.js';
import type { Group, GroupValue } from '../../connector/groups/index.js';
import { parseDecimal } from '../language/runtime/decimal.js';
import { exactValue, markupOf, plainText, type GivenParams, type ParamValue } from '../language/runtime/param-value.js';
import { mistake } from '../language/runtime/task-failure.js';
import type { GroupStore } from '../language/runtime/task-groups.js';

interface Kinds {
  text: string;
  /** Text without the spaces around it. Left empty, it counts as not given, as do the next four. */
  name: string;
  integer: number;
  number: number;
  boolean: boolean;
  /** The task's group of that name. */
  group: Group;
  /** A single substitution or expression with its type; anything else as text. */
  value: GroupValue;
  /** The author's markup, with the data in it escaped. */
  html: string;
  /** For built-in webjects that must tell the author's syntax from data. */
  pieces: ParamValue;
  /** For built-in webjects that sort, where a word repeats with each key. */
  direction: 'ASC' | 'DESC';
  comparison: 'ALPHA' | 'NUMERIC';
}

type Declared<Kind extends string, Count extends string> = Readonly<
  Record<string, Kind | `${Kind}${Count}` | readonly string[]>
>;

/** A type for each parameter: required, optional (`?`), repeatable (`[]`), or a list of words whose first is the default. */
export type WebjectParameters = Declared<Exclude<keyof Kinds, 'pieces' | 'direction' | 'comparison'>, '?' | '[]'>;
/** With `+` a parameter is repeatable and required. */
export type BuiltInParameters = Declared<keyof Kinds, '?' | '[]' | '+'>;

type ValueOf<Type> = Type extends readonly (infer Word)[]
  ? Word
  : Type extends `${infer Kind extends keyof Kinds}${'[]' | '+'}`
    ? Kinds[Kind][]
    : Type extends `${infer Kind extends keyof Kinds}?`
      ? Kinds[Kind] | undefined
      : Kinds[Type & keyof Kinds];

/** The values that a webject with these parameters gets. */
export type WebjectValues<Parameters> = { readonly [Name in keyof Parameters]: ValueOf<Parameters[Name]> };

/** Gives `undefined` for a value that counts as not given. There are no groups before a task runs. */
type Convert = (value: ParamValue, name: string, groups: GroupStore | undefined) => unknown;

function fromWord(expected: string, read: (word: string, groups: GroupStore | undefined) => unknown): Convert {
  return (value, name, groups) => {
    const word = plainText(value).trim();
    const result = word === '' ? undefined : read(word, groups);
    if (result === undefined && word !== '') throw mistake(`${name} must be ${expected}, not "${word.slice(0, 60)}".`);
    return result;
  };
}

function oneOfWords(words: readonly string[]): Convert {
  const read = (word: string): unknown => words.find((each) => each.toUpperCase() === word.toUpperCase());
  return fromWord(`one of ${words.join(', ')}`, read);
}

const CONVERTERS: Readonly<Record<keyof Kinds, Convert>> = {
  text: plainText,
  name: fromWord('a name', (word) => word),
  integer: fromWord('an integer', (word) => (/^[+-]?\d{1,15}$/.test(word) ? Number(word) : undefined)),
  number: fromWord('a number', (word) => parseDecimal(word) && Number(word.replace('INF', 'Infinity'))),
  boolean: fromWord('TRUE or FALSE', (word) => (/^(true|false)$/i.test(word) ? /^t/i.test(word) : undefined)),
  group: fromWord('a group', (word, groups) => groups?.require(word) ?? word),
  value: exactValue,
  html: (value) => markupOf(value),
  pieces: (value) => value,
  direction: oneOfWords(['ASC', 'DESC']),
  comparison: oneOfWords(['ALPHA', 'NUMERIC']),
};

/** A webject's parameters as its tag states them, by name in upper case. A value that only a run can tell is `undefined`. */
export type StatedParams = ReadonlyMap<string, readonly (string | undefined)[]>;

interface Parameter {
  read(given: GivenParams, groups: GroupStore): unknown;
  /** Throws what `read` is sure to throw. */
  check(stated: StatedParams): void;
}

function compileParameter(name: string, type: BuiltInParameters[string]): Parameter {
  const key = name.toUpperCase();
  const [, kind = '', count] = typeof type === 'string' ? (/^(\w+)(\?|\+|\[\])?$/.exec(type) ?? []) : [];
  const words = Array.isArray(type) ? (type as string[]) : undefined;
  if (!words && !Object.hasOwn(CONVERTERS, kind)) {
    throw new ConnectorError(
      'INVALID_ARGUMENT',
      `The webject parameter ${name} has the unknown type "${String(type)}".`,
    );
  }
  const convert: Convert = words ? oneOfWords(words) : CONVERTERS[kind as keyof Kinds];
  const isRequired = !words && (count === undefined || count === '+');
  const missing = (): ConnectorError => mistake(`The parameter ${name} is missing.`);
  return {
    read(given, groups) {
      const values = [];
      for (const each of given.get(key)?.values ?? []) {
        const value = convert(each, name, groups);
        if (value !== undefined) values.push(value);
      }
      if (values.length === 0 && isRequired) throw missing();
      if (count === '[]' || count === '+') return values;
      if (values.length > 1) throw mistake(`${name} takes one value, but has ${values.length}.`);
      return values.length === 0 ? words?.[0] : values[0];
    },
    check(stated) {
      if (isRequired && !stated.has(key)) throw missing();
      for (const text of stated.get(key) ?? []) if (text !== undefined) convert([text], name, undefined);
    },
  };
}

export interface CompiledParameters<Parameters> {
  /** Checks and converts the parameters of one run. */
  readonly read: (given: GivenParams, groups: GroupStore) => WebjectValues<Parameters>;
  readonly check: (stated: StatedParams) => void;
}

export function compileParameters<Parameters extends BuiltInParameters>(
  declared: Parameters,
): CompiledParameters<Parameters> {
  const parameters = Object.entries(declared).map(([name, type]) => [name, compileParameter(name, type)] as const);
  return {
    read(given, groups) {
      const values: Record<string, unknown> = {};
      for (const [name, parameter] of parameters) values[name] = parameter.read(given, groups);
      return values as WebjectValues<Parameters>;
    },
    check(stated) {
      for (const [, parameter] of parameters) parameter.check(stated);
    },
  };
}
