import { sameName } from './group-value.js';
import type { Group, GroupJson } from './group.js';

/** Groups in order, as a task returns them. Names are matched without regard to case. Iterating gives the groups. */
export class GroupCollection implements Iterable<Group> {
  readonly groups: Group[];

  constructor(groups: Iterable<Group> = []) {
    this.groups = [...groups];
  }

  get size(): number {
    return this.groups.length;
  }

  get names(): string[] {
    return this.groups.map((group) => group.name);
  }

  /** The group of that name; the last, should a reply hold several. */
  get(name: string): Group | undefined {
    return this.groups.findLast((group) => sameName(group.name, name));
  }

  /** A negative index counts from the end. */
  at(index: number): Group | undefined {
    return this.groups.at(index);
  }

  /** Appends a group, and removes the earlier one of its name. */
  set(group: Group): this {
    this.delete(group.name);
    this.groups.push(group);
    return this;
  }

  delete(name: string): boolean {
    const index = this.groups.findLastIndex((group) => sameName(group.name, name));
    if (index >= 0) this.groups.splice(index, 1);
    return index >= 0;
  }

  [Symbol.iterator](): Iterator<Group> {
    return this.groups.values();
  }

  toJSON(): GroupJson[] {
    return this.groups.map((group) => group.toJSON());
  }
}
