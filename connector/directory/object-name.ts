import { ConnectorError } from '../errors/connector-error.js';
import { formatDn, parseDn, type EntryName } from './distinguished-name.js';

const PREFIX = /^\s*cn\s*=/i;

/** Reads `name`, `cn=name` or `cn=name,ou=below`. What does not follow the syntax of RFC 4514 is taken literally. */
export function parseObjectName(text: string): EntryName {
  if (typeof text !== 'string') throw new ConnectorError('INVALID_ARGUMENT', "The object's name must be text.");
  const parsed = PREFIX.test(text) ? parseDn(text) : undefined;
  const name = parsed ?? [{ type: 'cn', value: text.replace(PREFIX, '').trim() }];
  if (name.some(({ value }) => value.trim() === '')) {
    throw new ConnectorError('INVALID_ARGUMENT', "The object's name is empty.");
  }
  return name;
}

/** The shortest text that `parseObjectName` reads as this name. */
export function formatObjectName(name: EntryName): string {
  const value = name[0]?.value ?? '';
  const isPlain = name.length === 1 && value === value.trim() && !PREFIX.test(value) && !/\p{Cc}/u.test(value);
  return isPlain ? value : formatDn(name);
}
