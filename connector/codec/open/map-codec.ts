import { ListFrame } from '../arrays/list-frame.js';
import { fieldOf, type TypeCodec, type Writer } from '../codec.js';
import { elementWriter } from '../elements.js';
import { wrongType } from '../problems.js';
import { ConvertingFrame } from '../reading/frame.js';
import type { TypeCodecs } from '../type-codecs.js';
import { writeEach } from '../writing/repeated.js';
import { compoundWriter } from '../writing/shared-values.js';
import { UNTYPED } from './any-codec.js';
import { recordReader } from './record-frame.js';

type Entry = [key: unknown, value: unknown];

/** The codec of Apache's Map: `item` elements, each with a `key` and a `value`. */
export function mapCodec(codecs: TypeCodecs): TypeCodec {
  const field = fieldOf(codecs.get(UNTYPED), 'allowed');
  const key = elementWriter(codecs, 'key', { type: UNTYPED, nillable: true });
  const value = elementWriter(codecs, 'value', { type: UNTYPED, nillable: true });
  const writeEntry: Writer = (entry, output) =>
    `<item>${key((entry as Entry)[0], output)}${value((entry as Entry)[1], output)}</item>`;
  const open = recordReader<Entry>(
    () =>
      new Map(['key', 'value'].map((name, index) => [name, { field, put: (entry, read) => (entry[index] = read) }])),
    () => [null, null],
    (entry) => entry,
  );
  const entries = fieldOf({ open }, 'unexpected');
  return {
    open: () => new ConvertingFrame(new ListFrame(entries), (read) => new Map((read as Entry[]).filter(Boolean))),
    writer: (element, typed) =>
      compoundWriter(codecs, codecs.tags(element, 'apache:Map', typed), (map, output) => {
        if (!(map instanceof Map)) throw wrongType('a Map', map);
        return `>${writeEach([...map], writeEntry, output)}`;
      }),
  };
}
