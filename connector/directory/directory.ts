import type { EntryName } from './distinguished-name.js';

export type Attributes = Readonly<Record<string, readonly string[]>>;

export interface Entry {
  readonly name: EntryName;
  readonly attributes: Attributes;
}

export interface StoredEntry extends Entry {
  /** Only this user or the machine's administrator can have written it. */
  readonly isOwn: boolean;
}

/** A tree of entries: an LDAP server's below a base, or a folder's. */
export interface Directory {
  /** The provider, with no secret. */
  readonly display: string;
  /** The distinguished name below which all entries lie. A folder has none. */
  readonly base: EntryName;
  /** `undefined` if there is no such entry. A missing base is an error. */
  read(name: EntryName): Promise<StoredEntry | undefined>;
  /** Every entry of an object class, at any depth. */
  search(objectClass: string): Promise<StoredEntry[]>;
  /** Fails with `NAME_IN_USE` if the entry exists. */
  add(entry: Entry): Promise<void>;
  /** Replaces the given attributes of an entry in one operation. */
  modify(entry: Entry): Promise<void>;
  remove(name: EntryName): Promise<void>;
  close(): Promise<void>;
}

/** An attribute's values. Its name is matched without regard to case. */
export function attributeValues({ attributes }: Entry, type: string): readonly string[] {
  return Object.entries(attributes).find(([name]) => name.toLowerCase() === type.toLowerCase())?.[1] ?? [];
}

export function hasObjectClass(entry: Entry, objectClass: string): boolean {
  return attributeValues(entry, 'objectClass').some((each) => each.toLowerCase() === objectClass.toLowerCase());
}
