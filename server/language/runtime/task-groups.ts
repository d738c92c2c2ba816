import { Group, GroupCollection } from '../../../connector/groups/index.js';
import { suggestName } from '../../../connector/text/nearest-name.js';
import { CONTEXT_GROUPS } from './context-groups.js';
import { mistake } from './task-failure.js';

/** The groups of a running task: Info*Engine's virtual database. Names are matched without regard to case. */
export interface TaskGroups {
  /** Also gives `@FORM`, `@SERVER` and `@COOKIE`. */
  get(name: string): Group | undefined;
  /** Stores a group in place of any of its name. It becomes the last group. */
  set(group: Group): void;
  delete(name: string): void;
  /** The group that was stored last. */
  readonly last: Group | undefined;
}

export class GroupStore implements TaskGroups {
  readonly #makeContextGroup: (key: string) => Group | undefined;
  /** By name in lower case, oldest first. */
  #groups = new Map<string, Group>();
  #contextGroups: Map<string, Group | undefined> | undefined;
  #returned: GroupCollection | undefined;
  /** In a parallel branch: the parent's groups, which are copied when first used, and the changes to hand back. */
  #branch: { readonly shared: Set<Group>; readonly changes: ((parent: GroupStore) => void)[] } | undefined;

  constructor(makeContextGroup: (key: string) => Group | undefined) {
    this.#makeContextGroup = makeContextGroup;
  }

  get(name: string): Group | undefined {
    const key = name.toLowerCase();
    if (key.startsWith('@')) {
      this.#contextGroups ??= new Map();
      if (!this.#contextGroups.has(key)) this.#contextGroups.set(key, this.#makeContextGroup(key));
      return this.#contextGroups.get(key);
    }
    const group = this.#groups.get(key);
    if (group && this.#branch?.shared.has(group)) this.#groups.set(key, group.clone());
    return this.#groups.get(key);
  }

  set(group: Group): void {
    if (!(group instanceof Group)) throw mistake('Only a Group can be stored as a group.');
    const key = group.name.toLowerCase();
    if (key.startsWith('@')) throw mistake(`"${group.name}" cannot be stored: names with @ are for context groups.`);
    this.#groups.delete(key);
    this.#groups.set(key, group);
    this.#branch?.changes.push((parent) => parent.set(group));
  }

  delete(name: string): void {
    this.#groups.delete(name.toLowerCase());
    this.#branch?.changes.push((parent) => parent.delete(name));
  }

  get last(): Group | undefined {
    const key = [...this.#groups.keys()].at(-1);
    return key === undefined ? undefined : this.get(key);
  }

  /** What the task returns. */
  get result(): GroupCollection {
    const last = this.#returned ? undefined : this.last;
    return this.#returned ?? new GroupCollection(last ? [last] : []);
  }

  require(name: string): Group {
    const group = this.get(name);
    if (group) return group;
    const known = name.startsWith('@') ? CONTEXT_GROUPS : Array.from(this.#groups.values(), (each) => each.name);
    throw mistake(`There is no group "${name}".${suggestName(name, known)}`);
  }

  /** The named groups; `*` stands for all. */
  requireAll(names: readonly string[]): Group[] {
    return names.flatMap((name) => (name === '*' ? [...this.#groups.keys()] : name)).map((name) => this.require(name));
  }

  /** Notes that a group was changed in place. It keeps its position. */
  changed(group: Group): void {
    const key = group.name.toLowerCase();
    if (this.#groups.has(key)) this.#groups.set(key, group);
    this.#branch?.changes.push((parent) => parent.changed(group));
  }

  markReturned(groups: readonly Group[]): void {
    this.#returned ??= new GroupCollection();
    for (const group of groups) this.#returned.set(group);
    this.#branch?.changes.push((parent) => parent.markReturned(groups));
  }

  /** A store for a child of `ie:parallel`: it starts with these groups, and changes none of them. */
  branch(): GroupStore {
    const store = new GroupStore((key) => this.get(key)?.clone());
    store.#groups = new Map(this.#groups);
    store.#branch = { shared: new Set(this.#groups.values()), changes: [] };
    return store;
  }

  merge(branch: GroupStore): void {
    for (const change of branch.#branch?.changes ?? []) change(this);
  }
}
