const DECIMAL = /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:[eE]([+-]?\d{1,9}))?$/;

/** A number as 0.`digits` × 10^`exponent`, with no zero at either end of the digits, so that none is ever rounded. */
export interface Decimal {
  readonly sign: -1 | 0 | 1;
  readonly digits: string;
  readonly exponent: number;
}

export function parseDecimal(text: string): Decimal | undefined {
  const trimmed = text.trim();
  if (trimmed === 'INF' || trimmed === '-INF')
    return { sign: trimmed === 'INF' ? 1 : -1, digits: '', exponent: Infinity };
  const found = DECIMAL.exec(trimmed);
  if (!found) return undefined;
  const [, sign, whole = '', fraction = '', power = '0'] = found;
  const all = whole + fraction;
  let [start, end] = [0, all.length];
  while (all[start] === '0') start++;
  if (start === end) return { sign: 0, digits: '', exponent: 0 };
  while (all[end - 1] === '0') end--;
  return { sign: sign === '-' ? -1 : 1, digits: all.slice(start, end), exponent: whole.length - start + Number(power) };
}

export function compareDecimals(one: Decimal, other: Decimal): number {
  if (one.sign !== other.sign) return one.sign - other.sign;
  if (one.exponent !== other.exponent) return one.exponent < other.exponent ? -one.sign : one.sign;
  return one.sign * compareTexts(one.digits, other.digits);
}

/** By UTF-16 code unit, as Java does, so that the order is the same on every machine. */
export function compareTexts(one: string, other: string): number {
  return one < other ? -1 : one > other ? 1 : 0;
}
