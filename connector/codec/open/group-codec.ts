import type { TypeKey } from '../../description/descriptor.js';
import { messageOf } from '../../errors/connector-error.js';
import { ValueProblem } from '../../errors/value-problem.js';
import { textOf } from '../../groups/group-value.js';
import {
  Group,
  GroupAttribute,
  GroupCollection,
  GroupElement,
  readGroupXml,
  writeGroupXml,
} from '../../groups/index.js';
import type { Annotated } from '../../groups/metadata.js';
import { ListFrame } from '../arrays/list-frame.js';
import { fieldOf, type Field, type SimpleCodec, type TypeCodec } from '../codec.js';
import { wrongText, wrongType } from '../problems.js';
import { textCodec } from '../simple/text-codec.js';
import type { TypeCodecs } from '../type-codecs.js';
import { UNTYPED } from './any-codec.js';
import { ATTRIBUTE, COLLECTION, ELEMENT, GROUP, groupWriter } from './group-writers.js';
import { recordReader, type Members } from './record-frame.js';

/** The children of any of the four INFOENGINE_ types. */
interface Parts {
  name: string;
  /** Groups, elements, attributes or values. */
  members: unknown[];
  meta: readonly GroupAttribute[] | undefined;
}

function withMetadata<Target extends Annotated>(target: Target, meta: Parts['meta']): Target {
  if (meta)
    for (const { name, values } of meta) target.metadata.set(name, values.length > 1 ? values : (values[0] ?? null));
  return target;
}

function buildGroup({ name, members, meta = [] }: Parts): Group {
  const group = new Group(name, members as GroupElement[]);
  const others = meta.filter(({ name: key, value }) => {
    const text = textOf(value);
    if (/^status$/i.test(key)) {
      if (!/^\s*-?\d+\s*$/.test(text)) throw wrongText('an integer', text).within('Status');
      group.status = Number(text);
    } else if (/^class$/i.test(key)) group.className = text;
    else if (/^type$/i.test(key)) group.type = text;
    else if (/^message$/i.test(key)) group.message = text;
    else return true;
    return false;
  });
  return withMetadata(group, others);
}

/** For each type: the child that lists its members, their type, and how the value is built. */
const FORMS: Readonly<Record<TypeKey, readonly [string, TypeKey | undefined, (parts: Parts) => unknown]>> = {
  [COLLECTION]: ['Groups', GROUP, ({ members }) => new GroupCollection(members as Group[])],
  [GROUP]: ['Elements', ELEMENT, buildGroup],
  [ELEMENT]: ['Attributes', ATTRIBUTE, ({ members, meta }) => withMetadata(new GroupElement(members), meta)],
  [ATTRIBUTE]: ['Value', undefined, ({ name, members, meta }) => withMetadata(new GroupAttribute(name, members), meta)],
};

const groupXml: SimpleCodec = {
  parse(text) {
    try {
      return text.trim() === '' ? new GroupCollection() : readGroupXml(text);
    } catch (error) {
      throw new ValueProblem(`is not group XML. ${messageOf(error)}`);
    }
  },
  format(value) {
    if (!(value instanceof GroupCollection)) throw wrongType('a GroupCollection', value);
    return writeGroupXml(value);
  },
  check: undefined,
  plain: false,
};

function membersOf(codecs: TypeCodecs, child: string, memberType: TypeKey | undefined): Members<Parts> {
  const list = (type: TypeKey): Field => {
    const item = fieldOf(codecs.get(type), 'allowed');
    return fieldOf({ open: () => new ListFrame(item) }, 'allowed');
  };
  const present = (items: unknown): unknown[] => ((items ?? []) as unknown[]).filter((item) => item !== null);
  // Several values come as a repeated element, or as one array.
  const addValues = (parts: Parts, value: unknown): void => {
    if (Array.isArray(value)) for (const each of value) parts.members.push(each);
    else parts.members.push(value);
  };
  return new Map([
    [
      'Name',
      {
        field: fieldOf(codecs.get('xsd:string'), 'allowed'),
        put: (parts, name) => (parts.name = textOf(name as string)),
      },
    ],
    ['Meta', { field: list(ATTRIBUTE), put: (parts, meta) => (parts.meta = present(meta) as GroupAttribute[]) }],
    memberType === undefined
      ? [child, { field: fieldOf(codecs.get(UNTYPED), 'allowed'), put: addValues }]
      : [child, { field: list(memberType), put: (parts, items) => (parts.members = present(items)) }],
  ]);
}

/** The codec of an INFOENGINE_ type, or of group XML in a string. */
export function groupCodec(codecs: TypeCodecs, key: TypeKey): TypeCodec {
  const form = FORMS[key];
  if (!form) return textCodec(codecs, key, groupXml);
  const [child, memberType, build] = form;
  return {
    open: recordReader<Parts>(
      () => membersOf(codecs, child, memberType),
      () => ({ name: '', members: [], meta: undefined }),
      build,
    ),
    writer: (element, typed) => groupWriter(codecs, key, element, typed),
  };
}
