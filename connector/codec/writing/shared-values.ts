import type { Writer } from '../codec.js';
import type { Tags, TypeCodecs } from '../type-codecs.js';
import type { Output } from './output.js';

/** The objects and arrays that a value holds more than once, none of them written yet. */
export function findShared(value: unknown): Map<object, string | undefined> {
  const seen = new Set<object>();
  const shared = new Map<object, string | undefined>();
  for (const pending = [value]; pending.length > 0;) {
    const next = pending.pop();
    if (typeof next !== 'object' || next === null || ArrayBuffer.isView(next)) continue;
    if (seen.has(next)) shared.set(next, undefined);
    else for (const member of next instanceof Map ? next.values() : Object.values(next)) pending.push(member);
    seen.add(next);
  }
  return shared;
}

/**
 * The writer of an element with children. `rest` writes all that follows the name and type in the start tag, up to the
 * end tag. In an encoded value with a cycle, a shared object gets an id, and is a reference from then on.
 */
export function compoundWriter(codecs: TypeCodecs, tags: Tags, rest: Writer): Writer {
  const { open, close, prefixes, element } = tags;
  const { soap12 } = codecs.style;
  const opening = (value: object, output: Output): string | undefined => {
    if (!output.shared?.has(value)) return open;
    output.prefixes |= codecs.prefixes.bitsOf('soapenc:id');
    if (output.shared.get(value) !== undefined) return undefined;
    const id = `id${++output.lastId}`;
    output.shared.set(value, id);
    return `${open} ${soap12 ? 'soapenc:id' : 'id'}="${id}"`;
  };
  return (value, output) => {
    output.prefixes |= prefixes;
    const start = output.shared === undefined ? open : opening(value as object, output);
    if (start === undefined) {
      return `<${element} ${soap12 ? 'soapenc:ref="' : 'href="#'}${output.shared?.get(value as object)}"/>`;
    }
    output.descend();
    const xml = start + rest(value, output) + close;
    output.ascend();
    return xml;
  };
}
