import { types } from 'node:util';
import { ValueProblem } from '../../errors/value-problem.js';
import type { SimpleCodec } from '../codec.js';
import { wrongText, wrongType } from '../problems.js';

const DAY_MS = 86_400_000;
/** The Gregorian calendar repeats every 400 years. */
const ERA_DAYS = 146_097;
/** From 1 March of year 0, where a leap day ends the year, to 1 January 1970. */
const EPOCH_DAYS = 719_468;
const DATE_TIME = /^-?\d{4,6}-\d\d-\d\dT\d\d:\d\d:\d\d(?:\.\d+)?(?:Z|[+-]\d\d:?\d\d)?$/;
const EXPECTED = 'a dateTime, such as "2024-05-31T12:00:00Z"';

export function daysInMonth(year: number, month: number): number {
  if (month !== 2) return month === 4 || month === 6 || month === 9 || month === 11 ? 30 : 31;
  return year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0) ? 29 : 28;
}

function daysSinceEpoch(year: number, month: number, day: number): number {
  const marchYear = month <= 2 ? year - 1 : year;
  const era = Math.floor(marchYear / 400);
  const yearOfEra = marchYear - era * 400;
  const dayOfYear = (((153 * (month > 2 ? month - 3 : month + 9) + 2) / 5) | 0) + day - 1;
  return era * ERA_DAYS + yearOfEra * 365 + (yearOfEra >> 2) - ((yearOfEra / 100) | 0) + dayOfYear - EPOCH_DAYS;
}

function twoDigits(text: string, at: number): number {
  return (text.charCodeAt(at) - 48) * 10 + text.charCodeAt(at + 1) - 48;
}

/** Milliseconds since 1970, or NaN. No zone means UTC. `Date.parse` would use local time, and takes 30 February. */
export function timeOf(text: string): number {
  if (!DATE_TIME.test(text)) return NaN;
  const at = text.charCodeAt(4) === 45 ? 4 : text.indexOf('-', 4);
  const year = at === 4 ? twoDigits(text, 0) * 100 + twoDigits(text, 2) : Number(text.slice(0, at));
  const month = twoDigits(text, at + 1);
  const day = twoDigits(text, at + 4);
  const minute = twoDigits(text, at + 10);
  const second = twoDigits(text, at + 13);
  let clock = ((twoDigits(text, at + 7) * 60 + minute) * 60 + second) * 1000;
  let next = at + 15;
  if (text.charCodeAt(next) === 46) {
    for (let worth = 100; ++next < text.length; worth = (worth / 10) | 0) {
      const digit = text.charCodeAt(next) - 48;
      if (digit < 0 || digit > 9) break;
      clock += digit * worth;
    }
  }
  if (month < 1 || month > 12 || day < 1 || day > daysInMonth(year, month)) return NaN;
  if (minute > 59 || second > 59 || clock > DAY_MS) return NaN;
  if (text.length > next + 1) {
    const minutes = twoDigits(text, text.length - 2);
    const offset = twoDigits(text, next + 1) * 60 + minutes;
    if (minutes > 59 || offset > 14 * 60) return NaN;
    clock += (text.charCodeAt(next) === 45 ? offset : -offset) * 60_000;
  }
  const time = daysSinceEpoch(year, month, day) * DAY_MS + clock;
  return Math.abs(time) <= 8.64e15 ? time : NaN;
}

const PADDED = Array.from({ length: 100 }, (_, number) => String(number).padStart(2, '0'));

/** As `toISOString`, at a fraction of its cost, and with years outside 0 to 9999 as XML Schema writes them. */
function formatTime(time: number): string {
  const days = Math.floor(time / DAY_MS);
  const clock = time - days * DAY_MS;
  const era = Math.floor((days + EPOCH_DAYS) / ERA_DAYS);
  const dayOfEra = days + EPOCH_DAYS - era * ERA_DAYS;
  const leapDays = ((dayOfEra / 1460) | 0) - ((dayOfEra / 36_524) | 0) + ((dayOfEra / 146_096) | 0);
  const yearOfEra = ((dayOfEra - leapDays) / 365) | 0;
  const dayOfYear = dayOfEra - (365 * yearOfEra + (yearOfEra >> 2) - ((yearOfEra / 100) | 0));
  const sinceMarch = ((5 * dayOfYear + 2) / 153) | 0;
  const day = dayOfYear - (((153 * sinceMarch + 2) / 5) | 0) + 1;
  const month = sinceMarch < 10 ? sinceMarch + 3 : sinceMarch - 9;
  const year = yearOfEra + era * 400 + (month <= 2 ? 1 : 0);
  const yearText = year >= 1000 ? `${year}` : (year < 0 ? '-' : '') + String(Math.abs(year)).padStart(4, '0');
  const seconds = (clock / 1000) | 0;
  const ms = clock % 1000;
  return (
    `${yearText}-${PADDED[month]}-${PADDED[day]}T${PADDED[(seconds / 3600) | 0]}:` +
    `${PADDED[((seconds / 60) | 0) % 60]}:${PADDED[seconds % 60]}.${(ms / 100) | 0}${PADDED[ms % 100]}Z`
  );
}

export const dateTimeCodec: SimpleCodec = {
  parse(text) {
    const time = timeOf(text.trim());
    if (Number.isNaN(time)) throw wrongText(EXPECTED, text);
    return new Date(time);
  },
  format(value) {
    if (!(value instanceof Date) && !types.isDate(value)) throw wrongType('a Date', value);
    const time = value.getTime();
    if (Number.isNaN(time)) throw new ValueProblem('is an invalid Date');
    return formatTime(time);
  },
  check: undefined,
  plain: true,
};

/** XML Schema's patterns are not JavaScript's, but those that pick a form of dateTime are simple enough to be both. */
function compilePatterns(patterns: readonly string[]): RegExp[] {
  try {
    return patterns.map((pattern) => new RegExp(`^(?:${pattern.replace(/\\p\{Nd}/g, '\\d')})$`));
  } catch {
    return [];
  }
}

/** A `Date` has no form of its own, so of the spellings of its instant in UTC we write one that the patterns allow. */
export function patternedDateTimeCodec(patterns: readonly string[]): SimpleCodec {
  const allowed = compilePatterns(patterns);
  return {
    ...dateTimeCodec,
    format(value, output) {
      const usual = dateTimeCodec.format(value, output);
      const clock = usual.slice(0, -1);
      const clocks = [clock, clock.replace(/\.?0{1,3}$/, ''), `${clock}000`, `${clock}0000`];
      const spellings = ['Z', '+00:00', ''].flatMap((zone) => clocks.map((each) => each + zone));
      return spellings.find((text) => allowed.every((pattern) => pattern.test(text))) ?? usual;
    },
  };
}
