import { listOf, textOf } from '../../../connector/groups/group-value.js';
import { Group, GroupElement, type GroupValue } from '../../../connector/groups/index.js';
import {
  cutAt,
  exactValue,
  plainText,
  splitAt,
  type ParamValue,
  type Piece,
} from '../../language/runtime/param-value.js';
import { mistake } from '../../language/runtime/task-failure.js';
import { runnable } from '../webject.js';
import { DEFAULT_NAME, OUTPUT } from './group-output.js';

export const createGroup = runnable({ ...OUTPUT, ELEMENT: 'pieces[]', DELIMITER: 'text?' }, (params) => {
  const group = new Group(params.GROUP_OUT ?? DEFAULT_NAME, [], { className: params.CLASS });
  for (const value of params.ELEMENT) {
    const whole = exactValue(value);
    if (typeof whole === 'object' && whole !== null) group.add(whole instanceof GroupElement ? whole.clone() : whole);
    else addPairs(group.add(), value, params.DELIMITER || ':');
  }
  return group;
});

/**
 * Only the author's own `=` and delimiters count, so data after `name=` is one value whatever it holds. Data that stands
 * where no `name=` has come before can only be meant as pairs, and is read as such.
 */
function addPairs(element: GroupElement, value: ParamValue, delimiter: string, isData = false): void {
  const pairs: { name: string; value: Piece[] }[] = [];
  for (const item of splitAt(value, delimiter)) {
    const cut = cutAt(item, /=/);
    const last = pairs.at(-1);
    if (cut) pairs.push({ name: plainText(cut.before).trim(), value: [...cut.after] });
    // With no sign after it, as in a time or a URL, a delimiter belongs to the value.
    else if (last) for (const piece of [delimiter, ...item]) last.value.push(piece);
    else if (plainText(item).trim() === '') continue;
    else if (!isData) addPairs(element, [plainText(item)], delimiter, true);
    else throw mistake(`An ELEMENT is name=value${delimiter}name=value, not "${plainText(item).slice(0, 60)}".`);
  }
  // A delimiter at the very end only closes the list.
  const end = value.at(-1);
  const final = pairs.at(-1)?.value;
  if (typeof end === 'string' && end.endsWith(delimiter) && final?.at(-1) === delimiter) final.pop();
  for (const pair of pairs) {
    if (pair.name === '') throw mistake('An attribute in ELEMENT has no name before its "=".');
    element.add(pair.name, listOf(exactValue(pair.value)).map(stored));
  }
}

/** Info*Engine's values are text here. Only what text would spoil, such as a date or a bean, is kept as it is. */
function stored(value: GroupValue): GroupValue {
  return typeof value === 'object' ? value : textOf(value);
}
