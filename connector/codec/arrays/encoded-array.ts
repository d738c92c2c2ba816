import type { EncodedArrayType, PrefixedName, TypeKey } from '../../description/descriptor.js';
import { declaredType } from '../../description/names.js';
import { isPrimitive } from '../../description/signature.js';
import { ValueProblem } from '../../errors/value-problem.js';
import type { Tag } from '../../xml/tag.js';
import type { Field, TypeCodec, Writer } from '../codec.js';
import { elementField, elementWriter } from '../elements.js';
import { anyCodec, UNTYPED } from '../open/any-codec.js';
import { encodingAttribute } from '../reading/special-attributes.js';
import { typeKeyNamed } from '../reading/stated-type.js';
import { TypeCodecs } from '../type-codecs.js';
import type { Output } from '../writing/output.js';
import { asArray, writeEach } from '../writing/repeated.js';
import { compoundWriter } from '../writing/shared-values.js';
import { EncodedArrayFrame } from './encoded-array-frame.js';

/** The item type as `arrayType` spells it: `xsd:int[]` for an item that is an array itself. */
function itemTypeName(codecs: TypeCodecs, key: TypeKey, seen: readonly TypeKey[] = []): string {
  const type = declaredType(codecs.schema, key);
  if (type?.kind !== 'array' || seen.includes(key)) return codecs.wireName(key) ?? 'xsd:anyType';
  if (codecs.style.soap12) return 'soapenc:Array';
  const rank = `[${','.repeat((type.dimensions ?? 1) - 1)}]`;
  return itemTypeName(codecs, type.item, [...seen, key]) + rank;
}

/** Writes the items of nested arrays in row order, and notes the size of each dimension. */
function writeGrid(value: unknown, sizes: number[], level: number, item: Writer, output: Output): string {
  const rows = asArray(value);
  if (sizes[level] === -1) sizes[level] = rows.length;
  if (sizes[level] !== rows.length) throw new ValueProblem(`must have ${sizes[level]} items, as the first row does`);
  const isLast = level === sizes.length - 1;
  return writeEach(rows, isLast ? item : (row) => writeGrid(row, sizes, level + 1, item, output), output);
}

function arrayWriter(codecs: TypeCodecs, type: EncodedArrayType, nillable: boolean, element: PrefixedName): Writer {
  const itemType = itemTypeName(codecs, type.item);
  const prefixes = codecs.prefixes.bitsOf(itemType);
  let item: Writer | undefined;
  return compoundWriter(codecs, codecs.tags(element, 'soapenc:Array', true), (value, output) => {
    output.prefixes |= prefixes;
    item ??= elementWriter(codecs, 'item', { type: type.item, nillable });
    const sizes = new Array<number>(type.dimensions ?? 1).fill(-1);
    const items = writeGrid(value, sizes, 0, item, output);
    const known = sizes.map((size) => Math.max(size, 0));
    return codecs.style.soap12
      ? ` soapenc:itemType="${itemType}" soapenc:arraySize="${known.join(' ')}">${items}`
      : ` soapenc:arrayType="${itemType}[${known.join()}]">${items}`;
  });
}

/** The codec of a SOAP-encoded array (SOAP 1.1 section 5.4.2; SOAP 1.2 part 2, section 3.1). */
export function encodedArrayCodec(outer: TypeCodecs, type: EncodedArrayType): TypeCodec {
  const codecs = TypeCodecs.of(outer.schema, { ...outer.style, typed: true });
  const nillable = type.nillable ?? !isPrimitive(codecs.schema, type.item);
  const isOpen = type.item === 'xsd:anyType' || type.item === UNTYPED;
  let declared: Field | undefined;

  /** Where the schema leaves the items' type open, the array may state it for those that do not. */
  const fieldFor = (tag: Tag): Field => {
    declared ??= elementField(codecs, { type: type.item, nillable });
    if (!isOpen) return declared;
    const stated = encodingAttribute(tag, 'itemType') ?? encodingAttribute(tag, 'arrayType')?.replace(/\[[^[]*$/, '');
    const key = stated === undefined ? undefined : typeKeyNamed(codecs.schema, stated, tag.scope);
    if (key === undefined || key === 'xsd:anyType') return declared;
    return { ...declared, codec: anyCodec(codecs, type.item === UNTYPED, key) };
  };
  return {
    isArray: true,
    open: (tag, input) => new EncodedArrayFrame(fieldFor(tag), tag, input),
    writer: (element) => arrayWriter(codecs, type, nillable, element),
  };
}
