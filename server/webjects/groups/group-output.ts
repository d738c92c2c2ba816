import { Group, type GroupElement } from '../../../connector/groups/index.js';
import { mistake } from '../../language/runtime/task-failure.js';
import { sorted, type Ordering } from './ordering.js';

export const DEFAULT_NAME = 'output';

/** The parameters of every webject that makes a group. */
export const OUTPUT = { GROUP_OUT: 'name?', CLASS: 'name?' } as const;

/** The group that a webject makes. It has copies of the elements, so that a later change leaves the inputs alone. */
export function outputGroup(
  params: { readonly GROUP_OUT: string | undefined; readonly CLASS: string | undefined },
  elements: readonly GroupElement[],
  { defaultName = DEFAULT_NAME, ordering }: { defaultName?: string; ordering?: Ordering } = {},
): Group {
  const copies = elements.map((element) => element.clone());
  // Copied first and sorted after, the elements are read in the order in which they lie in memory.
  return new Group(params.GROUP_OUT ?? defaultName, ordering ? sorted(copies, ordering) : copies, {
    className: params.CLASS,
  });
}

export function twoGroups(groups: readonly Group[]): readonly [Group, Group] {
  const [first, second] = groups;
  if (!first || !second || groups.length > 2) throw mistake(`GROUP_IN must name two groups, not ${groups.length}.`);
  return [first, second];
}

/** Every attribute name in the elements, in the order and spelling of its first use. */
export function attributeNames(elements: readonly GroupElement[]): string[] {
  const names = new Map<string, string>();
  for (const element of elements) {
    for (const { name } of element.attributes) if (!names.has(name.toLowerCase())) names.set(name.toLowerCase(), name);
  }
  return [...names.values()];
}
