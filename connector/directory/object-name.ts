import { ConnectorError } from '../errors/connector-error.js';
import { formatDn, parseDn, type EntryName } from './distinguished-name.js';

const PREFIX = /^\s*cn\s*=/i;

function withoutBase(name: EntryName, base: EntryName): EntryName {
  const own = name.length - base.length;
  return own > 0 && formatDn(name.slice(own)).toLowerCase() === formatDn(base).toLowerCase()
    ? name.slice(0, own)
    : name;
}

/**
 * Reads `name`, `cn=name` or `cn=name,ou=below`, which may go on with `base`. What does not follow the syntax of
 * RFC 4514 is taken literally.
 */
export function parseObjectName(text: string, base: EntryName = []): EntryName {
  if (typeof text !== 'string') throw new ConnectorError('INVALID_ARGUMENT', "The object's name must be text.");
  const parsed = PREFIX.test(text) ? parseDn(text) : undefined;
  const name = parsed ?? [{ type: 'cn', value: text.replace(PREFIX, '').trim() }];
  if (name.some(({ value }) => value.trim() === '')) {
    throw new ConnectorError('INVALID_ARGUMENT', "The object's name is empty.");
  }
  return withoutBase(name, base);
}

/** The shortest text that `parseObjectName` reads as this name. */
export function formatObjectName(name: EntryName): string {
  const value = name[0]?.value ?? '';
  const isPlain = name.length === 1 && value === value.trim() && !PREFIX.test(value) && !/\p{Cc}/u.test(value);
  return isPlain ? value : formatDn(name);
}
