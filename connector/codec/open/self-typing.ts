import { types } from 'node:util';
import { Attachment } from '../../attachments/attachment.js';
import type { SchemaDescriptor, TypeKey } from '../../description/descriptor.js';
import { localName } from '../../description/names.js';
import { ValueProblem } from '../../errors/value-problem.js';
import { Group, GroupAttribute, GroupCollection, GroupElement } from '../../groups/index.js';
import { XmlElement } from '../../xml/xml-element.js';
import { quote } from '../problems.js';
import { namedTypes } from '../reading/stated-type.js';

const CLASSES: readonly (readonly [{ [Symbol.hasInstance](value: unknown): boolean }, TypeKey])[] = [
  [XmlElement, 'xml:Element'],
  [Map, 'apache:Map'],
  [Group, 'ie:INFOENGINE_GROUP'],
  [GroupCollection, 'ie:INFOENGINE_COLLECTION'],
  [GroupElement, 'ie:INFOENGINE_ELEMENT'],
  [GroupAttribute, 'ie:INFOENGINE_ATTRIBUTE'],
  [Attachment, 'mime:Attachment'],
];

const tagIndexes = new WeakMap<SchemaDescriptor, Map<string, TypeKey[]>>();

/** The named types of a schema that have a local name. */
export function typesNamed(schema: SchemaDescriptor, local: string): readonly TypeKey[] {
  let index = tagIndexes.get(schema);
  if (!index) {
    tagIndexes.set(schema, (index = new Map<string, TypeKey[]>()));
    for (const key of namedTypes(schema).values())
      index.set(localName(key), [...(index.get(localName(key)) ?? []), key]);
  }
  return index.get(local) ?? [];
}

function taggedType(schema: SchemaDescriptor, tag: string): TypeKey {
  const exact = namedTypes(schema).get(tag);
  const [key, other] = exact === undefined ? typesNamed(schema, tag) : [exact];
  if (key !== undefined && other === undefined) return key;
  const problem =
    key === undefined ? 'names no type of the service' : 'names several types; write it as {namespace}local';
  throw new ValueProblem(`is ${quote(tag)}, which ${problem}`).within('$type');
}

/** The type that a value gives itself; `undefined` for an array, a plain object and what cannot be sent. */
export function ownType(schema: SchemaDescriptor, value: unknown): TypeKey | undefined {
  if (typeof value === 'string') return 'xsd:string';
  if (typeof value === 'boolean') return 'xsd:boolean';
  if (typeof value === 'number') return Object.is(value, value | 0) ? 'xsd:int' : 'xsd:double';
  if (typeof value === 'bigint') return value === BigInt.asIntN(64, value) ? 'xsd:long' : 'xsd:integer';
  if (typeof value !== 'object' || value === null) return undefined;
  if (types.isDate(value)) return 'xsd:dateTime';
  if (types.isUint8Array(value)) return 'xsd:base64Binary';
  if ('$type' in value && typeof value.$type === 'string') return taggedType(schema, value.$type);
  return CLASSES.find(([kind]) => value instanceof kind)?.[1];
}

/** The one built-in type of all items, where they have one. Integers among other numbers are doubles too. */
export function commonType(schema: SchemaDescriptor, items: readonly unknown[]): TypeKey | undefined {
  const found = new Set(items.map((item) => (typeof item === 'object' ? undefined : ownType(schema, item))));
  if (found.has('xsd:double')) found.delete('xsd:int');
  return found.size === 1 ? [...found][0] : undefined;
}
