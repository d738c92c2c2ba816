import { runnable } from '../webject.js';
import { warnOfAbsent } from './absent-attributes.js';
import { OUTPUT, outputGroup } from './group-output.js';
import { ORDERING } from './ordering.js';

export const sortGroup = runnable({ ...OUTPUT, ...ORDERING, SORTBY: 'name+', GROUP_IN: 'group' }, (params, task) => {
  warnOfAbsent(task, params.SORTBY, params.GROUP_IN);
  return outputGroup(params, params.GROUP_IN.elements, { defaultName: params.GROUP_IN.name, ordering: params });
});
