import { createHash } from 'node:crypto';
import { ConnectorError } from '../errors/connector-error.js';
import { decodeTextFile } from '../text/charsets.js';
import type { Attributes, Entry } from './directory.js';
import { formatDn, parseDn, type EntryName } from './distinguished-name.js';

const FORMAT = 1;

/** As in the schema: SOAP classes and methods differ by case, and other names do not. */
const CASE_EXACT_TYPES = ['ptcwindchilltypeid', 'ptccommanddelegatename'];

export const ENTRY_FILE = /^\w+-[\da-f]{16}\.json$/;

/**
 * A readable stem, and a hash of the whole name as LDAP compares it. So any name is safe on any file system, and
 * none leads out of the folder. This is part of the stored format.
 */
export function entryFileName(name: EntryName): string {
  const steps = name.map((step) => {
    const type = step.type.toLowerCase();
    const value = step.value.normalize('NFKC').trim().replace(/ +/g, ' ');
    return { type, value: CASE_EXACT_TYPES.includes(type) ? value : value.toLowerCase() };
  });
  const stem = (steps[0]?.value ?? '')
    .toLowerCase()
    .replace(/[^a-z\d]+/g, '_')
    .slice(0, 40);
  return `${stem || '_'}-${createHash('sha256').update(formatDn(steps)).digest('hex').slice(0, 16)}.json`;
}

export function formatEntryFile({ name, attributes }: Entry): string {
  return `${JSON.stringify({ format: FORMAT, dn: formatDn(name), attributes }, undefined, 2)}\n`;
}

function isAttributes(value: unknown): value is Attributes {
  const isTexts = (values: unknown): boolean =>
    Array.isArray(values) && values.every((each) => typeof each === 'string');
  return typeof value === 'object' && value !== null && Object.values(value).every(isTexts);
}

function parseJson(text: string): Record<string, unknown> {
  try {
    return Object(JSON.parse(text)) as Record<string, unknown>;
  } catch {
    // The parser's message quotes the text, which may hold a secret.
    return {};
  }
}

export function parseEntryFile(bytes: Uint8Array, file: string): Entry {
  const { format, dn, attributes } = parseJson(decodeTextFile(bytes, file));
  if (typeof format === 'number' && format > FORMAT) {
    const message = `The entry has format ${format}, and this version reads up to ${FORMAT}. Update ie-connector.`;
    throw new ConnectorError('DIRECTORY_FAILED', message, { file });
  }
  const name = typeof dn === 'string' ? parseDn(dn) : undefined;
  if (format === FORMAT && name?.length && isAttributes(attributes)) return { name, attributes };
  throw new ConnectorError('DIRECTORY_FAILED', 'The entry is damaged. Delete the file and bind it again.', { file });
}
