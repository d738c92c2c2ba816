import { mistake } from '../../language/runtime/task-failure.js';
import { runnable } from '../webject.js';
import { OUTPUT, outputGroup } from './group-output.js';
import { ORDERING } from './ordering.js';

export const sortGroup = runnable({ ...OUTPUT, ...ORDERING, GROUP_IN: 'group' }, (params) => {
  if (params.SORTBY.length === 0) throw mistake('The parameter SORTBY is missing.');
  return outputGroup(params, params.GROUP_IN.elements, { defaultName: params.GROUP_IN.name, ordering: params });
});
