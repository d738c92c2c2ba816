import type { TypeKey } from '../../description/descriptor.js';
import { detached } from '../../text/detached.js';
import { isXmlName } from '../../xml/escape.js';
import { expandedName, splitExpandedName } from '../../xml/scope.js';
import type { SimpleCodec } from '../codec.js';
import { wrongText, wrongType } from '../problems.js';
import { daysInMonth, timeOf } from './date-time.js';

function asString(value: unknown): string {
  if (typeof value !== 'string') throw wrongType('a string', value);
  return value;
}

export const stringCodec: SimpleCodec = { parse: detached, format: asString, check: undefined, plain: false };

export const qNameCodec: SimpleCodec = {
  parse(text, scope) {
    // A descriptor's own literals are expanded already.
    const resolved = text.startsWith('{') ? splitExpandedName(text) : scope.resolveName(text.trim());
    if (!resolved || !isXmlName(resolved.name)) throw wrongText('a QName whose prefix is declared', text);
    return expandedName(resolved.namespace, resolved.name);
  },
  format(value, output) {
    const { namespace, name } = splitExpandedName(asString(value));
    if (!isXmlName(name)) throw wrongText('a QName, as "{namespace}local"', value as string);
    return output.qualify(namespace, name);
  },
  check: undefined,
  plain: true,
};

/** A type whose value is its exact text, once that is known to be of the right form. */
function lexicalCodec(expected: string, fits: (text: string) => boolean): SimpleCodec {
  const checked = (text: string): string => {
    if (!fits(text)) throw wrongText(expected, text);
    return text;
  };
  return {
    parse: (text) => checked(text.trim()),
    format(value) {
      if (typeof value !== 'string') throw wrongType(`a string that holds ${expected}`, value);
      return checked(value);
    },
    check: undefined,
    plain: true,
  };
}

const YEAR = '(?<year>-?\\d{4,})';
const MONTH = '(?<month>0[1-9]|1[0-2])';
const DAY = '(?<day>0[1-9]|[12]\\d|3[01])';
const TIME = '(?:(?:[01]\\d|2[0-3]):[0-5]\\d:[0-5]\\d(?:\\.\\d+)?|24:00:00(?:\\.0+)?)';
const ZONE = '(?:Z|[+-](?:(?:0\\d|1[0-3]):[0-5]\\d|14:00))?';
const DURATION = /^-?P(?=.)(?:\d+Y)?(?:\d+M)?(?:\d+D)?(?:T(?=.)(?:\d+H)?(?:\d+M)?(?:(?:\d+(?:\.\d*)?|\.\d+)S)?)?$/;

function calendarType(key: string, form: string, example: string): [TypeKey, SimpleCodec] {
  const pattern = new RegExp(`^${form}${ZONE}$`);
  const fits = (text: string): boolean => {
    const match = pattern.exec(text);
    const { year = '2000', month = '01', day = '01' } = match?.groups ?? {};
    return match !== null && Number(day) <= daysInMonth(Number(year), Number(month));
  };
  return [`xsd:${key}`, lexicalCodec(`a ${key}, such as "${example}"`, fits)];
}

/** `xsd:dateTime` is among them for `dates=string`. */
export const lexicalCodecs: ReadonlyMap<TypeKey, SimpleCodec> = new Map([
  calendarType('date', `${YEAR}-${MONTH}-${DAY}`, '2024-05-31'),
  calendarType('time', TIME, '12:00:00'),
  calendarType('gYear', YEAR, '2024'),
  calendarType('gYearMonth', `${YEAR}-${MONTH}`, '2024-05'),
  // The first edition of XML Schema ended a gMonth with two hyphens, and Axis still does.
  calendarType('gMonth', `--${MONTH}(?:--)?`, '--05'),
  calendarType('gMonthDay', `--${MONTH}-${DAY}`, '--05-31'),
  calendarType('gDay', `---${DAY}`, '---31'),
  ['xsd:duration', lexicalCodec('a duration, such as "P1DT2H"', (text) => DURATION.test(text))],
  ['xsd:dateTime', lexicalCodec('a dateTime, such as "2024-05-31T12:00:00Z"', (text) => !Number.isNaN(timeOf(text)))],
]);
