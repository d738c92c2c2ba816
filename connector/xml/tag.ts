import type { Scope } from './scope.js';

export interface XmlAttribute {
  /** Empty for none. */
  readonly namespace: string;
  readonly prefix: string;
  readonly name: string;
  readonly value: string;
}

/** A start tag, with its names resolved. Namespace declarations are in `scope`, not in `attributes`. */
export interface Tag {
  readonly namespace: string;
  readonly prefix: string;
  readonly name: string;
  readonly attributes: readonly XmlAttribute[];
  readonly scope: Scope;
}

/** Takes the events of a document. Text may come in several pieces. */
export interface XmlHandler {
  open(tag: Tag): void;
  text(text: string): void;
  close(): void;
}

export const IGNORE: XmlHandler = { open() {}, text() {}, close() {} };

export function attributeOf(tag: Tag, name: string, namespace = ''): string | undefined {
  for (const attribute of tag.attributes) {
    if (attribute.name === name && attribute.namespace === namespace) return attribute.value;
  }
  return undefined;
}

export function isTrue(text: string | undefined): boolean {
  const word = text?.trim();
  return word === 'true' || word === '1';
}
