import { builtinKind } from './builtin-types.js';
import type {
  ComplexType,
  MessageDescriptor,
  OperationDescriptor,
  PartDescriptor,
  SchemaDescriptor,
  ServiceDescriptor,
  TypeKey,
} from './descriptor.js';
import { subtypesOf } from './hierarchy.js';
import { declaredType } from './names.js';
import { shapeOf, type ElementProperty, type Shape } from './shape.js';

// The rules here are part of descriptor format 1: generated methods and the codec both follow them.

/** What a method returns. */
export type ResultForm =
  | { readonly kind: 'none' }
  | { readonly kind: 'part'; readonly part: PartDescriptor }
  /** The value of the one element in the response element. It is `undefined` where `optional` and absent. */
  | { readonly kind: 'child'; readonly part: PartDescriptor; readonly property: ElementProperty; optional: boolean }
  /** An object keyed by the parts' names. */
  | { readonly kind: 'parts'; readonly parts: readonly PartDescriptor[] };

/** The shape of a complex type that has no subtypes and nothing but child elements. */
function plainShape(schema: SchemaDescriptor, key: TypeKey): Shape | undefined {
  if (declaredType(schema, key)?.kind !== 'complex') return undefined;
  const shape = shapeOf(schema, key);
  const extras = shape.attributes.length > 0 || shape.anyAttribute || shape.any || shape.items || shape.value;
  return extras || subtypesOf(schema, key).length > 0 ? undefined : shape;
}

/** Simple content with no attribute and no relative is its value alone, not `{ value }`. */
export function isBareValue(schema: SchemaDescriptor, key: TypeKey): boolean {
  const type = declaredType(schema, key);
  if (type?.kind !== 'complex' || hasBase(type)) return false;
  const shape = shapeOf(schema, key);
  if (shape.value === undefined || shape.attributes.length > 0 || shape.anyAttribute) return false;
  return subtypesOf(schema, key).length === 0;
}

function hasBase(type: ComplexType): boolean {
  return type.extends !== undefined || type.restricts !== undefined;
}

function soleDocumentPart(message: MessageDescriptor): PartDescriptor | undefined {
  return message.wrapper === undefined && message.parts.length === 1 ? message.parts[0] : undefined;
}

/** The parts that a method takes before its call options: all, except a request element with no content. */
export function parametersOf(schema: SchemaDescriptor, operation: OperationDescriptor): readonly PartDescriptor[] {
  const part = soleDocumentPart(operation.input);
  return part && plainShape(schema, part.type)?.elements.length === 0 ? [] : operation.input.parts;
}

export function resultOf(schema: SchemaDescriptor, operation: OperationDescriptor): ResultForm {
  const { output } = operation;
  const part = output?.parts[0];
  if (!output || !part) return { kind: 'none' };
  if (output.parts.length > 1) return { kind: 'parts', parts: output.parts };
  const shape = soleDocumentPart(output) && plainShape(schema, part.type);
  if (!shape || shape.elements.length > 1) return { kind: 'part', part };
  const [property] = shape.elements;
  if (!property) return { kind: 'none' };
  const [slot] = shape.slots;
  const optional = slot?.kind === 'element' ? slot.min === 0 && !property.array : true;
  return { kind: 'child', part, property, optional };
}

/**
 * Whether a part may be sent as `null`. The SOAP encoding and Info*Engine have no way to declare that, and allow it for
 * all but numbers and booleans, which Java holds in primitives.
 */
export function takesNull(service: ServiceDescriptor, message: MessageDescriptor, part: PartDescriptor): boolean {
  if (part.nillable) return true;
  if (part.mime || !(message.encoded ?? service.infoEngine)) return false;
  return !isPrimitive(service.schema, part.type);
}

export function isPrimitive(schema: SchemaDescriptor, key: TypeKey): boolean {
  const type = declaredType(schema, key);
  const kind = builtinKind(schema, type?.kind === 'simple' ? type.base : key);
  return kind === 'number' || kind === 'boolean' || kind === 'bigint';
}
