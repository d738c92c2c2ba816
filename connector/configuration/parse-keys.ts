import { inspect } from 'node:util';
import { ConnectorError, messageOf } from '../errors/connector-error.js';
import { suggestName } from '../text/nearest-name.js';
import type { AnyKey, KeyTable, ValuesOf } from './key.js';
import { maskKeyValue } from './masking.js';

/** The name in `table` that `name` sets: itself, or the family of which it is a member. */
function tableName(table: KeyTable, name: string): string | undefined {
  if (Object.hasOwn(table, name)) return name;
  return Object.keys(table).find((each) => table[each]?.family && name.startsWith(`${each}.`));
}

export function findKey(table: KeyTable, name: string): AnyKey | undefined {
  const found = tableName(table, name);
  return found === undefined ? undefined : table[found];
}

export function unknownKeyMessage(table: KeyTable, name: string): string {
  return `Unknown configuration key ${JSON.stringify(name.slice(0, 100))}.${suggestName(name, Object.keys(table))}`;
}

/** `key=` leaves a key that has no default unset. An empty password is a password, though. */
function statesNothing(key: AnyKey | undefined, value: unknown): boolean {
  return key?.default === undefined && !key?.secret && typeof value === 'string' && value.trim() === '';
}

/** The values that are set, by their names in `table`, with the members of each family gathered. */
function gather(table: KeyTable, input: object): Map<string, unknown> {
  const given = new Map<string, unknown>();
  const members: [family: string, member: string, value: unknown][] = [];
  for (const [name, value] of Object.entries(input)) {
    const found = tableName(table, name);
    if (found === undefined) throw new ConnectorError('INVALID_CONFIGURATION', unknownKeyMessage(table, name));
    if (value === undefined) continue;
    if (found !== name) members.push([found, name.slice(found.length + 1), value]);
    else if (!statesNothing(table[name], value)) given.set(name, value);
  }
  for (const [family, member, value] of members) {
    const whole = given.get(family) ?? {};
    if (typeof whole === 'object') given.set(family, { ...whole, [member]: value });
  }
  return given;
}

/** The keys that are set, with each member of a family under its own name, so that layers merge member by member. */
export function flattenFamilies(table: KeyTable, input: object): Record<string, unknown> {
  const flat = Object.entries(input).flatMap(([name, value]: [string, unknown]): [string, unknown][] => {
    if (value === undefined) return [];
    if (!table[name]?.family || typeof value !== 'object' || value === null) return [[name, value]];
    return Object.entries(value).map(([member, item]) => [`${name}.${member}`, item]);
  });
  return Object.fromEntries(flat);
}

/** Other formats have quotes and comments at the end of a line. In a properties file both are part of the value. */
function adviceOnSyntax(input: unknown): string {
  if (typeof input !== 'string') return '';
  if (/^\s*["']/.test(input)) return ' Leave out the quotes.';
  return /\s#/.test(input) ? ' A comment needs a line of its own.' : '';
}

function parseValue(name: string, key: AnyKey, input: unknown): unknown {
  try {
    return key.parse(input as never);
  } catch (error) {
    const problem = `${name} must be ${messageOf(error).replace(/\.$/, '')}.`;
    throw new ConnectorError('INVALID_CONFIGURATION', problem + adviceOnSyntax(input));
  }
}

/**
 * Checks and parses `input` by a table of keys, and fills in the defaults. The result shows no secret when it is
 * inspected or turned into JSON; a copy made by spreading it does.
 */
export function parseKeys<Table extends KeyTable>(table: Table, input: object): ValuesOf<Table> {
  if (typeof input !== 'object' || input === null || Array.isArray(input) || input instanceof Promise) {
    throw new ConnectorError('INVALID_CONFIGURATION', 'The configuration must be an object of keys and values.');
  }
  const given = gather(table, input);
  const values = {};
  const shown: Record<string, unknown> = {};
  for (const [name, key] of Object.entries(table)) {
    const value = given.has(name) ? parseValue(name, key, given.get(name)) : key.default;
    shown[name] = maskKeyValue(key, value);
    // `console.dir` ignores a custom inspection, but calls no getter.
    const access = shown[name] === value ? { value } : { get: () => value };
    Object.defineProperty(values, name, { ...access, enumerable: true });
  }
  const display = { value: () => ({ ...shown }) };
  return Object.freeze(
    Object.defineProperties(values, { [inspect.custom]: display, toJSON: display }),
  ) as ValuesOf<Table>;
}
