import { textOf } from '../../../connector/groups/group-value.js';
import type { GroupElement } from '../../../connector/groups/index.js';
import { parseDecimal } from '../../language/runtime/decimal.js';
import { mistake } from '../../language/runtime/task-failure.js';
import { isNumeric, type Ordering } from './ordering.js';

/** Elements match where their keys are equal. One with no key matches nothing. */
export type KeyOf = (element: GroupElement) => string | undefined;

/** The keys of two groups: by one attribute of both, by one of each, or, with none named, by the whole element. */
export function matchingKeys(by: readonly string[], ordering: Ordering): readonly [KeyOf, KeyOf] {
  if (by.length > 2) throw mistake('Groups are matched by one attribute of both, or by one of each.');
  const numeric = isNumeric(ordering, 0);
  const normal = (text: string): string => {
    const number = numeric ? parseDecimal(text) : undefined;
    if (number) return `${number.sign}.${number.digits}e${number.exponent}\0`;
    return ordering.CASE_IGNORE ? text.toLowerCase() : text;
  };
  const keyOf = (name: string | undefined): KeyOf =>
    name === undefined
      ? (element) => wholeKey(element, normal)
      : (element) => {
          const text = element.text(name);
          return text === undefined ? undefined : normal(text);
        };
  return [keyOf(by[0]), keyOf(by.at(-1))];
}

function wholeKey(element: GroupElement, normal: (text: string) => string): string {
  const attributes = element.attributes.map(({ name, values }) =>
    JSON.stringify([name.toLowerCase(), values.map((value) => (value === null ? null : normal(textOf(value))))]),
  );
  return attributes.sort().join();
}

/** SORTED with no SORTBY sorts by the attribute that was matched. */
export function orderingAfter(by: readonly string[], ordering: Ordering): Ordering {
  return ordering.SORTBY.length === 0 && ordering.SORTED.length > 0 ? { ...ordering, SORTBY: [...by] } : ordering;
}
