import { INTEGER_RANGES } from '../../connector/description/builtin-types.js';
import type { TypeKey } from '../../connector/description/descriptor.js';
import { localName } from '../../connector/description/names.js';
import { ValueProblem } from '../../connector/errors/value-problem.js';

/** A value of one of the SOAP comment's simple types. A decimal is its text. */
export type Scalar = string | number | bigint | boolean | Date;

const NUMBER = /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:[eE]([+-]?\d{1,3}))?$/;
const DATE = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d)(?::(\d\d)(?:\.(\d+))?)?)? ?(Z|UTC|GMT|[+-]\d\d:?\d\d)?$/;
const NOT_FINITE = new Map([
  ['INF', Infinity],
  ['Infinity', Infinity],
  ['-INF', -Infinity],
  ['-Infinity', -Infinity],
  ['NaN', NaN],
]);
const BOOLEANS = new Map([
  ['true', true],
  ['1', true],
  ['false', false],
  ['0', false],
]);

/** The same digits with no exponent. */
function plainDecimal(text: string): string | undefined {
  const [matched, sign = '', whole = '', fraction = '', exponent] = NUMBER.exec(text) ?? [];
  if (matched === undefined || exponent === undefined) return matched;
  const point = whole.length + Number(exponent);
  const digits = ('0'.repeat(Math.max(1 - point, 0)) + whole + fraction).padEnd(point, '0');
  const cut = Math.max(point, 1);
  return sign + digits.slice(0, cut) + (cut < digits.length ? `.${digits.slice(cut)}` : '');
}

function parseInteger(type: TypeKey, text: string): number | bigint | undefined {
  const [, sign = '', digits] = /^([+-]?)(\d*)(?:\.0*)?$/.exec(plainDecimal(text) ?? '?') ?? [];
  if (digits === undefined) return undefined;
  const value = BigInt(`${sign}0${digits}`);
  const [least = value, greatest = value] = INTEGER_RANGES[type] ?? [];
  if (value < least || value > greatest) return undefined;
  return type === 'xsd:long' ? value : Number(value);
}

function parseDate(text: string): Date | undefined {
  const [, day, time = '00:00', seconds = '00', fraction = '', zone = 'Z'] = DATE.exec(text) ?? [];
  const offset = /^[A-Z]/.test(zone) ? 'Z' : `${zone.slice(0, 3)}:${zone.slice(-2)}`;
  const date = new Date(`${day}T${time}:${seconds}.${fraction.padEnd(3, '0').slice(0, 3)}${offset}`);
  // Date would take 30 February for a day in March.
  return !Number.isNaN(date.getTime()) && new Date(`${day}`).toISOString().startsWith(`${day}`) ? date : undefined;
}

function parseTrimmed(type: TypeKey, text: string): Scalar | undefined {
  switch (type) {
    case 'xsd:boolean':
      return BOOLEANS.get(text.toLowerCase());
    case 'xsd:float':
    case 'xsd:double':
      return NUMBER.test(text) && Number.isFinite(Number(text)) ? Number(text) : NOT_FINITE.get(text);
    case 'xsd:decimal':
      return plainDecimal(text);
    case 'xsd:dateTime':
      return parseDate(text);
    default:
      return parseInteger(type, text);
  }
}

/**
 * Reads text as XML Schema, Java or JavaScript writes a value. Nothing is rounded: `9.0` is an int and `9.5` is not. A
 * date with no zone is in UTC.
 */
export function parseScalar(type: TypeKey, text: string): Scalar {
  const value = type === 'xsd:string' ? text : parseTrimmed(type, text.trim());
  if (value !== undefined) return value;
  const name = type === 'xsd:dateTime' ? 'dateTime (such as 2030-01-31 18:00:00)' : localName(type);
  throw new ValueProblem(`must be of the type ${name}, but is ${JSON.stringify(text.slice(0, 60))}`);
}

/** Two decimals as integers of one scale. */
function scaled(one: string, other: string): bigint[] {
  const parts = [one, other].map((text) => text.trim().split('.'));
  const scale = Math.max(...parts.map(([, fraction = '']) => fraction.length));
  return parts.map(([whole = '', fraction = '']) => BigInt(whole + fraction.padEnd(scale, '0')));
}

/** Below, at or above zero, as `one` is less than, equal to or greater than `other`; NaN where it is none of these. */
export function compareScalars(type: TypeKey, one: Scalar, other: Scalar): number {
  const [left = one, right = other] = type === 'xsd:decimal' ? scaled(one as string, other as string) : [];
  return left < right ? -1 : left > right ? 1 : left <= right ? 0 : NaN;
}
