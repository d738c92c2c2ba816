import { ValueProblem, within } from '../errors/value-problem.js';
import { escapeAttribute, escapeText, isXmlName } from '../xml/escape.js';
import { IE_GROUP_XML, XSI } from '../xml/namespaces.js';
import type { GroupElement } from './group-element.js';
import { textOf, type GroupValue } from './group-value.js';
import type { Group } from './group.js';
import type { Metadata } from './metadata.js';

/** The start tag without its closing bracket, and the end tag, by attribute name. */
type Tags = Map<string, readonly [string, string]>;

/** Writes groups as a `wc:COLLECTION` document. Values become text. */
export function writeGroupXml(groups: Iterable<Group>): string {
  const tags: Tags = new Map();
  let xml = `<?xml version="1.0" encoding="UTF-8"?>\n<wc:COLLECTION xmlns:wc="${IE_GROUP_XML}">\n`;
  for (const group of groups) {
    try {
      xml += groupXml(group, tags);
    } catch (error) {
      if (!(error instanceof ValueProblem)) throw error;
      throw error.within(group.name).located('INVALID_VALUE', 'A group cannot be written as XML: ');
    }
  }
  return `${xml}</wc:COLLECTION>\n`;
}

function groupXml(group: Group, tags: Tags): string {
  const tag = isXmlName(group.className) ? group.className : 'wc:GROUP';
  let xml = `<${tag} NAME="${escapeAttribute(group.name)}" TYPE="${escapeAttribute(group.type)}"`;
  xml += ` STATUS="${escapeAttribute(String(group.status))}"`;
  xml += tag === 'wc:GROUP' ? ` CLASS="${escapeAttribute(group.className)}">\n` : '>\n';
  if (group.message !== undefined) xml += `<wc:MESSAGE>${escapeText(group.message)}</wc:MESSAGE>\n`;
  if (group.hasMetadata) xml += `${metadataXml(group.metadata, '', tags)}\n`;
  for (const [index, element] of group.elements.entries()) {
    try {
      xml += elementXml(element, tags);
    } catch (error) {
      throw within(error, index);
    }
  }
  return `${xml}</${tag}>\n`;
}

function elementXml(element: GroupElement, tags: Tags): string {
  let xml = '<wc:INSTANCE>';
  if (element.hasMetadata) xml += metadataXml(element.metadata, '', tags);
  for (const attribute of element.attributes) {
    const { name, values } = attribute;
    if (values.length === 0) xml += valueXml(name, undefined, tags);
    for (const value of values) xml += valueXml(name, value, tags);
    if (attribute.hasMetadata) xml += metadataXml(attribute.metadata, ` ATTRIBUTE="${escapeAttribute(name)}"`, tags);
  }
  return `${xml}</wc:INSTANCE>\n`;
}

function metadataXml(metadata: Metadata, subject: string, tags: Tags): string {
  const entries = Array.from(metadata, ([name, value]) => valueXml(name, value, tags));
  return `<wc:Meta${subject}>${entries.join('')}</wc:Meta>`;
}

function valueXml(name: string, value: GroupValue | undefined, tags: Tags): string {
  try {
    const [start, end] = tags.get(name) ?? newTags(name, tags);
    if (value === undefined) return `${start} COUNT="0"/>`;
    if (value === null) return `${start} xmlns:xsi="${XSI}" xsi:nil="true"/>`;
    return `${start}>${escapeText(textOf(value))}${end}`;
  } catch (error) {
    throw within(error, name);
  }
}

function newTags(name: string, tags: Tags): readonly [string, string] {
  const pair = isXmlName(name)
    ? ([`<${name}`, `</${name}>`] as const)
    : ([`<wc:Attribute NAME="${escapeAttribute(name)}"`, '</wc:Attribute>'] as const);
  tags.set(name, pair);
  return pair;
}
