import { maxOccurs, minOccurs } from '../../description/content-model.js';
import type { ElementParticle, TypeKey } from '../../description/descriptor.js';
import { localName } from '../../description/names.js';
import type { Field, TypeCodec, Writer } from '../codec.js';
import { elementField, elementWriter } from '../elements.js';
import { encodingAttribute } from '../reading/special-attributes.js';
import type { TypeCodecs } from '../type-codecs.js';
import { repeatedWriter } from '../writing/repeated.js';
import { compoundWriter } from '../writing/shared-values.js';
import { ListFrame } from './list-frame.js';

/** The codec of a named `ArrayOf…` type. */
export function wrappedArrayCodec(codecs: TypeCodecs, key: TypeKey, item: ElementParticle): TypeCodec {
  const itemName = localName(item.element);
  let field: Field | undefined;
  let items: Writer | undefined;
  return {
    isArray: true,
    open(tag) {
      // Toolkits send such a type as an encoded array too, where the items' name means nothing.
      const anyName = codecs.style.typed || encodingAttribute(tag, 'arrayType') !== undefined;
      // Axis names the items after their array, whatever its WSDL says.
      return new ListFrame((field ??= elementField(codecs, item)), anyName ? undefined : itemName, tag.name);
    },
    writer: (element, typed) =>
      compoundWriter(codecs, codecs.tags(element, key, typed), (value, output) => {
        items ??= repeatedWriter(elementWriter(codecs, item.element, item), minOccurs(item), maxOccurs(item));
        return `>${items(value, output)}`;
      }),
  };
}
