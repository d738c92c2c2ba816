import type { SchemaDescriptor, TypeKey } from './descriptor.js';
import { declaredType, isAnonymous, localName, namespaceOf } from './names.js';

type Family = Map<string, TypeKey[]>;

const familiesBySchema = new WeakMap<SchemaDescriptor, Map<TypeKey, Family>>();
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

/** A root and its subtypes, by local name. It is kept, since a family may have thousands of members and each asks. */
function familyOf(schema: SchemaDescriptor, root: TypeKey): Family {
  const families = familiesBySchema.get(schema) ?? new Map<TypeKey, Family>();
  let family = families.get(root);
  if (family) return family;
  family = new Map();
  for (const key of [root, ...subtypesOf(schema, root)])
    family.set(localName(key), [...(family.get(localName(key)) ?? []), key]);
  familiesBySchema.set(schema, families.set(root, family));
  return family;
}

/** A type's `$type`: its local name, or `{namespace}local` where a relative has the same local name. */
export function typeTag(schema: SchemaDescriptor, key: TypeKey): string {
  let root = key;
  for (let base = baseOf(schema, root); base !== undefined; base = baseOf(schema, root)) root = base;
  const local = localName(key);
  const clashes = familyOf(schema, root)
    .get(local)
    ?.some((other) => other !== key);
  return clashes ? `{${namespaceOf(schema, key)}}${local}` : local;
}
