import type { PrefixedName, TypeKey } from '../../description/descriptor.js';
import { declaredType, localName, namespaceOf } from '../../description/names.js';
import { ValueProblem, within } from '../../errors/value-problem.js';
import { isXmlName } from '../../xml/escape.js';
import { expandedName } from '../../xml/scope.js';
import { attributeOf, type Tag } from '../../xml/tag.js';
import type { XmlElement } from '../../xml/xml-element.js';
import { encodedArrayCodec } from '../arrays/encoded-array.js';
import type { TypeCodec, Writer } from '../codec.js';
import { elementWriter } from '../elements.js';
import { isRecord, wrongType } from '../problems.js';
import { ConvertingFrame, type Frame } from '../reading/frame.js';
import type { Input } from '../reading/input.js';
import { encodingAttribute, isEncodingNamespace, statedType } from '../reading/special-attributes.js';
import { typeKeyNamed, typeKeyOf } from '../reading/stated-type.js';
import type { TypeCodecs } from '../type-codecs.js';
import type { Output } from '../writing/output.js';
import { compoundWriter } from '../writing/shared-values.js';
import { commonType, ownType, typesNamed } from './self-typing.js';
import { TypedValue } from './typed-value.js';

/**
 * Like `xsd:anyType`, for places with no schema at all: groups, maps and undeclared parameters. Text with no type is a
 * string there, and a plain object is sent as a struct.
 */
export const UNTYPED: TypeKey = 'ie:Untyped';

/** Writes an object's properties as elements that type themselves. */
export function writeFields(codecs: TypeCodecs, fields: Iterable<[string, unknown]>, output: Output): string {
  let xml = '';
  for (const [name, value] of fields) {
    try {
      if (!isXmlName(name)) throw new ValueProblem('is not a name that XML allows for an element');
      if (value !== undefined) xml += elementWriter(codecs, name, { type: UNTYPED, nillable: true })(value, output);
    } catch (error) {
      throw within(error, name);
    }
  }
  return xml;
}

function anyWriter(codecs: TypeCodecs, untyped: boolean, element: PrefixedName): Writer {
  const { schema } = codecs;
  const writers = new Map<string, Writer>();
  const writerOf = (type: TypeKey, array: boolean): Writer => {
    const name = array ? `${type}[]` : type;
    let write = writers.get(name);
    if (write) return write;
    write = (array ? encodedArrayCodec(codecs, { kind: 'array', item: type }) : codecs.get(type)).writer(element, true);
    writers.set(name, write);
    return write;
  };
  return (value, output) => {
    const type = ownType(schema, value);
    const asText = type === 'xsd:dateTime' && schema.dates === 'string';
    if (type !== undefined) return writerOf(type, false)(asText ? (value as Date).toJSON() : value, output);
    if (value instanceof TypedValue) return writerOf(value.type, value.array)(value.value, output);
    if (Array.isArray(value)) {
      return writerOf(commonType(schema, value) ?? (untyped ? UNTYPED : 'xsd:anyType'), true)(value, output);
    }
    // Only the SOAP encoding says how an object with no type is written.
    if (!(untyped || codecs.style.encoded) || !isRecord(value))
      throw wrongType('a simple value, an XmlElement or an object with $type', value);
    const fields = (): string => `>${writeFields(codecs, Object.entries(value), output)}`;
    return compoundWriter(codecs, codecs.tags(element, undefined, false), fields)(value, output);
  };
}

/** A complex value names its type, so that it can be sent again. */
function taggedFrame(codecs: TypeCodecs, key: TypeKey, tag: Tag, input: Input): Frame {
  const { schema } = codecs;
  const frame = codecs.get(key).open(tag, input);
  const object = declaredType(schema, key)?.kind === 'complex' ? frame.partial() : undefined;
  const local = localName(key);
  if (object) {
    const $type = typesNamed(schema, local).length > 1 ? expandedName(namespaceOf(schema, key), local) : local;
    Object.assign(object, { $type });
  }
  return frame;
}

function textOrXml(value: unknown): unknown {
  const element = value as XmlElement;
  return element.children.every((child) => typeof child === 'string') ? element.text : element;
}

/** The codec of `xsd:anyType` and `UNTYPED`. `assumed` is the type of an element that states none. */
export function anyCodec(codecs: TypeCodecs, untyped: boolean, assumed?: TypeKey): TypeCodec {
  const { schema } = codecs;
  let array: TypeCodec | undefined;
  return {
    open(tag, input) {
      const stated = statedType(tag);
      const implied = isEncodingNamespace(tag.namespace) ? typeKeyOf(schema, tag.namespace, tag.name) : assumed;
      const key = stated === undefined ? implied : typeKeyNamed(schema, stated, tag.scope);
      if (/^cid:/i.test(attributeOf(tag, 'href') ?? '')) return codecs.get('mime:Attachment').open(tag, input);
      if (key !== undefined && key !== 'xsd:anyType' && key !== 'soapenc:Array') {
        return taggedFrame(codecs, key, tag, input);
      }
      if (key === 'soapenc:Array' || (encodingAttribute(tag, 'arrayType') ?? encodingAttribute(tag, 'itemType'))) {
        array ??= encodedArrayCodec(codecs, { kind: 'array', item: untyped ? UNTYPED : 'xsd:anyType' });
        return array.open(tag, input);
      }
      const xml = codecs.get('xml:Element').open(tag, input);
      return untyped ? new ConvertingFrame(xml, textOrXml) : xml;
    },
    writer: (element) => anyWriter(codecs, untyped, element),
  };
}
