import type { Facets, TypeKey } from '../../description/descriptor.js';
import { ValueProblem } from '../../errors/value-problem.js';
import { nearestName } from '../../text/nearest-name.js';
import { Scope } from '../../xml/scope.js';
import type { SimpleCodec } from '../codec.js';
import { quote } from '../problems.js';
import { timeOf } from './date-time.js';

/** A value that breaks a facet. Unlike a value of the wrong type, it can be sent once facet checks are off. */
export class FacetProblem extends ValueProblem {}

type Check = (value: unknown) => void;

const LISTED_VALUES = 12;

function decimalParts(text: string): { whole: string; fraction: string } {
  const [whole = '', fraction = ''] = text.replace(/^[+-]/, '').split('.');
  let end = fraction.length;
  while (fraction[end - 1] === '0') end--;
  return { whole: whole.replace(/^0+/, ''), fraction: fraction.slice(0, end) };
}

function compareDecimals(left: string, right: string): number {
  const scale = Math.max(left.length, right.length);
  const [a = 0n, b = 0n] = [left, right].map((text) => {
    const { whole, fraction } = decimalParts(text);
    return BigInt(whole + fraction.padEnd(scale, '0')) * (text.startsWith('-') ? -1n : 1n);
  });
  return a < b ? -1 : Number(a > b);
}

function compareNumbers(left: unknown, right: unknown): number {
  const [a, b] = [left, right] as [number, number];
  return a < b ? -1 : a > b ? 1 : a >= b ? 0 : NaN;
}

/** How the values of a type are ordered. Durations and partial dates have no total order, and go unchecked. */
function comparerFor(base: TypeKey, sample: unknown): ((left: unknown, right: unknown) => number) | undefined {
  if (typeof sample === 'number' || typeof sample === 'bigint' || sample instanceof Date) return compareNumbers;
  if (base === 'xsd:decimal') return (left, right) => compareDecimals(left as string, right as string);
  const asDateTime = {
    'xsd:dateTime': (text: string) => text,
    'xsd:date': (text: string) => text.replace(/^-?\d+-\d\d-\d\d/, '$&T00:00:00'),
    'xsd:time': (text: string) => `2000-01-01T${text}`,
    'xsd:gYear': (text: string) => text.replace(/^-?\d+/, '$&-01-01T00:00:00'),
  }[base];
  return asDateTime && ((left, right) => timeOf(asDateTime(left as string)) - timeOf(asDateTime(right as string)));
}

/** The schema's own literal may be wrong for its type; it then matches nothing. */
function literalValue(codec: SimpleCodec, text: string): unknown {
  try {
    return codec.parse(text, Scope.root);
  } catch {
    return undefined;
  }
}

function enumerationCheck(listed: readonly string[], base: TypeKey, codec: SimpleCodec): Check | undefined {
  // Bytes have no literals in TypeScript.
  if (base.endsWith('Binary')) return undefined;
  const values = listed.map((text) => literalValue(codec, text)).filter((value) => value !== undefined);
  const allowed = new Set<unknown>(values);
  const compare = comparerFor(base, values[0]);
  return (value) => {
    if (allowed.has(value) || (compare && values.some((each) => compare(each, value) === 0))) return;
    const shown = listed.slice(0, LISTED_VALUES).map(quote).join(', ');
    const rest = listed.length - LISTED_VALUES;
    const more =
      rest > 0 ? ` and ${rest} more (the nearest is ${quote(nearestName(String(value), listed) ?? '')})` : '';
    throw new FacetProblem(`must be one of ${shown}${more}, not ${quote(String(value))}`);
  };
}

const BOUNDS = [
  ['minInclusive', 'at least', (order: number) => order >= 0],
  ['maxInclusive', 'at most', (order: number) => order <= 0],
  ['minExclusive', 'greater than', (order: number) => order > 0],
  ['maxExclusive', 'less than', (order: number) => order < 0],
] as const;

function boundChecks(facets: Facets, base: TypeKey, codec: SimpleCodec): Check[] {
  return BOUNDS.flatMap(([facet, words, holds]) => {
    const text = facets[facet];
    const bound = text === undefined ? undefined : literalValue(codec, text);
    const compare = bound === undefined ? undefined : comparerFor(base, bound);
    if (!compare) return [];
    return (value: unknown) => {
      if (holds(compare(value, bound))) return;
      throw new FacetProblem(`must be ${words} ${text}, not ${value instanceof Date ? value.toJSON() : String(value)}`);
    };
  });
}

function lengthCheck({ length, minLength = length ?? 0, maxLength = length ?? Infinity }: Facets): Check | undefined {
  if (minLength === 0 && maxLength === Infinity) return undefined;
  return (value) => {
    // XML Schema counts characters, where JavaScript counts halves of them.
    const isText = typeof value === 'string';
    const size = isText && /[\ud800-\udbff]/.test(value) ? [...value].length : (value as unknown[]).length;
    if (size >= minLength && size <= maxLength) return;
    const limit = size < minLength ? `at least ${minLength}` : `at most ${maxLength}`;
    const unit = isText ? 'characters' : Array.isArray(value) ? 'items' : 'bytes';
    throw new FacetProblem(`must have ${minLength === maxLength ? minLength : limit} ${unit}, not ${size}`);
  };
}

function digitsCheck({ totalDigits = Infinity, fractionDigits = Infinity }: Facets): Check | undefined {
  if (totalDigits === Infinity && fractionDigits === Infinity) return undefined;
  return (value) => {
    const { whole, fraction } = decimalParts(String(value));
    if (fraction.length > fractionDigits) {
      throw new FacetProblem(`must have at most ${fractionDigits} digits after the point, not ${fraction.length}`);
    }
    const digits = whole.length + fraction.length;
    if (digits > totalDigits) throw new FacetProblem(`must have at most ${totalDigits} digits, not ${digits}`);
  };
}

/** The codec of a type that restricts `base`, whose codec is given. */
export function withFacets(codec: SimpleCodec, base: TypeKey, facets: Facets): SimpleCodec {
  const isSized = !codec.plain || /Binary/.test(base);
  const checks = [
    codec.check,
    facets.enumeration && enumerationCheck(facets.enumeration, base, codec),
    ...boundChecks(facets, base, codec),
    isSized ? lengthCheck(facets) : undefined,
    isSized || /float|double/.test(base) ? undefined : digitsCheck(facets),
  ].filter((check) => check !== undefined);
  const check = checks.length > 1 ? (value: unknown): void => checks.forEach((each) => each(value)) : checks[0];
  return { parse: codec.parse, format: codec.format, check, plain: codec.plain };
}

/** The value that a `fixed` text stands for, and a codec that takes no other. */
export function fixedTo(codec: SimpleCodec, base: TypeKey, text: string): { value: unknown; codec: SimpleCodec } {
  return { value: literalValue(codec, text), codec: withFacets(codec, base, { enumeration: [text] }) };
}
