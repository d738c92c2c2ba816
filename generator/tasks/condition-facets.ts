import type { Facets, TypeKey } from '../../connector/description/descriptor.js';
import { textOf } from '../../connector/groups/group-value.js';
import type { Bound, Condition, Range } from './condition.js';
import { compareScalars, type Scalar } from './scalar.js';

/** The bound that allows least. `sign` is 1 for lower bounds and -1 for upper ones. */
function tightest(type: TypeKey, bounds: readonly (Bound | undefined)[], sign: number): Bound | undefined {
  return bounds
    .filter((bound) => bound !== undefined)
    .sort((one, other) => sign * compareScalars(type, one.value, other.value) || +other.inclusive - +one.inclusive)
    .at(-1);
}

function overlap(type: TypeKey, ranges: readonly Range[]): Range {
  const ends = (end: keyof Range): (Bound | undefined)[] => ranges.map((range) => range[end]);
  return { lower: tightest(type, ends('lower'), 1), upper: tightest(type, ends('upper'), -1) };
}

function commonValues(type: TypeKey, conditions: readonly Condition[]): Scalar[] | undefined {
  const [first, ...others] = conditions.flatMap((each) =>
    each.kind === 'oneOf' && !each.negated ? [each.values] : [],
  );
  const isIn = (set: readonly Scalar[], value: Scalar): boolean =>
    set.some((member) => compareScalars(type, member, value) === 0);
  return first?.filter((value) => others.every((set) => isIn(set, value)));
}

/** What XML Schema can state of the conditions. It orders no strings, and lists no booleans. */
export function facetsOf(type: TypeKey, conditions: readonly Condition[]): Facets {
  const ranges = (kind: 'range' | 'length'): Range[] =>
    conditions.flatMap((each) => (each.kind === kind ? [each] : []));
  const { lower, upper } = overlap(type, type === 'xsd:string' ? [] : ranges('range'));
  const length = overlap('xsd:int', ranges('length'));
  const values = type === 'xsd:boolean' ? undefined : commonValues(type, conditions);
  return {
    ...(values?.length && { enumeration: [...new Set(values.map(textOf))] }),
    ...(lower && { [lower.inclusive ? 'minInclusive' : 'minExclusive']: textOf(lower.value) }),
    ...(upper && { [upper.inclusive ? 'maxInclusive' : 'maxExclusive']: textOf(upper.value) }),
    ...(length.lower && { minLength: Number(length.lower.value) }),
    ...(length.upper && { maxLength: Number(length.upper.value) }),
  };
}
