import { BUILTIN_TYPES } from '../../description/builtin-types.js';
import type { SchemaDescriptor, TypeKey } from '../../description/descriptor.js';
import { isAnonymous, localName, namespaceOf } from '../../description/names.js';
import { APACHE_SOAP, IE_RPC, XMIME } from '../../xml/namespaces.js';
import { expandedName, type Scope } from '../../xml/scope.js';
import type { Tag } from '../../xml/tag.js';
import { isEncodingNamespace, statedType } from './special-attributes.js';

const SCHEMA_NAMESPACE = /^http:\/\/www\.w3\.org\/(2001|1999|2000\/10)\/XMLSchema$/;

/** What SOAP encoding and the drafts of XML Schema call the built-in types. */
const OTHER_NAMES: ReadonlyMap<string, TypeKey> = new Map([
  ['base64', 'xsd:base64Binary'],
  ['timeInstant', 'xsd:dateTime'],
  ['ur-type', 'xsd:anyType'],
  ['Array', 'soapenc:Array'],
]);

const indexes = new WeakMap<SchemaDescriptor, Map<string, TypeKey>>();

/** A schema's named types by `{namespace}local`. */
export function namedTypes(schema: SchemaDescriptor): ReadonlyMap<string, TypeKey> {
  let index = indexes.get(schema);
  if (!index) {
    const keys = Object.keys(schema.types).filter((key) => !isAnonymous(key));
    index = new Map(keys.map((key) => [expandedName(namespaceOf(schema, key), localName(key)), key]));
    indexes.set(schema, index);
  }
  return index;
}

const SCHEMA_TYPES: ReadonlyMap<string, TypeKey> = new Map([
  ...[...BUILTIN_TYPES.keys()].filter((key) => key.startsWith('xsd:')).map((key) => [localName(key), key] as const),
  ...OTHER_NAMES,
]);

export function typeKeyOf(schema: SchemaDescriptor, namespace: string, name: string): TypeKey | undefined {
  if (isEncodingNamespace(namespace) || SCHEMA_NAMESPACE.test(namespace)) return SCHEMA_TYPES.get(name);
  if (namespace === APACHE_SOAP && name === 'Map') return 'apache:Map';
  if (namespace === XMIME && name === 'base64Binary') return 'mime:base64Binary';
  // The literal styles add the class to Info*Engine's namespace.
  if (name.startsWith('INFOENGINE_') && namespace.startsWith(IE_RPC.slice(0, IE_RPC.indexOf('soap')))) {
    return BUILTIN_TYPES.has(`ie:${name}`) ? `ie:${name}` : undefined;
  }
  return namedTypes(schema).get(expandedName(namespace, name));
}

/** The type that a QName in a message names, where the descriptor knows it. */
export function typeKeyNamed(schema: SchemaDescriptor, qName: string, scope: Scope): TypeKey | undefined {
  const resolved = scope.resolveName(qName);
  return resolved && typeKeyOf(schema, resolved.namespace, resolved.name);
}

/** The type that `xsi:type` names, where the descriptor knows it. */
export function statedTypeKey(schema: SchemaDescriptor, tag: Tag): TypeKey | undefined {
  const stated = statedType(tag);
  return stated === undefined ? undefined : typeKeyNamed(schema, stated, tag.scope);
}
