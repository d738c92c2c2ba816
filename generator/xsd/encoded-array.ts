import { leavesOf } from '../../connector/description/content-model.js';
import type { EncodedArrayType } from '../../connector/description/descriptor.js';
import { problem } from '../documents/problems.js';
import type { SourceElement } from '../documents/source-element.js';
import { readContent } from './particle.js';
import type { SchemaContext } from './schema-context.js';
import { isNillableByEncoding, referencedType } from './type-reference.js';

function statedBy(element: SourceElement, local: string): string | undefined {
  return [...element.attributes].find(([name]) => name === local || name.endsWith(`}${local}`))?.[1].trim();
}

function arrayOf(item: string, dimensions: number, nillable: boolean): EncodedArrayType {
  return { kind: 'array', item, ...(dimensions > 1 && { dimensions }), ...(nillable && { nillable }) };
}

/** `xsd:string[][,]` is a two-dimensional array of arrays: the last brackets are the outermost (SOAP 1.1, 5.4.2). */
function fromArrayType(
  context: SchemaContext,
  holder: SourceElement,
  text: string,
  nillable: boolean,
): EncodedArrayType {
  const [, reference, brackets] = /^([^[\]\s]+)\s*((?:\[[\d,\s]*\])*)$/.exec(text) ?? [];
  if (reference === undefined) throw problem(holder, `${JSON.stringify(text)} is not an array type such as xsd:int[].`);
  const [innermost = 1, ...outer] = (brackets?.match(/\[.*?\]/g) ?? []).map((rank) => rank.split(',').length);
  const item = referencedType(context, holder, reference);
  let type = arrayOf(item, innermost, nillable || isNillableByEncoding(holder, reference));
  for (const dimensions of outer) type = arrayOf(context.define(holder, type), dimensions, false);
  return type;
}

/**
 * A type derived from `soapenc:Array`. Its items are given by `wsdl:arrayType` (in SOAP 1.2 by `itemType` and
 * `arraySize`), else by its one element, else by its base.
 */
export function readEncodedArray(
  context: SchemaContext,
  elements: readonly SourceElement[],
  inherited: EncodedArrayType | undefined,
): EncodedArrayType {
  const leaves = readContent(context, elements).flatMap(leavesOf);
  const item = leaves.find((leaf) => 'element' in leaf);
  const nillable = item?.nillable ?? false;
  const size = elements.map((each) => statedBy(each, 'arraySize')).find((text) => text !== undefined);
  for (const holder of elements) {
    const text = statedBy(holder, 'arrayType') ?? statedBy(holder, 'itemType');
    if (text === undefined) continue;
    const type = fromArrayType(context, holder, text, nillable);
    const dimensions = size?.split(/\s+/).length ?? 1;
    return dimensions > 1 ? { ...type, dimensions } : type;
  }
  const [first] = elements;
  if (first && leaves.length > 1) throw problem(first, 'An encoded array can have only one kind of item.');
  return item
    ? arrayOf(item.type, 1, nillable)
    : arrayOf(inherited?.item ?? 'xsd:anyType', inherited?.dimensions ?? 1, false);
}
