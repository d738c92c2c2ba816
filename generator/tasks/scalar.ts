import { simpleCodecOf } from '../../connector/codec/simple/simple-codecs.js';
import { stringCodec } from '../../connector/codec/simple/strings.js';
import { INTEGER_RANGES } from '../../connector/description/builtin-types.js';
import type { SchemaDescriptor, TypeKey } from '../../connector/description/descriptor.js';
import { Scope } from '../../connector/xml/scope.js';
import { TASK_TYPES } from './task-type.js';

/** A value of one of the SOAP comment's simple types. A decimal is its text. */
export type Scalar = string | number | bigint | boolean | Date;

const NO_TYPES: SchemaDescriptor = { namespaces: {}, types: {} };
const CODECS = new Map([...TASK_TYPES.values()].map((type) => [type, simpleCodecOf(NO_TYPES, type)]));
const SHORT_DATE = /^\s*(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d)(:[\d.]+)?)? ?(?:UTC|GMT|(Z|[+-][\d:]+))?\s*$/;

/** The spellings of tasks, conditions and web forms as XML Schema has them. */
function schemaForm(type: TypeKey, text: string): string {
  if (type in INTEGER_RANGES) return text.replace(/(?<=\d)\.0+\s*$/, '');
  const [, day, time = '00:00', seconds = ':00', zone = ''] = (type === 'xsd:dateTime' && SHORT_DATE.exec(text)) || [];
  return day === undefined ? text : `${day}T${time}${seconds}${zone}`;
}

/**
 * Reads text as a value, or throws a `ValueProblem`. Nothing is rounded: `9.0` is an int and `9.5` is not. A date may
 * lack its time, and is in UTC where it has no zone.
 */
export function parseScalar(type: TypeKey, text: string): Scalar {
  return (CODECS.get(type) ?? stringCodec).parse(schemaForm(type, text), Scope.root) as Scalar;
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
