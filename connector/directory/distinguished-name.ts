import { isUtf8 } from 'node:buffer';

/** One step of a distinguished name, such as `cn=Manager`. The value is not escaped. */
export interface Rdn {
  readonly type: string;
  readonly value: string;
}

/** A name relative to a directory's base, with the entry's own step first. */
export type EntryName = readonly Rdn[];

const STEP = /\s*([a-z][a-z\d-]*|\d+(?:\.\d+)+)\s*=((?:[^\\,]|\\[\da-f]{2}|\\[ "#+,;<=>\\])*)(,(?!$)|$)/giy;

/** RFC 4514, section 2.4. */
export function escapeDnValue(value: string): string {
  return value.replace(/["+,;<=>\\]|^[ #]| $|(?=[\0-\x7f])\p{Cc}/gu, (character) =>
    /\p{Cc}/u.test(character) ? `\\${Buffer.from(character).toString('hex')}` : `\\${character}`,
  );
}

export function formatDn(name: EntryName): string {
  return name.map(({ type, value }) => `${type}=${escapeDnValue(value)}`).join(',');
}

function unescapeDnValue(written: string): string {
  // Only spaces that are not escaped may be dropped from the ends.
  const tokens: string[] = written.match(/(?:\\[\da-f]{2})+|\\.|./gis) ?? [];
  while (tokens.at(-1) === ' ') tokens.pop();
  const start = tokens.findIndex((token) => token !== ' ');
  const parts = tokens.slice(start).map((token) => {
    if (!/^\\[\da-f]{2}/i.test(token)) return token.replace(/^\\/, '');
    const bytes = Buffer.from(token.replaceAll('\\', ''), 'hex');
    return bytes.toString(isUtf8(bytes) ? 'utf8' : 'latin1');
  });
  return parts.join('');
}

/** The steps of a distinguished name, or `undefined` if the text is none. A `+` is read as part of the value. */
export function parseDn(text: string): Rdn[] | undefined {
  const steps = [...text.matchAll(STEP)];
  if (steps.reduce((length, [step]) => length + step.length, 0) !== text.length) return undefined;
  return steps.map(([, type = '', value = '']) => ({ type, value: unescapeDnValue(value) }));
}
