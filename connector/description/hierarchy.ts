import type { SchemaDescriptor, TypeKey } from './descriptor.js';
import { declaredType, isAnonymous, localName, namespaceOf } from './names.js';

const childrenBySchema = new WeakMap<SchemaDescriptor, Map<TypeKey, TypeKey[]>>();

function baseOf(schema: SchemaDescriptor, key: TypeKey): TypeKey | undefined {
  const type = declaredType(schema, key);
  return type?.kind === 'complex' ? (type.extends ?? type.restricts) : undefined;
}

function childrenOf(schema: SchemaDescriptor): Map<TypeKey, TypeKey[]> {
  let children = childrenBySchema.get(schema);
  if (children) return children;
  children = new Map();
  for (const key of Object.keys(schema.types)) {
    const base = baseOf(schema, key);
    if (base === undefined || isAnonymous(key)) continue;
    const siblings = children.get(base);
    if (siblings) siblings.push(key);
    else children.set(base, [key]);
  }
  childrenBySchema.set(schema, children);
  return children;
}

/** The named types that derive from a complex type, at any depth. */
export function subtypesOf(schema: SchemaDescriptor, key: TypeKey): TypeKey[] {
  return (childrenOf(schema).get(key) ?? []).flatMap((child) => [child, ...subtypesOf(schema, child)]);
}

/** A type's `$type`: its local name, or `{namespace}local` where a relative has the same local name. */
export function typeTag(schema: SchemaDescriptor, key: TypeKey): string {
  let root = key;
  for (let base = baseOf(schema, root); base !== undefined; base = baseOf(schema, root)) root = base;
  const local = localName(key);
  const clashes = [root, ...subtypesOf(schema, root)].some((other) => other !== key && localName(other) === local);
  return clashes ? `{${namespaceOf(schema, key)}}${local}` : local;
}
