import type { GroupElement } from '../../../connector/groups/index.js';
import { compareDecimals, compareTexts, parseDecimal } from '../../language/runtime/decimal.js';
import { mistake } from '../../language/runtime/task-failure.js';
import type { WebjectValues } from '../parameters.js';

/** The parameters of every webject that sorts. The nth SORTED and COMPARISON go with the nth SORTBY. */
export const ORDERING = {
  SORTBY: 'name[]',
  SORTED: 'direction[]',
  COMPARISON: 'comparison[]',
  CASE_IGNORE: 'boolean?',
} as const;

export type Ordering = WebjectValues<typeof ORDERING>;

/** Compares two elements by their positions. */
type Order = (one: number, other: number) => number;

/** Where there are fewer words than keys, the last goes for the rest. */
function wordFor<Word>(words: readonly Word[], key: number): Word | undefined {
  return words[key] ?? words.at(-1);
}

export function isNumeric({ COMPARISON }: Ordering, key: number): boolean {
  return wordFor(COMPARISON, key) === 'NUMERIC';
}

/** A stable sort. Each key is read once; elements that lack it come last in either direction. */
export function sorted(elements: readonly GroupElement[], ordering: Ordering): readonly GroupElement[] {
  const orders = ordering.SORTBY.map((name, key) => {
    const sign = wordFor(ordering.SORTED, key) === 'DESC' ? -1 : 1;
    const texts = elements.map((element) => element.text(name));
    if (isNumeric(ordering, key)) return numericOrder(texts, sign, name);
    return textOrder(ordering.CASE_IGNORE ? texts.map((text) => text?.toLowerCase()) : texts, sign);
  });
  if (orders.length === 0) return elements;
  const order = orders.reduceRight((rest, first) => (one, other) => first(one, other) || rest(one, other));
  return Array.from(elements.keys())
    .sort(order)
    .map((position) => elements[position] as GroupElement);
}

/**
 * Orders by a number for each element, and by `exactly` only where two numbers are equal. The numbers lie side by side in
 * memory, which keeps a large sort in the processor's cache. NaN stands for no key.
 */
function orderBy(ranks: Float64Array, sign: number, exactly: Order): Order {
  return (one, other) => {
    const left = ranks[one] as number;
    const right = ranks[other] as number;
    if (left < right) return -sign;
    if (left > right) return sign;
    return left === right ? sign * exactly(one, other) : Number(Number.isNaN(left)) - Number(Number.isNaN(right));
  };
}

function textOrder(texts: readonly (string | undefined)[], sign: number): Order {
  let prefix = texts.find((text) => text !== undefined) ?? '';
  for (const text of texts) while (text?.startsWith(prefix) === false) prefix = prefix.slice(0, prefix.length >> 1);
  const ranks = new Float64Array(texts.length);
  for (const [position, text] of texts.entries())
    ranks[position] = text === undefined ? NaN : rankOf(text, prefix.length);
  return orderBy(ranks, sign, (one, other) => compareTexts(texts[one] ?? '', texts[other] ?? ''));
}

/** Seven ASCII characters as the digits of one number. From any other character on, all texts rank alike. */
function rankOf(text: string, start: number): number {
  let rank = 0;
  let digit = 0;
  for (let index = start; index < start + 7; index++) {
    if (digit < 128) digit = Math.min(text.charCodeAt(index) || 0, 128);
    rank = rank * 129 + digit;
  }
  return rank;
}

function numericOrder(texts: readonly (string | undefined)[], sign: number, name: string): Order {
  const numbers = Float64Array.from(texts, (text, position) => {
    if (text === undefined || text.trim() === '') return NaN;
    if (parseDecimal(text)) return Number(text.replace('INF', 'Infinity'));
    throw mistake(`The "${name}" of element ${position} is "${text.slice(0, 60)}", which is no number to sort by.`);
  });
  return orderBy(numbers, sign, (one, other) => {
    if (texts[one] === texts[other]) return 0;
    // Different texts can round to one double.
    const [left, right] = [one, other].map((position) => parseDecimal(texts[position] ?? ''));
    return left && right ? compareDecimals(left, right) : 0;
  });
}
