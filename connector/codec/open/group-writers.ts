import type { PrefixedName, TypeKey } from '../../description/descriptor.js';
import { within } from '../../errors/value-problem.js';
import { Group, GroupAttribute, GroupCollection, GroupElement } from '../../groups/index.js';
import type { Annotated } from '../../groups/metadata.js';
import type { Writer } from '../codec.js';
import { elementWriter } from '../elements.js';
import { wrongType } from '../problems.js';
import type { TypeCodecs } from '../type-codecs.js';
import type { Output } from '../writing/output.js';
import { writeEach } from '../writing/repeated.js';
import { compoundWriter } from '../writing/shared-values.js';
import { UNTYPED } from './any-codec.js';

export const COLLECTION: TypeKey = 'ie:INFOENGINE_COLLECTION';
export const GROUP: TypeKey = 'ie:INFOENGINE_GROUP';
export const ELEMENT: TypeKey = 'ie:INFOENGINE_ELEMENT';
export const ATTRIBUTE: TypeKey = 'ie:INFOENGINE_ATTRIBUTE';

type ListWriter = (items: readonly unknown[], output: Output) => string;

/** An encoded array in an encoded message, and else a plain wrapper. */
function listWriter(codecs: TypeCodecs, element: string, item: string, type: TypeKey): ListWriter {
  const { encoded } = codecs.style;
  const { open, close, prefixes } = codecs.tags(element, encoded ? 'soapenc:Array' : undefined, true);
  const allPrefixes = prefixes | codecs.prefixes.bitsOf(type);
  let write: Writer | undefined;
  return (items, output) => {
    output.prefixes |= allPrefixes;
    write ??= groupWriter(codecs, type, item, false);
    const start = encoded ? `${open} soapenc:arrayType="${type}[${items.length}]">` : `${open}>`;
    return start + writeEach(items, write, output) + close;
  };
}

function metadataOf(value: Annotated): GroupAttribute[] {
  return value.hasMetadata ? Array.from(value.metadata, ([name, each]) => new GroupAttribute(name, each)) : [];
}

function groupMetadata(group: Group): GroupAttribute[] {
  const own = Object.entries({
    Status: group.status,
    Class: group.className,
    Type: group.type,
    Message: group.message,
  });
  return [
    ...own.flatMap(([name, value]) => (value === undefined ? [] : new GroupAttribute(name, value))),
    ...metadataOf(group),
  ];
}

function contentWriter(codecs: TypeCodecs, key: TypeKey): Writer {
  const name = elementWriter(codecs, 'Name', { type: 'xsd:string' });
  const meta = listWriter(codecs, 'Meta', 'Attribute', ATTRIBUTE);
  const optionalMeta = (value: Annotated, output: Output): string =>
    value.hasMetadata ? meta(metadataOf(value), output) : '';
  if (key === COLLECTION) {
    const groups = listWriter(codecs, 'Groups', 'Group', GROUP);
    return (value, output) => {
      if (!(value instanceof GroupCollection)) throw wrongType('a GroupCollection', value);
      return `>${groups(value.groups, output)}`;
    };
  }
  if (key === GROUP) {
    const elements = listWriter(codecs, 'Elements', 'Element', ELEMENT);
    return (value, output) => {
      if (!(value instanceof Group)) throw wrongType('a Group', value);
      return `>${name(value.name, output)}${elements(value.elements, output)}${meta(groupMetadata(value), output)}`;
    };
  }
  if (key === ELEMENT) {
    const attributes = listWriter(codecs, 'Attributes', 'Attribute', ATTRIBUTE);
    return (value, output) => {
      if (!(value instanceof GroupElement)) throw wrongType('a GroupElement', value);
      return `>${attributes(value.attributes, output)}${optionalMeta(value, output)}`;
    };
  }
  const each = elementWriter(codecs, 'Value', { type: UNTYPED, nillable: true });
  return (value, output) => {
    if (!(value instanceof GroupAttribute)) throw wrongType('a GroupAttribute', value);
    try {
      return `>${name(value.name, output)}${writeEach(value.values, each, output)}${optionalMeta(value, output)}`;
    } catch (error) {
      throw within(error, value.name);
    }
  };
}

export function groupWriter(codecs: TypeCodecs, key: TypeKey, element: PrefixedName, typed: boolean): Writer {
  return compoundWriter(codecs, codecs.tags(element, key, typed), contentWriter(codecs, key));
}
