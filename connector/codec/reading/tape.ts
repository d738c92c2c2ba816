import type { Tag, XmlHandler } from '../../xml/tag.js';
import { XmlBuilder, type XmlElement } from '../../xml/xml-element.js';
import { idOf } from './special-attributes.js';

/** A start tag, text, or `null` for an end tag. */
export type XmlEvent = Tag | string | null;

/**
 * Keeps the events that cannot be decoded as they arrive: headers, faults, and whatever follows the first encoded
 * reference, whose target may come later.
 */
export class Tape implements XmlHandler {
  readonly events: XmlEvent[] = [];
  /** Where the element with each id starts. */
  readonly ids = new Map<string, number>();

  open(tag: Tag): void {
    const id = tag.attributes.length > 0 ? idOf(tag) : undefined;
    if (id !== undefined && !this.ids.has(id)) this.ids.set(id, this.events.length);
    this.events.push(tag);
  }

  text(text: string): void {
    this.events.push(text);
  }

  close(): void {
    this.events.push(null);
  }

  tagAt(start: number): Tag {
    return this.events[start] as Tag;
  }

  /** The position after the end tag of the element at `start`. */
  endOf(start: number): number {
    let at = start + 1;
    for (let depth = 1; depth > 0 && at < this.events.length; at++) {
      const event = this.events[at];
      if (event === null) depth--;
      else if (typeof event !== 'string') depth++;
    }
    return at;
  }

  /** Where each child of the element at `start` starts. */
  childrenOf(start: number): number[] {
    const children: number[] = [];
    for (let at = start + 1; at < this.events.length && this.events[at] !== null;) {
      if (typeof this.events[at] === 'string') at++;
      else at = this.endOf(children[children.push(at) - 1] ?? at);
    }
    return children;
  }

  /** The element at `start` as it was written, references and all. */
  elementAt(start: number): XmlElement {
    const builder = new XmlBuilder();
    for (const event of this.events.slice(start, this.endOf(start))) {
      if (event === null) builder.close();
      else if (typeof event === 'string') builder.text(event);
      else builder.open(event);
    }
    return builder.result;
  }
}
