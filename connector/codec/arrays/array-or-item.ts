import type { TypeKey } from '../../description/descriptor.js';
import { declaredType, localName } from '../../description/names.js';
import { shapeOf } from '../../description/shape.js';
import type { Tag } from '../../xml/tag.js';
import type { Field, TypeCodec } from '../codec.js';
import { ForwardingFrame, type Frame } from '../reading/frame.js';
import { encodingAttribute } from '../reading/special-attributes.js';
import { statedTypeKey } from '../reading/stated-type.js';
import type { TypeCodecs } from '../type-codecs.js';

/** An element with no content is an empty array where it stands alone, and an empty item among others. */
class Blank {
  readonly asItem: () => unknown;

  constructor(asItem: () => unknown) {
    this.asItem = asItem;
  }
}

/** Reads an element as one item, unless its first child shows that it is the whole array. */
class ArrayOrItemFrame extends ForwardingFrame {
  readonly #asArray: (child: Tag) => Frame | undefined;
  #content: 'blank' | 'item' | 'array';
  #decided = false;

  constructor(item: Frame, isItem: boolean, asArray: (child: Tag) => Frame | undefined) {
    super(item);
    this.#content = isItem ? 'item' : 'blank';
    this.#asArray = asArray;
  }

  override child(tag: Tag): Field | undefined {
    if (!this.#decided) {
      const array = this.#asArray(tag);
      this.inner = array ?? this.inner;
      this.#content = array ? 'array' : 'item';
      this.#decided = true;
    }
    return this.inner.child(tag);
  }

  override text(text: string): void {
    if (this.#content === 'blank' && /\S/.test(text)) this.#content = 'item';
    this.inner.text(text);
  }

  override finish(): unknown {
    if (this.#content === 'blank') return new Blank(() => this.inner.finish());
    return this.#content === 'array' ? this.inner.finish() : [this.inner.finish()];
  }
}

/** Reads an array parameter from clients that repeat its element in place of an array. `joinOccurrences` ends the job. */
export function arrayOrItemCodec(codecs: TypeCodecs, key: TypeKey): TypeCodec {
  const { schema } = codecs;
  const array = codecs.get(key);
  const type = declaredType(schema, key);
  if (type?.kind !== 'array' && type?.kind !== 'arrayOf') return array;
  const itemKey = type.kind === 'array' ? type.item : type.item.type;
  const itemName = type.kind === 'array' ? undefined : localName(type.item.element);
  const fields = declaredType(schema, itemKey)?.kind === 'complex' ? shapeOf(schema, itemKey).elements : [];
  const fieldNames = new Set(
    fields.map(({ particle }) => localName(particle.element)).filter((name) => name !== itemName),
  );
  return {
    ...array,
    open(tag, input) {
      const stated = statedTypeKey(schema, tag);
      const isArray = stated === key || stated === 'soapenc:Array' || encodingAttribute(tag, 'arrayType') !== undefined;
      if (isArray || codecs.get(itemKey).isArray) return array.open(tag, input);
      return new ArrayOrItemFrame(codecs.get(itemKey).open(tag, input), stated === itemKey, (child) =>
        fieldNames.has(child.name) || stated === itemKey ? undefined : array.open(tag, input),
      );
    },
  };
}

/** The array that the occurrences of one parameter make. */
export function joinOccurrences(occurrences: readonly unknown[]): unknown {
  if (occurrences.length === 1) return occurrences[0] instanceof Blank ? [] : occurrences[0];
  return occurrences.flatMap((each) => (each instanceof Blank ? [each.asItem()] : each));
}
