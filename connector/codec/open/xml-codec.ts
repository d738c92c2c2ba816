import { localName, namespaceOf, prefixOf } from '../../description/names.js';
import { serialize } from '../../xml/serialize.js';
import type { Tag } from '../../xml/tag.js';
import { appendText, XmlElement } from '../../xml/xml-element.js';
import { fieldOf, type Field, type TypeCodec } from '../codec.js';
import { wrongType } from '../problems.js';
import { Frame } from '../reading/frame.js';
import type { TypeCodecs } from '../type-codecs.js';

class XmlFrame extends Frame {
  readonly #tag: Tag;
  readonly #field: Field;
  readonly #children: (XmlElement | string)[] = [];

  constructor(tag: Tag, field: Field) {
    super();
    this.#tag = tag;
    this.#field = field;
  }

  child(): Field {
    return this.#field;
  }

  accept(value: unknown): void {
    this.#children.push(value as XmlElement);
  }

  override text(text: string): void {
    appendText(this.#children, text);
  }

  finish(): XmlElement {
    return new XmlElement(this.#tag, this.#children);
  }
}

function asXml(value: unknown): XmlElement {
  if (!(value instanceof XmlElement)) throw wrongType('an XmlElement', value);
  return value;
}

/** Writes an element under its own name, as a wildcard does. */
export function writeXmlElement(value: unknown): string {
  return serialize(asXml(value));
}

/** The codec of an XML value in a declared element: it is written under that element's name. */
export function xmlCodec({ schema }: TypeCodecs): TypeCodec {
  const codec: TypeCodec = {
    open: (tag) => new XmlFrame(tag, field),
    writer(element) {
      const name = { prefix: prefixOf(element), name: localName(element), namespace: namespaceOf(schema, element) };
      return (value) => serialize(asXml(value), name);
    },
  };
  const field = fieldOf(codec, 'keep');
  return codec;
}
