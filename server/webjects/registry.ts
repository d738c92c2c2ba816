import { ConnectorError } from '../../connector/errors/connector-error.js';
import { suggestName } from '../../connector/text/nearest-name.js';
import { slipOf } from '../language/slip.js';
import { displayObject } from './display-object.js';
import { changeGroup } from './groups/change-group.js';
import {
  concatGroups,
  diffGroups,
  intersectGroups,
  mergeGroups,
  unionGroups,
  xorGroups,
} from './groups/combine-groups.js';
import { createGroup } from './groups/create-group.js';
import { joinGroups } from './groups/join-groups.js';
import { returnGroups } from './groups/return-groups.js';
import { setMetadata } from './groups/set-metadata.js';
import { sortGroup } from './groups/sort-group.js';
import { subsetGroup } from './groups/subset-group.js';
import { throwException } from './throw-exception.js';
import { runnable, type RunnableWebject, type Webject } from './webject.js';

const BUILT_IN: Readonly<Record<string, RunnableWebject>> = {
  'Change-Group': changeGroup,
  'Concat-Groups': concatGroups,
  'Create-Group': createGroup,
  'Diff-Groups': diffGroups,
  'Display-Object': displayObject,
  'Intersect-Groups': intersectGroups,
  'Join-Groups': joinGroups,
  'Merge-Groups': mergeGroups,
  'Return-Groups': returnGroups,
  'Set-Metadata': setMetadata,
  'Sort-Group': sortGroup,
  'Subset-Group': subsetGroup,
  'Throw-Exception': throwException,
  'Union-Groups': unionGroups,
  'XOR-Groups': xorGroups,
};

const NOT_BUILT_IN =
  ' Add it with the key webjects, or answer the task by a module. docs/webjects.md lists those built in.';

/** The built-in webjects and the user's, which may replace them. Names are matched without regard to case. */
export class WebjectRegistry {
  readonly #entries = new Map<string, { name: string; webject: RunnableWebject; isUsers: boolean }>();

  constructor(own: Readonly<Record<string, Webject>>) {
    for (const [name, webject] of Object.entries(BUILT_IN)) {
      this.#entries.set(name.toLowerCase(), { name, webject, isUsers: false });
    }
    for (const [name, definition] of Object.entries(own)) {
      if (typeof definition !== 'function' || typeof definition.parameters !== 'object') {
        throw new ConnectorError('INVALID_ARGUMENT', `The webject "${name}" must be made with defineWebject.`);
      }
      const webject = runnable(definition.parameters, (values, { groups, page, context }) =>
        definition(values as never, { groups, page, context }),
      );
      this.#entries.set(name.toLowerCase(), { name, webject, isUsers: true });
    }
  }

  find(name: string): RunnableWebject {
    const entry = this.#entries.get(name.trim().toLowerCase());
    if (entry) return entry.webject;
    const known = Array.from(this.#entries.values(), (each) => each.name);
    const advice = slipOf(name.trim(), known) === undefined ? NOT_BUILT_IN : suggestName(name, known);
    throw new ConnectorError('INVALID_TASK', `The webject "${name.trim()}" is not known.${advice}`);
  }

  isUsers(name: string): boolean {
    return this.#entries.get(name.toLowerCase())?.isUsers ?? false;
  }

  /** Throws for a misspelt parameter. Others are ignored, since tasks written for Windchill pass many. */
  checkParameter(webject: string, written: string): void {
    const name = written.trim();
    const known = this.#entries.get(webject.toLowerCase())?.webject.parameterNames ?? [];
    if (slipOf(name, known) === undefined) return;
    throw new ConnectorError('INVALID_TASK', `${webject} has no parameter "${name}".${suggestName(name, known)}`);
  }
}
