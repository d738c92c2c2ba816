import { INTEGER_RANGES } from '../../description/builtin-types.js';
import type { TypeKey } from '../../description/descriptor.js';
import { ValueProblem } from '../../errors/value-problem.js';
import type { SimpleCodec } from '../codec.js';
import { wrongText, wrongType } from '../problems.js';

const INTEGER = /^\s*[+-]?\d+\s*$/;
const FLOATING = /^\s*[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?\s*$/;
const DECIMAL = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)$/;
/** Halfway between the greatest float and 2^128: anything less rounds to a finite float. */
const FLOAT_OVERFLOW = 2 ** 128 - 2 ** 103;
/** Converting digits to a bigint takes more than linear time. */
const MOST_DIGITS = 10_000;

/** Java and PHP have spellings of their own. */
const SPECIAL: ReadonlyMap<string, number> = new Map([
  ['INF', Infinity],
  ['+INF', Infinity],
  ['INFINITY', Infinity],
  ['-INF', -Infinity],
  ['-INFINITY', -Infinity],
  ['NAN', NaN],
]);

const POWERS_OF_TEN = Array.from({ length: 15 }, (_, exponent) => Number(`1e${exponent}`));

/**
 * The value of a short run of digits with at most one point within it, or else -1. The digits and the power of ten are
 * both exact as doubles, so their quotient is rounded just as `Number` would round it, at a fraction of the cost.
 */
function plainValue(text: string, allowsPoint: boolean): number {
  const last = text.length - 1;
  if (last < 0 || last >= POWERS_OF_TEN.length) return -1;
  let digits = 0;
  let decimals = 0;
  for (let at = 0; at <= last; at++) {
    const code = text.charCodeAt(at);
    if (code >= 48 && code <= 57) digits = digits * 10 + (code - 48);
    else if (code === 46 && allowsPoint && decimals === 0 && at < last) decimals = last - at;
    else return -1;
  }
  return decimals === 0 ? digits : digits / (POWERS_OF_TEN[decimals] ?? NaN);
}

function outOfRange(key: TypeKey, value: number | bigint): ValueProblem {
  const [min, max] = INTEGER_RANGES[key] ?? [];
  const range = min === undefined ? `at most ${max}` : max === undefined ? `at least ${min}` : `from ${min} to ${max}`;
  return new ValueProblem(`must be an integer ${range} (${key}), not ${value}`);
}

export function smallIntegerCodec(key: TypeKey): SimpleCodec {
  const [min = 0, max = 0] = (INTEGER_RANGES[key] ?? []).map(Number);
  return {
    parse(text) {
      const plain = plainValue(text, false);
      if (plain >= 0 && plain <= max) return plain;
      if (!INTEGER.test(text)) throw wrongText('an integer', text);
      // Adding zero turns -0 into 0.
      const value = Number(text) + 0;
      if (value < min || value > max) throw outOfRange(key, value);
      return value;
    },
    format(value) {
      if (typeof value !== 'number') throw wrongType('a number', value);
      if (!Number.isInteger(value) || value < min || value > max) throw outOfRange(key, value);
      return `${value}`;
    },
    check: undefined,
    plain: true,
  };
}

export function bigIntegerCodec(key: TypeKey): SimpleCodec {
  const [min, max] = INTEGER_RANGES[key] ?? [];
  const inRange = <Value extends number | bigint>(value: Value): Value => {
    if ((min !== undefined && value < min) || (max !== undefined && value > max)) throw outOfRange(key, value);
    return value;
  };
  return {
    parse(text) {
      if (!INTEGER.test(text)) throw wrongText('an integer', text);
      if (text.length > MOST_DIGITS) throw new ValueProblem(`has more than ${MOST_DIGITS} digits`);
      return inRange(BigInt(text));
    },
    format(value) {
      if (typeof value !== 'bigint' && typeof value !== 'number') throw wrongType('a bigint or a safe integer', value);
      if (typeof value === 'number' && !Number.isSafeInteger(value)) {
        throw new ValueProblem(`must be a bigint or a safe integer, not the number ${value}`);
      }
      return `${inRange(value)}`;
    },
    check: undefined,
    plain: true,
  };
}

export function floatingCodec(key: TypeKey): SimpleCodec {
  const overflow = key === 'xsd:float' ? FLOAT_OVERFLOW : Infinity;
  return {
    parse(text) {
      const plain = plainValue(text, true);
      if (plain >= 0) return plain;
      const value = FLOATING.test(text) ? Number(text) : SPECIAL.get(text.trim().toUpperCase());
      if (value === undefined) throw wrongText('a number', text);
      return value;
    },
    format(value) {
      if (typeof value !== 'number') throw wrongType('a number', value);
      if (Math.abs(value) < overflow) return Object.is(value, -0) ? '-0' : `${value}`;
      if (Number.isFinite(value)) throw new ValueProblem(`is too large for xsd:float: ${value}`);
      return Number.isNaN(value) ? 'NaN' : value > 0 ? 'INF' : '-INF';
    },
    check: undefined,
    plain: true,
  };
}

/** Java's BigDecimal prints an exponent for very small and very large values. The digits are kept exactly. */
function withoutExponent(text: string): string | undefined {
  const match = /^([+-]?)(\d+)(?:\.(\d*))?[eE]([+-]?\d{1,3})$/.exec(text);
  if (!match) return undefined;
  const [, sign, whole = '', fraction = '', exponent] = match;
  const digits = whole + fraction;
  const point = whole.length + Number(exponent);
  if (point <= 0) return `${sign}0.${'0'.repeat(-point)}${digits}`;
  return (
    sign + (point >= digits.length ? digits.padEnd(point, '0') : `${digits.slice(0, point)}.${digits.slice(point)}`)
  );
}

export const decimalCodec: SimpleCodec = {
  parse(text) {
    const trimmed = text.trim();
    const value = DECIMAL.test(trimmed) ? trimmed : withoutExponent(trimmed);
    if (value === undefined) throw wrongText('a decimal number', text);
    return value;
  },
  format(value) {
    if (typeof value !== 'string') throw wrongType('a decimal number in a string, such as "12.50"', value);
    if (!DECIMAL.test(value)) throw wrongText('a decimal number, such as "12.50"', value);
    return value;
  },
  check: undefined,
  plain: true,
};

export const booleanCodec: SimpleCodec = {
  parse(text) {
    const word = text === 'true' || text === 'false' ? text : text.trim().toLowerCase();
    if (word === 'true' || word === '1') return true;
    if (word === 'false' || word === '0') return false;
    throw wrongText('true or false', text);
  },
  format(value) {
    if (typeof value !== 'boolean') throw wrongType('a boolean', value);
    return value ? 'true' : 'false';
  },
  check: undefined,
  plain: true,
};
