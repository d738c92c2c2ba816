import { ConnectorError } from '../errors/connector-error.js';
import { suggestName } from '../text/nearest-name.js';
import type { Directory, StoredEntry } from './directory.js';
import type { EntryName } from './distinguished-name.js';
import { formatObjectName, parseObjectName } from './object-name.js';
import { printable } from '../text/printable.js';
import {
  REFERENCE_CLASS,
  referenceAttributes,
  referenceIn,
  type Reference,
  type StoredReference,
} from './reference.js';

/** A kind of bound object. */
export interface ObjectKind {
  /** Its name in messages, such as "connection factory". */
  readonly label: string;
  matches(reference: Reference): boolean;
}

/** Every reference, whatever its class. */
export const anyReference: ObjectKind = { label: 'Java Reference', matches: () => true };

function quoted(name: EntryName): string {
  return `"${formatObjectName(name)}"`;
}

function ofKind(directory: Directory, kind: ObjectKind, entry: StoredEntry): StoredReference {
  const reference = referenceIn(entry);
  if (reference && kind.matches(reference)) return reference;
  const actual = reference ? ` Its class is ${printable(reference.className)}.` : '';
  const message = `${quoted(entry.name)} in ${directory.display} is not a ${kind.label}.${actual}`;
  throw new ConnectorError('DIRECTORY_FAILED', message);
}

/** The names of all objects of a kind, in order. */
export async function listBound(directory: Directory, kind: ObjectKind): Promise<string[]> {
  const references = (await directory.search(REFERENCE_CLASS)).flatMap((entry) => referenceIn(entry) ?? []);
  return references
    .filter((each) => kind.matches(each))
    .map(({ name }) => formatObjectName(name))
    .sort();
}

async function unknownName(directory: Directory, kind: ObjectKind, name: EntryName): Promise<ConnectorError> {
  // A login that may read an entry may still not be allowed to list them.
  const advice = await listBound(directory, kind).then(
    (names) => suggestName(formatObjectName(name), names) || ' None is bound there.',
    (error: ConnectorError) => (error.code === 'NOT_FOUND' ? ` ${error.message}` : ''),
  );
  return new ConnectorError('NOT_FOUND', `There is no ${kind.label} ${quoted(name)} in ${directory.display}.${advice}`);
}

/** Reads an object by its name, with or without `cn=`. */
export async function readBound(directory: Directory, kind: ObjectKind, objectName: string): Promise<StoredReference> {
  const name = parseObjectName(objectName, directory.base);
  const entry = await directory.read(name);
  if (!entry) throw await unknownName(directory, kind, name);
  return ofKind(directory, kind, entry);
}

export interface Binding {
  readonly name: string;
  readonly reference: Reference;
  /** An object of the same kind under that name is replaced, in one operation. */
  readonly replace: boolean;
  /** Called once nothing is known to stand in the way. */
  readonly beforeWriting?: () => void;
}

export async function bind(directory: Directory, kind: ObjectKind, binding: Binding): Promise<void> {
  const name = parseObjectName(binding.name, directory.base);
  const attributes = referenceAttributes(binding.reference);
  const existing = await directory.read(name);
  if (existing && !binding.replace) {
    const message = `${quoted(name)} is already bound in ${directory.display}. Rebind it, or choose another name.`;
    throw new ConnectorError('NAME_IN_USE', message);
  }
  if (existing) ofKind(directory, kind, existing);
  binding.beforeWriting?.();
  if (existing) return directory.modify({ name, attributes });
  const objectClass = ['top', 'javaContainer', 'javaObject', REFERENCE_CLASS];
  return directory.add({ name, attributes: { objectClass, cn: [name[0]?.value ?? ''], ...attributes } });
}

/** Removes an object, and only one of that kind. */
export async function unbind(directory: Directory, kind: ObjectKind, objectName: string): Promise<void> {
  await readBound(directory, kind, objectName);
  await directory.remove(parseObjectName(objectName, directory.base));
}
