const DAY_MS = 86_400_000;

function padded(value: number, width: number): string {
  return String(value).padStart(width, '0');
}

function english(date: Date, options: Intl.DateTimeFormatOptions, part: Intl.DateTimeFormatPartTypes): string {
  return new Intl.DateTimeFormat('en-US', options).formatToParts(date).find(({ type }) => type === part)?.value ?? '';
}

function length(width: number): 'long' | 'short' {
  return width >= 4 ? 'long' : 'short';
}

function dayOfYear(date: Date): number {
  return (Date.UTC(date.getFullYear(), date.getMonth(), date.getDate()) - Date.UTC(date.getFullYear(), 0, 0)) / DAY_MS;
}

/** Weeks run from Sunday, as in the United States, and belong to the year of their last day. */
function endOfWeek(date: Date): Date {
  return new Date(date.getFullYear(), date.getMonth(), date.getDate() + 6 - date.getDay(), 12);
}

function year(date: Date, width: number): string {
  return padded(width === 2 ? date.getFullYear() % 100 : date.getFullYear(), width);
}

function month(date: Date, width: number): string {
  return width < 3 ? padded(date.getMonth() + 1, width) : english(date, { month: length(width) }, 'month');
}

function offset(date: Date, separator: string): string {
  const minutes = Math.abs(date.getTimezoneOffset());
  const sign = date.getTimezoneOffset() > 0 ? '-' : '+';
  return sign + padded(Math.floor(minutes / 60), 2) + separator + padded(minutes % 60, 2);
}

function isoOffset(date: Date, width: number): string {
  if (date.getTimezoneOffset() === 0) return 'Z';
  return width === 1 ? offset(date, '').slice(0, 3) : offset(date, width === 2 ? '' : ':');
}

const fields: Record<string, (date: Date, width: number) => string | number> = {
  G: () => 'AD',
  y: year,
  Y: (date, width) => year(endOfWeek(date), width),
  M: month,
  L: month,
  w: (date) => Math.ceil(dayOfYear(endOfWeek(date)) / 7),
  W: (date) => Math.ceil((date.getDate() + 6 - date.getDay()) / 7),
  D: dayOfYear,
  d: (date) => date.getDate(),
  F: (date) => Math.ceil(date.getDate() / 7),
  E: (date, width) => english(date, { weekday: length(width) }, 'weekday'),
  u: (date) => date.getDay() || 7,
  a: (date) => (date.getHours() < 12 ? 'AM' : 'PM'),
  H: (date) => date.getHours(),
  k: (date) => date.getHours() || 24,
  K: (date) => date.getHours() % 12,
  h: (date) => date.getHours() % 12 || 12,
  m: (date) => date.getMinutes(),
  s: (date) => date.getSeconds(),
  S: (date) => date.getMilliseconds(),
  z: (date, width) => english(date, { timeZoneName: length(width) }, 'timeZoneName'),
  Z: (date) => offset(date, ''),
  X: isoOffset,
};

/**
 * Formats local time by a pattern of Java's `SimpleDateFormat`, in English; `undefined` if the pattern is not one. The
 * date libraries follow Unicode's patterns, in which `u`, `F`, `S` and `Z` mean other things.
 */
export function formatDatePattern(pattern: string, date: Date): string | undefined {
  let result = '';
  for (const [token, quoted, letter] of pattern.matchAll(/''|'((?:[^']|'')+)'|([A-Za-z])\2*|./gs)) {
    if (token === "'") return undefined;
    if (letter === undefined) {
      result += (quoted ?? token).replaceAll("''", "'");
      continue;
    }
    const value = fields[letter]?.(date, token.length);
    if (value === undefined) return undefined;
    result += typeof value === 'number' ? padded(value, token.length) : value;
  }
  return result;
}
