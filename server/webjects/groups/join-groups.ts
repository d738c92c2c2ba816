import { ConnectorError } from '../../../connector/errors/connector-error.js';
import { elementOf } from '../../../connector/groups/group-element.js';
import { sameName, textOf } from '../../../connector/groups/group-value.js';
import { Group, type GroupElement } from '../../../connector/groups/index.js';
import { copyMetadata } from '../../../connector/groups/metadata.js';
import { runnable } from '../webject.js';
import { warnOfAbsentKeys } from './absent-attributes.js';
import { COMBINING } from './combine-groups.js';
import { attributeNames, DEFAULT_NAME, twoGroups } from './group-output.js';
import { matchingKeys, orderingAfter, type KeyOf } from './matching.js';
import { sorted } from './ordering.js';

const PARAMETERS = { ...COMBINING, JOINBY: 'name+', JOIN_TYPE: ['MIN', 'MAX'], UNDEFINED: 'text?' } as const;

/** A hash join: the time grows with the sizes of the two groups and of the result, not with their product. */
export const joinGroups = runnable(PARAMETERS, (params, task) => {
  const [first, second] = twoGroups(params.GROUP_IN);
  const by = params.JOINBY;
  warnOfAbsentKeys(task, by, params.SORTBY, first, second);
  const [firstKey, secondKey] = matchingKeys(by, params);
  const index = indexOf(second, secondKey);
  const matches = first.elements.map((element) => index.get(firstKey(element)));

  const limit = task.program.environment.limits['limits.joinSize'];
  const size = matches.reduce((sum, partners) => sum + (partners?.length ?? 0), 0);
  if (size > limit) {
    const message = `The join has ${size} elements, more than ${limit}. Join by another attribute, or raise limits.joinSize.`;
    throw new ConnectorError('LIMIT_EXCEEDED', message);
  }

  const keepsAll = params.JOIN_TYPE === 'MAX';
  const filler = params.UNDEFINED;
  const names = keepsAll && filler !== undefined ? attributeNames([...first, ...second]) : [];
  const unmatched = (element: GroupElement): GroupElement => {
    const copy = element.clone();
    for (const name of names) if (!copy.has(name)) copy.add(name, filler);
    return copy;
  };
  const joined: GroupElement[] = [];
  for (const [position, element] of first.elements.entries()) {
    const partners = matches[position];
    if (partners) for (const partner of partners) joined.push(combined(element, partner, by));
    else if (keepsAll) joined.push(unmatched(element));
  }
  if (keepsAll) {
    const matched = new Set(matches);
    matched.delete(undefined);
    for (const element of second) if (!matched.has(index.get(secondKey(element)))) joined.push(unmatched(element));
  }
  const elements = sorted(joined, orderingAfter(by, params));
  return new Group(params.GROUP_OUT ?? DEFAULT_NAME, elements, { className: params.CLASS });
});

function indexOf(group: Group, keyOf: KeyOf): Map<string | undefined, GroupElement[]> {
  const index = new Map<string | undefined, GroupElement[]>();
  for (const element of group) {
    const key = keyOf(element);
    const earlier = index.get(key);
    if (earlier) earlier.push(element);
    else if (key !== undefined) index.set(key, [element]);
  }
  return index;
}

/** An attribute that both have keeps the values of both, less those that repeat. The key stands once. */
function combined(element: GroupElement, partner: GroupElement, by: readonly string[]): GroupElement {
  const own = element.attributes.map((attribute) => attribute.clone());
  const added = [];
  for (const attribute of partner.attributes) {
    const namesake = element.attribute(attribute.name);
    if (namesake === undefined) added.push(attribute.clone());
    else if (!by.every((key) => sameName(key, attribute.name))) {
      const known = new Set(namesake.values.map(textOf));
      own[element.attributes.indexOf(namesake)]?.add(attribute.values.filter((value) => !known.has(textOf(value))));
    }
  }
  return copyMetadata(element, copyMetadata(partner, elementOf(own.concat(added))));
}
