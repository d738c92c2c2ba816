import { mistake } from '../../language/runtime/task-failure.js';
import { runnable } from '../webject.js';
import { OUTPUT, outputGroup } from './group-output.js';
import { ORDERING, sorted } from './ordering.js';

export const sortGroup = runnable({ ...OUTPUT, ...ORDERING, GROUP_IN: 'group' }, (params) => {
  if (params.SORTBY.length === 0) throw mistake('The parameter SORTBY is missing.');
  return outputGroup(params, sorted(params.GROUP_IN.elements, params), params.GROUP_IN.name);
});
