import type { TypeKey } from '../../description/descriptor.js';
import { escapeText } from '../../xml/escape.js';
import type { SimpleCodec, TypeCodec, Writer } from '../codec.js';
import { TextFrame } from '../reading/frame.js';
import type { TypeCodecs } from '../type-codecs.js';
import type { Output } from '../writing/output.js';

/** The text of a value, with its facets checked unless that is turned off. */
export function formatChecked(simple: SimpleCodec, value: unknown, output: Output): string {
  const text = simple.format(value, output);
  if (simple.check !== undefined && output.checkFacets) simple.check(value);
  return text;
}

/** The codec of an element that holds nothing but text. */
export function textCodec(codecs: TypeCodecs, key: TypeKey, simple: SimpleCodec): TypeCodec {
  const content: Writer = (value, output) => {
    const text = formatChecked(simple, value, output);
    return simple.plain ? text : escapeText(text);
  };
  return {
    simple,
    content,
    open: (tag, input) => new TextFrame(simple, tag.scope, input),
    writer(element, typed) {
      const { start, close, prefixes } = codecs.tags(element, key, typed);
      return (value, output) => {
        output.prefixes |= prefixes;
        return start + content(value, output) + close;
      };
    },
  };
}
