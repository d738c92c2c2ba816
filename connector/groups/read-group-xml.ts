import { SaxesParser, type SaxesTagNS } from 'saxes';
import { ConnectorError } from '../errors/connector-error.js';
import { IE_GROUP_XML, XSI } from '../xml/namespaces.js';
import { GroupCollection } from './group-collection.js';
import type { GroupElement } from './group-element.js';
import type { GroupValue } from './group-value.js';
import { Group } from './group.js';
import type { Metadata } from './metadata.js';

/** Groups need five levels; the rest is for markup within a value. */
const DEEPEST = 100;

/** Reads one XML element. */
interface Reader {
  /** The reader of a child. Without it, children are part of the content. */
  child?(tag: SaxesTagNS): Reader;
  end?(content: string): void;
}

const SKIP: Reader = {};

/** Reads a `wc:COLLECTION` document. Values are strings, exactly as written, or null. */
export function readGroupXml(text: string): GroupCollection {
  const collection = new GroupCollection();
  const source = text.trimStart();
  if (source === '') return collection;

  const parser = new SaxesParser({ xmlns: true });
  const parents: Reader[] = [];
  let reader: Reader = { child: (tag) => collectionReader(tag, collection) };
  let content = '';
  let contentStart = 0;
  let markupDepth = 0;
  let hasMarkup = false;
  const collect = (characters: string): void => void (content += characters);

  parser.on('error', (error) => refuse(`it is not well-formed (${error.message.replace(/\.$/, '')})`));
  parser.on('doctype', () => refuse('it has a DTD'));
  parser.on('text', collect);
  parser.on('cdata', collect);
  parser.on('opentag', (tag) => {
    if (parents.length + markupDepth >= DEEPEST) refuse(`it nests deeper than ${DEEPEST} elements`);
    if (reader.child === undefined) {
      markupDepth++;
      hasMarkup = true;
      return;
    }
    parents.push(reader);
    reader = reader.child(tag);
    content = '';
    contentStart = parser.position;
  });
  parser.on('closetag', () => {
    if (markupDepth > 0) return void markupDepth--;
    reader.end?.(hasMarkup ? source.slice(contentStart, source.lastIndexOf('</', parser.position - 1)) : content);
    hasMarkup = false;
    reader = parents.pop() ?? SKIP;
  });
  parser.write(source).close();
  return collection;
}

function refuse(reason: string): never {
  throw new ConnectorError('INVALID_MESSAGE', `The group XML cannot be read: ${reason}.`);
}

/** The name of one of Info*Engine's own elements, in upper case. */
function ownName(tag: SaxesTagNS): string | undefined {
  return tag.uri === IE_GROUP_XML ? tag.local.toUpperCase() : undefined;
}

function stated(tag: SaxesTagNS, name: string): string | undefined {
  return tag.attributes[name]?.value;
}

function collectionReader(root: SaxesTagNS, collection: GroupCollection): Reader {
  if (ownName(root) !== 'COLLECTION') refuse(`its root is <${root.name}>, not wc:COLLECTION of ${IE_GROUP_XML}`);
  return {
    child(tag) {
      if (ownName(tag) === 'META') return SKIP;
      const status = stated(tag, 'STATUS')?.trim() || '0';
      if (!/^[+-]?\d{1,15}$/.test(status)) refuse(`the STATUS of <${tag.name}> is no integer`);
      const className = ownName(tag) === 'GROUP' ? stated(tag, 'CLASS') : tag.name;
      const options = { className, type: stated(tag, 'TYPE'), status: Number(status) };
      const group = new Group(stated(tag, 'NAME') ?? '', [], options);
      collection.groups.push(group);
      return { child: (member) => memberReader(member, group) };
    },
  };
}

function memberReader(tag: SaxesTagNS, group: Group): Reader {
  switch (ownName(tag)) {
    case 'INSTANCE':
      return elementReader(group.add());
    case 'MESSAGE':
      return { end: (text) => (group.message = group.message === undefined ? text : `${group.message}\n${text}`) };
    case 'META':
      return metadataReader(tag, group.metadata);
    default:
      return valueReader(tag, (name, value) => group.metadata.set(name, value ?? null));
  }
}

function elementReader(element: GroupElement): Reader {
  const add = (name: string, value: GroupValue | undefined): unknown => element.add(name, value);
  return {
    child(tag) {
      if (ownName(tag) !== 'META') return valueReader(tag, add);
      const name = stated(tag, 'ATTRIBUTE');
      const subject = name === undefined ? undefined : element.add(name, undefined).attribute(name);
      return metadataReader(tag, (subject ?? element).metadata);
    },
  };
}

/** `wc:Meta` is one entry where it has a NAME, and otherwise holds an element for each entry. */
function metadataReader(tag: SaxesTagNS, metadata: Metadata): Reader {
  const set = (name: string, value: GroupValue | undefined): unknown => metadata.set(name, value ?? null);
  return stated(tag, 'NAME') === undefined ? { child: (entry) => valueReader(entry, set) } : valueReader(tag, set);
}

function valueReader(tag: SaxesTagNS, take: (name: string, value: GroupValue | undefined) => unknown): Reader {
  const name = (ownName(tag) === undefined ? undefined : stated(tag, 'NAME')) ?? tag.name;
  return { end: (text) => take(name, text === '' ? emptyValue(tag) : text) };
}

function emptyValue(tag: SaxesTagNS): GroupValue | undefined {
  const nil = Object.values(tag.attributes).find(({ uri, local }) => uri === XSI && local === 'nil')?.value;
  if (nil === 'true' || nil === '1') return null;
  return stated(tag, 'COUNT') === '0' ? undefined : (stated(tag, 'VALUE') ?? '');
}
