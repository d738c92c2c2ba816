import { attributeValues, hasObjectClass, type Attributes, type StoredEntry } from './directory.js';

export const REFERENCE_CLASS = 'javaNamingReference';

/** A Java Reference (RFC 2713, section 2.4). Its class names are only compared: nothing is loaded by them. */
export interface Reference {
  readonly className: string;
  readonly factory?: string | undefined;
  /** The text addresses by type, in their order. */
  readonly addresses: Readonly<Record<string, string>>;
}

export interface StoredReference extends Reference, Pick<StoredEntry, 'name' | 'isOwn'> {}

/**
 * An address's first character is its separator. Content that starts with the separator would be taken for a
 * serialised object, so another is chosen there.
 */
function encodeAddress([type, content]: [string, string], position: number): string {
  const separator = [...'#|:;/@'].find((each) => !type.includes(each) && !content.startsWith(each)) ?? '#';
  return ['', position, type, content].join(separator);
}

/** Nothing for a malformed address or a serialised object, which is never read. */
function decodeAddress(written: string): { position: number; type: string; content: string }[] {
  const separator = written.charAt(0);
  const [, position = '', type, ...rest] = written.split(separator);
  const content = rest.join(separator);
  if (!/^\d+$/.test(position) || type === undefined || content.startsWith(separator)) return [];
  return [{ position: Number(position), type, content }];
}

/** The attributes that hold a reference's content. */
export function referenceAttributes({ className, factory, addresses }: Reference): Attributes {
  return {
    javaClassName: [className],
    ...(factory !== undefined && { javaFactory: [factory] }),
    javaReferenceAddress: Object.entries(addresses).map(encodeAddress),
  };
}

/** `undefined` if the entry is no reference. */
export function referenceIn(entry: StoredEntry): StoredReference | undefined {
  if (!hasObjectClass(entry, REFERENCE_CLASS)) return undefined;
  const addresses = attributeValues(entry, 'javaReferenceAddress').flatMap(decodeAddress);
  addresses.sort((one, other) => one.position - other.position);
  return {
    name: entry.name,
    isOwn: entry.isOwn,
    className: attributeValues(entry, 'javaClassName')[0] ?? '',
    factory: attributeValues(entry, 'javaFactory')[0],
    addresses: Object.fromEntries(addresses.map(({ type, content }) => [type, content])),
  };
}
