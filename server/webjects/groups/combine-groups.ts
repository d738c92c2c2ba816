import { sameName } from '../../../connector/groups/group-value.js';
import { withElements } from '../../../connector/groups/group.js';
import type { GroupElement } from '../../../connector/groups/index.js';
import { mistake } from '../../language/runtime/task-failure.js';
import type { WebjectValues } from '../parameters.js';
import { runnable, type RunnableWebject } from '../webject.js';
import { warnOfAbsent, warnOfAbsentKeys } from './absent-attributes.js';
import { OUTPUT, outputGroup, twoGroups } from './group-output.js';
import { matchingKeys, orderingAfter, type KeyOf } from './matching.js';
import { ORDERING } from './ordering.js';

export const COMBINING = { ...OUTPUT, ...ORDERING, GROUP_IN: 'group[]' } as const;

export const concatGroups = runnable({ ...OUTPUT, GROUP_IN: 'group[]' }, (params) => {
  const [first, ...rest] = params.GROUP_IN;
  if (!first || rest.length === 0)
    throw mistake(`GROUP_IN must name two groups or more, not ${params.GROUP_IN.length}.`);
  const tail = outputGroup(
    params,
    rest.flatMap((group) => group.elements),
  );
  // A group that is replaced needs no copies: a loop that appends to one would make them each time round.
  const head = sameName(first.name, tail.name) ? first : first.clone();
  return withElements(tail, tail.name, head.elements.concat(tail.elements));
});

export const mergeGroups = runnable(COMBINING, (params, task) => {
  const elements = twoGroups(params.GROUP_IN).flatMap((group) => group.elements);
  warnOfAbsent(task, params.SORTBY, ...params.GROUP_IN);
  return outputGroup(params, elements, { ordering: params });
});

/** A group's elements, with the way to their keys. */
interface Side {
  readonly elements: readonly GroupElement[];
  readonly keyOf: KeyOf;
}

function setWebject(byName: string, combine: (first: Side, second: Side) => GroupElement[]): RunnableWebject {
  return runnable({ ...COMBINING, [byName]: 'name[]' }, (values, task) => {
    const params = values as WebjectValues<typeof COMBINING>;
    const by = (values as Record<string, unknown>)[byName] as string[];
    const [first, second] = twoGroups(params.GROUP_IN);
    warnOfAbsentKeys(task, by, params.SORTBY, first, second);
    const [firstKey, secondKey] = matchingKeys(by, params);
    const elements = combine(
      { elements: first.elements, keyOf: firstKey },
      { elements: second.elements, keyOf: secondKey },
    );
    return outputGroup(params, elements, { ordering: orderingAfter(by, params) });
  });
}

/** The elements of `side` that have, or lack, a match in `other`. */
function having(hasMatch: boolean, side: Side, other: Side): GroupElement[] {
  const keys = new Set(other.elements.map(other.keyOf));
  keys.delete(undefined);
  return side.elements.filter((element) => keys.has(side.keyOf(element)) === hasMatch);
}

function distinct(...sides: Side[]): GroupElement[] {
  const seen = new Set<string>();
  const isNew = (key: string | undefined): boolean => key === undefined || seen.size < seen.add(key).size;
  return sides.flatMap(({ elements, keyOf }) => elements.filter((element) => isNew(keyOf(element))));
}

export const diffGroups = setWebject('DIFFBY', (first, second) => having(false, first, second));
export const intersectGroups = setWebject('INTERSECTBY', (first, second) => having(true, first, second));
export const unionGroups = setWebject('UNIONBY', distinct);
export const xorGroups = setWebject('XORBY', (first, second) => [
  ...having(false, first, second),
  ...having(false, second, first),
]);
