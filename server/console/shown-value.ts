import { Attachment } from '../../connector/attachments/attachment.js';
import { textOf } from '../../connector/groups/group-value.js';
import { Group, GroupAttribute, GroupCollection, GroupElement } from '../../connector/groups/index.js';
import { XmlElement } from '../../connector/xml/xml-element.js';
import { addFile, type ReplyFiles } from './downloads.js';
import type { Shown } from './protocol.js';

/** Past this many values, lists are cut short. It also bounds what shared references expand to. */
const MOST_VALUES = 100_000;
/** Bytes up to this many, such as a digest, are shown in hexadecimal beside their download. */
const SHORT_BYTES = 64;

function groupContent({ name, className, status, message, metadata, hasMetadata, elements }: Group): object {
  const notes = { ...(status !== 0 && { status }), message, ...(hasMetadata && { metadata: metadata.toJSON() }) };
  return { name, className, ...notes, elements };
}

/** The package's own classes as plain objects and arrays. */
function plain(value: object): object {
  if (value instanceof GroupCollection) return value.groups;
  if (value instanceof Group) return groupContent(value);
  if (value instanceof GroupAttribute) return { name: value.name, values: value.values };
  if (value instanceof GroupElement) {
    return Object.fromEntries(
      value.attributes.map(({ name, values }) => [name, values.length === 1 ? values[0] : values]),
    );
  }
  return value instanceof Map ? Array.from(value as Map<unknown, unknown>, ([key, value]) => ({ key, value })) : value;
}

/** Prepares the values of one reply for the page, and collects the files in them. */
export class ValueShower {
  readonly files: ReplyFiles = new Map();
  readonly #mask: (text: string) => string;
  readonly #ancestors = new Set<object>();
  #count = 0;

  constructor(mask: (text: string) => string) {
    this.#mask = mask;
  }

  show(value: unknown): Shown {
    this.#count++;
    if (typeof value === 'string') return { kind: 'string', text: this.#mask(value) };
    if (typeof value === 'number' || typeof value === 'bigint') return { kind: 'number', text: textOf(value) };
    if (typeof value === 'boolean' || value instanceof Date) return { kind: 'word', text: textOf(value) };
    if (typeof value !== 'object' || value === null) return { kind: 'word', text: value === null ? 'nil' : 'absent' };
    if (value instanceof XmlElement) return { kind: 'xml', text: this.#mask(value.toString()) };
    if (value instanceof Attachment) return this.#file(value);
    if (value instanceof Uint8Array) {
      const digits = value.length <= SHORT_BYTES ? `hex ${Buffer.from(value).toString('hex')}` : undefined;
      return this.#file(Attachment.from(value, { name: 'bytes.bin' }), digits);
    }
    if (this.#ancestors.has(value)) return { kind: 'word', text: 'a cycle back to what holds it' };
    if (this.#count > MOST_VALUES * 2) return { kind: 'word', text: 'left out for size' };
    this.#ancestors.add(value);
    const shown = this.#compound(plain(value));
    this.#ancestors.delete(value);
    return shown;
  }

  #compound(value: object): Shown {
    if (!Array.isArray(value)) {
      const fields = Object.entries(value).filter(([, each]) => each !== undefined);
      return { kind: 'object', fields: fields.map(([name, each]) => [name, this.show(each)]) };
    }
    const items: Shown[] = [];
    while (items.length < value.length && this.#count < MOST_VALUES) items.push(this.show(value[items.length]));
    return { kind: 'list', items, omitted: value.length - items.length };
  }

  #file(attachment: Attachment, type = attachment.contentType): Shown {
    const { name = 'download', size = 0 } = attachment;
    return { kind: 'file', id: addFile(this.files, attachment), name: this.#mask(name), type: this.#mask(type), size };
  }
}
