import { detached } from '../text/detached.js';

/*
 * Element names come in the same order, record after record and message after message. So each name remembers the one
 * that last followed it, and a parser that finds that one again makes no new string. It is only a guess, which is why
 * all parsers can share it.
 */

export interface KnownName {
  readonly name: string;
  /** saxes takes these objects for its tags, and writes here. */
  isSelfClosing: boolean;
  next: KnownName | undefined;
}

const MOST_NAMES = 4096;
const LONGEST_NAME = 128;

const known = new Map<string, KnownName>();
let last = unlinked('');

function unlinked(name: string): KnownName {
  return { name, isSelfClosing: false, next: undefined };
}

export function expectedName(): KnownName | undefined {
  return last.next;
}

/** Notes that the expected name has come. */
export function confirmName(expected: KnownName): KnownName {
  return (last = expected);
}

/** Notes that another name has come. It must be a valid one. */
export function learnName(name: string): KnownName {
  if (name.length > LONGEST_NAME) return unlinked(name);
  let found = known.get(name);
  if (found === undefined) {
    if (known.size === MOST_NAMES) known.clear();
    found = unlinked(detached(name));
    known.set(found.name, found);
  }
  last.next = found;
  return (last = found);
}
