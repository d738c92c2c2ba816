import { sameName, textOf, type GroupValue } from '../../../connector/groups/group-value.js';
import { GroupAttribute, type Group, type GroupElement } from '../../../connector/groups/index.js';
import { cutAt, plainText, type ParamValue } from './param-value.js';
import { mistake } from './task-failure.js';

/** What a substitution picks, at each level. */
export interface Selection {
  readonly group: Group | undefined;
  readonly elements: readonly GroupElement[];
  /** Of those elements that have the attribute. */
  readonly attributes: readonly GroupAttribute[];
  readonly values: readonly GroupValue[];
}

/** The author's own text in a slot, in upper case. Data can give an index or a value to match, but never `*`. */
export function keyword(slot: ParamValue): string | undefined {
  const [first = ''] = slot;
  return slot.length <= 1 && typeof first === 'string' ? first.trim().toUpperCase() : undefined;
}

/** Picks by index, `N`, `*` or nothing. */
export function pick<T>(items: readonly T[], slot: ParamValue): readonly T[] {
  const word = keyword(slot);
  if (word === '' || word === '*') return items;
  if (word === 'N') return items.slice(-1);
  const index = plainText(slot).trim();
  if (!/^\d+$/.test(index)) throw mistake(`"${index.slice(0, 60)}" is no index. An index is a whole number from 0.`);
  return items.slice(Number(index), Number(index) + 1);
}

/** As `pick`, and by `attribute=value`, which gives the first match. */
export function pickElements(group: Group, slot: ParamValue): readonly GroupElement[] {
  const match = cutAt(slot, /=/);
  if (match === undefined) return pick(group.elements, slot);
  const [name, wanted] = [plainText(match.before).trim(), plainText(match.after)];
  const found = group.elements.find((element) => element.getAll(name).some((value) => textOf(value) === wanted));
  return found ? [found] : [];
}

export function select(group: Group | undefined, element: ParamValue, name: string, value: ParamValue): Selection {
  const isMeta = keyword(element) === 'META';
  const elements = group === undefined || isMeta ? [] : pickElements(group, element);
  const attributes = group && isMeta ? [new GroupAttribute(name, metaValue(group, name))] : [];
  const values = [];
  for (const each of elements) {
    const attribute = each.attribute(name);
    if (attribute) attributes.push(attribute);
  }
  for (const attribute of attributes) for (const each of pick(attribute.values, value)) values.push(each);
  return { group, elements, attributes, values };
}

function metaValue(group: Group, name: string): GroupValue | undefined {
  const { size, status, type, message, className } = group;
  const own = Object.entries({ count: size, status, name: group.name, type, message, class: className });
  const found = own.find(([key]) => sameName(key, name));
  return found ? found[1] : group.metadata.get(name);
}
