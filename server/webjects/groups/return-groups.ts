import { runnable } from '../webject.js';

export const returnGroups = runnable({ GROUP_IN: 'name[]' }, (params, { groups }) => {
  groups.markReturned(groups.requireAll(params.GROUP_IN));
});
