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
}

type Declared<Kind extends string> = Readonly<Record<string, Kind | `${Kind}?` | `${Kind}[]` | readonly string[]>>;

/** A type for each parameter: required, optional (`?`), repeatable (`[]`), or a list of words whose first is the default. */
export type WebjectParameters = Declared<Exclude<keyof Kinds, 'pieces'>>;
export type BuiltInParameters = Declared<keyof Kinds>;

type ValueOf<Type> = Type extends readonly (infer Word)[]
  ? Word
  : Type extends `${infer Kind extends keyof Kinds}[]`
    ? Kinds[Kind][]
    : Type extends `${infer Kind extends keyof Kinds}?`
      ? Kinds[Kind] | undefined
      : Kinds[Type & keyof Kinds];

/** The values that a webject with these parameters gets. */
export type WebjectValues<Parameters> = { readonly [Name in keyof Parameters]: ValueOf<Parameters[Name]> };

/** Gives `undefined` for a value that counts as not given. */
type Convert = (value: ParamValue, name: string, groups: GroupStore) => unknown;

function fromWord(expected: string, read: (word: string, groups: GroupStore) => unknown): Convert {
  return (value, name, groups) => {
    const word = plainText(value).trim();
    const result = word === '' ? undefined : read(word, groups);
    if (result === undefined && word !== '') throw mistake(`${name} must be ${expected}, not "${word.slice(0, 60)}".`);
    return result;
  };
}

export function oneOfWords<Word extends string>(
  words: readonly Word[],
): (value: ParamValue, name: string) => Word | undefined {
  const read = (word: string): unknown => words.find((each) => each.toUpperCase() === word.toUpperCase());
  return fromWord(`one of ${words.join(', ')}`, read) as (value: ParamValue, name: string) => Word | undefined;
}

const CONVERTERS: Readonly<Record<keyof Kinds, Convert>> = {
  text: plainText,
  name: fromWord('a name', (word) => word),
  integer: fromWord('an integer', (word) => (/^[+-]?\d{1,15}$/.test(word) ? Number(word) : undefined)),
  number: fromWord('a number', (word) => parseDecimal(word) && Number(word.replace('INF', 'Infinity'))),
  boolean: fromWord('TRUE or FALSE', (word) => (/^(true|false)$/i.test(word) ? /^t/i.test(word) : undefined)),
  group: fromWord('a group', (word, groups) => groups.require(word)),
  value: exactValue,
  html: (value) => markupOf(value),
  pieces: (value) => value,
};

function readerOf(name: string, type: BuiltInParameters[string]): (given: GivenParams, groups: GroupStore) => unknown {
  const key = name.toUpperCase();
  const [, kind = '', count] = typeof type === 'string' ? (/^(\w+)(\?|\[\])?$/.exec(type) ?? []) : [];
  const words = Array.isArray(type) ? (type as string[]) : undefined;
  if (!words && !Object.hasOwn(CONVERTERS, kind)) {
    throw new ConnectorError(
      'INVALID_ARGUMENT',
      `The webject parameter ${name} has the unknown type "${String(type)}".`,
    );
  }
  const convert: Convert = words ? oneOfWords(words) : CONVERTERS[kind as keyof Kinds];
  return (given, groups) => {
    const values = [];
    for (const each of given.get(key)?.values ?? []) {
      const value = convert(each, name, groups);
      if (value !== undefined) values.push(value);
    }
    if (count === '[]') return values;
    if (values.length > 1) throw mistake(`${name} takes one value, but has ${values.length}.`);
    if (values.length === 0 && !words && count !== '?') throw mistake(`The parameter ${name} is missing.`);
    return values.length === 0 ? words?.[0] : values[0];
  };
}

/** Compiles a webject's declaration into a function that checks and converts its parameters. */
export function parametersReader<Parameters extends BuiltInParameters>(
  parameters: Parameters,
): (given: GivenParams, groups: GroupStore) => WebjectValues<Parameters> {
  const readers = Object.entries(parameters).map(([name, type]) => [name, readerOf(name, type)] as const);
  return (given, groups) => {
    const values: Record<string, unknown> = {};
    for (const [name, read] of readers) values[name] = read(given, groups);
    return values as WebjectValues<Parameters>;
  };
}
