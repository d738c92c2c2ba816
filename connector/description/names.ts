import { ConnectorError } from '../errors/connector-error.js';
import { RESERVED_PREFIXES } from './builtin-types.js';
import type { PrefixedName, SchemaDescriptor, TypeDescriptor, TypeKey } from './descriptor.js';

export function localName(name: PrefixedName): string {
  return name.slice(name.indexOf(':') + 1);
}

/** Empty for a name in no namespace. */
export function prefixOf(name: PrefixedName): string {
  return name.slice(0, Math.max(name.indexOf(':'), 0));
}

/** Empty for a name in no namespace. */
export function namespaceOf(schema: SchemaDescriptor, name: PrefixedName): string {
  const prefix = prefixOf(name);
  if (prefix === '') return '';
  const namespace = ownValue(RESERVED_PREFIXES, prefix) ?? ownValue(schema.namespaces, prefix);
  if (namespace === undefined) {
    throw new ConnectorError('INVALID_DESCRIPTOR', `The descriptor does not declare the prefix of ${name}.`);
  }
  return namespace;
}

export function isAnonymous(key: TypeKey): boolean {
  return key.includes('/');
}

/** `undefined` for a built-in type. */
export function declaredType(schema: SchemaDescriptor, key: TypeKey): TypeDescriptor | undefined {
  return ownValue(schema.types, key);
}

/** A look-up for which `constructor` and `toString` are names like any other. */
export function ownValue<T>(table: Readonly<Record<string, T>>, key: string): T | undefined {
  return Object.hasOwn(table, key) ? table[key] : undefined;
}

/** An assignment for which `__proto__` is a name like any other. */
export function setOwnValue<T>(table: Record<string, T>, key: string, value: T): void {
  if (key !== '__proto__') table[key] = value;
  else Object.defineProperty(table, key, { value, enumerable: true, writable: true, configurable: true });
}
