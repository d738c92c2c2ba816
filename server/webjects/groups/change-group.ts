import { withElements } from '../../../connector/groups/group.js';
import { GroupElement } from '../../../connector/groups/index.js';
import { copyMetadata } from '../../../connector/groups/metadata.js';
import { cutAt, plainText, type ParamValue } from '../../language/runtime/param-value.js';
import { mistake } from '../../language/runtime/task-failure.js';
import { runnable } from '../webject.js';
import { OUTPUT } from './group-output.js';

export const changeGroup = runnable({ ...OUTPUT, GROUP_IN: 'group', RENAME: 'pieces[]' }, (params, { groups }) => {
  const input = params.GROUP_IN;
  const names = new Map(params.RENAME.map(renaming));
  const elements = input.elements.map((element) => {
    const attributes = element.attributes.map((attribute) => attribute.clone(names.get(attribute.name.toLowerCase())));
    return copyMetadata(element, new GroupElement(attributes));
  });
  const output = withElements(input, params.GROUP_OUT ?? input.name, elements);
  output.className = params.CLASS ?? input.className;
  groups.delete(input.name);
  return output;
});

function renaming(value: ParamValue): [string, string] {
  const cut = cutAt(value, /=/) ?? cutAt([plainText(value)], /=/);
  const [from, to] = [cut?.before ?? [], cut?.after ?? []].map((side) =>
    plainText(side)
      .trim()
      .replace(/^(['"])(.*)\1$/s, '$2'),
  );
  if (!from || !to) throw mistake(`RENAME is 'old'='new', not "${plainText(value).slice(0, 60)}".`);
  return [from.toLowerCase(), to];
}
