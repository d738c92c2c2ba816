import type { TypeKey } from '../../connector/description/descriptor.js';
import { localName } from '../../connector/description/names.js';
import { ValueProblem } from '../../connector/errors/value-problem.js';
import { suggestName } from '../../connector/text/nearest-name.js';
import { compareScalars, parseScalar, type Scalar } from './scalar.js';
import { hasScalarItems, type TaskType } from './task-type.js';

export interface Bound {
  readonly value: Scalar;
  readonly inclusive: boolean;
}

/** An end that is absent is unbounded. */
export interface Range {
  readonly lower?: Bound | undefined;
  readonly upper?: Bound | undefined;
}

export type Rule =
  | { readonly kind: 'set'; readonly negated: boolean }
  | ({ readonly kind: 'range' | 'length' } & Range)
  | { readonly kind: 'oneOf'; readonly values: readonly Scalar[]; readonly negated: boolean }
  | { readonly kind: 'startsWith' | 'endsWith' | 'includes'; readonly operand: string; readonly negated: boolean };

/** What `{constraint:…}` asks of a value. `text` is the condition as it was written. */
export type Condition = Rule & { readonly text: string };

const TEXT_TESTS = { BEGINSWITH: 'startsWith', ENDSWITH: 'endsWith', CONTAINS: 'includes' } as const;
const WORDS = ['SET', 'EQUALS', ...Object.keys(TEXT_TESTS)].flatMap((word) => [word, `NOT_${word}`]).concat('LENGTH');

function operand(type: TypeKey, text: string): Scalar {
  try {
    return parseScalar(type, text.trim());
  } catch {
    throw new ValueProblem(`holds "${text.trim()}", which is not of the type ${localName(type)}`);
  }
}

function parseRange(type: TypeKey, text: string): Range {
  const [, open, low = '', high = '', close] = /^([[(])(.*?)\.\.(.*)([\])])$/s.exec(text) ?? [];
  const bound = (end: string, inclusive: boolean): Bound | undefined =>
    end.trim() === '' ? undefined : { value: operand(type, end), inclusive };
  const lower = bound(low, open === '[');
  const upper = bound(high, close === ']');
  if (!lower && !upper) throw new ValueProblem('is no range. Write one as [0..10], (0..10], [0..] or [..10)');
  const order = lower && upper ? compareScalars(type, lower.value, upper.value) : -1;
  if (!(order < 0 || (order === 0 && lower?.inclusive && upper?.inclusive))) {
    throw new ValueProblem('allows no value: its lower end must be below its upper end');
  }
  return { lower, upper };
}

function parseTextRule(word: string, argument: string): Rule {
  const negated = word.startsWith('NOT_');
  const test = word.replace('NOT_', '');
  if (test === 'EQUALS') return { kind: 'oneOf', values: [argument], negated };
  if (test !== 'LENGTH') return { kind: TEXT_TESTS[test as keyof typeof TEXT_TESTS], operand: argument, negated };
  if (argument.includes('-')) throw new ValueProblem('holds a negative length');
  return { kind: 'length', ...parseRange('xsd:int', `[${argument}]`) };
}

function parseComparison(type: TypeKey, text: string): Rule {
  const [, operator, rest = ''] = /^(>=|<=|!=|>|<|=)(.*)$/s.exec(text) ?? [];
  if (operator === '=' || operator === '!=') {
    return { kind: 'oneOf', values: [operand(type, rest)], negated: operator === '!=' };
  }
  if (operator !== undefined) {
    const bound = { value: operand(type, rest), inclusive: operator.endsWith('=') };
    return { kind: 'range', ...(operator.startsWith('>') ? { lower: bound } : { upper: bound }) };
  }
  if (text.startsWith('[') && text.endsWith(']') && !text.includes('..')) {
    const members = text.slice(1, -1).split(',');
    if (members.some((member) => member.trim() === '')) throw new ValueProblem('holds an empty value');
    return { kind: 'oneOf', values: members.map((member) => operand(type, member)), negated: false };
  }
  if (/^[[(]/.test(text)) return { kind: 'range', ...parseRange(type, text) };
  throw new ValueProblem(`is not known.${suggestName(text.replace(/\(.*/s, ''), WORDS)}`);
}

function parseRule(type: TaskType, text: string): Rule {
  const word = /^\w*/.exec(text)?.[0].toUpperCase() ?? '';
  if (/^(NOT_)?SET$/i.test(text)) return { kind: 'set', negated: word !== 'SET' };
  if (!hasScalarItems(type)) throw new ValueProblem('needs a number, a string, a date or a boolean');
  if (WORDS.includes(word) && !word.endsWith('SET')) {
    const argument = /^\w+\s*\((.*)\)$/s.exec(text)?.[1];
    if (argument === undefined) throw new ValueProblem(`needs an argument: ${word}(…)`);
    if (type.item !== 'xsd:string') throw new ValueProblem('applies only to a string');
    return parseTextRule(word, argument);
  }
  const rule = parseComparison(type.item, text);
  if (rule.kind === 'range' && type.item === 'xsd:boolean') throw new ValueProblem('does not apply to a boolean');
  return rule;
}

/** Reads a condition of Windchill's attribute rules. It throws a `ValueProblem` about the condition. */
export function parseCondition(type: TaskType, written: string): Condition {
  // Windchill's load files must escape these operators, and conditions are copied from there.
  const operator = (escaped: string): string => (escaped === '&lt;' ? '<' : escaped === '&gt;' ? '>' : '!');
  const text = written.trim().replace(/^(&lt;|&gt;|&#33;)/, operator);
  return { ...parseRule(type, text), text };
}
