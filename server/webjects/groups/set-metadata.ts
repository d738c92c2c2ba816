import { textOf } from '../../../connector/groups/group-value.js';
import type { Group, GroupValue } from '../../../connector/groups/index.js';
import { pickElements } from '../../language/runtime/selection.js';
import { mistake } from '../../language/runtime/task-failure.js';
import { runnable } from '../webject.js';

const PARAMETERS = {
  GROUP_IN: 'group',
  NAME: 'name[]',
  VALUE: 'value[]',
  SCOPE: ['GROUP', 'ELEMENT', 'ATTRIBUTE'],
  ELEMENT: 'pieces?',
  ATTRIBUTE: 'name[]',
} as const;

export const setMetadata = runnable(PARAMETERS, (params, { groups }) => {
  const { GROUP_IN: group, NAME: names, VALUE: values, SCOPE: scope } = params;
  if (names.length === 0 || names.length !== values.length) throw mistake('Set-Metadata needs a NAME for each VALUE.');
  if (scope === 'ATTRIBUTE' && params.ATTRIBUTE.length === 0) throw mistake('The parameter ATTRIBUTE is missing.');
  const elements = scope === 'GROUP' ? [] : pickElements(group, params.ELEMENT ?? []);
  const subjects =
    scope === 'ATTRIBUTE'
      ? elements.flatMap((element) => params.ATTRIBUTE.map((name) => element.attribute(name)))
      : elements;
  for (const [index, name] of names.entries()) {
    const value = values[index] ?? null;
    if (scope === 'GROUP') setOnGroup(group, name, value);
    for (const subject of subjects) subject?.metadata.set(name, value);
  }
  groups.changed(group);
});

/** A group's status, message, type and class are metadata to Info*Engine, and properties here. */
function setOnGroup(group: Group, name: string, value: GroupValue): void {
  const [key, text] = [name.toUpperCase(), textOf(value)];
  if (key === 'MESSAGE') group.message = text;
  else if (key === 'TYPE') group.type = text;
  else if (key === 'CLASS') group.className = text;
  else if (key !== 'STATUS') group.metadata.set(name, value);
  else if (/^\s*[+-]?\d{1,9}\s*$/.test(text)) group.status = Number(text);
  else throw mistake(`A STATUS must be an integer, not "${text.slice(0, 60)}".`);
}
