import type { TypeDescriptor, TypeKey } from '../../connector/description/descriptor.js';
import type { Warnings } from '../documents/problems.js';
import type { SourceElement } from '../documents/source-element.js';
import type { Components } from './components.js';
import type { Prefixes } from './prefixes.js';

/** What the reader of one construct may ask about the rest. */
export interface SchemaContext {
  readonly components: Components;
  readonly prefixes: Prefixes;
  readonly warnings: Warnings;
  /** The key of a `complexType` or `simpleType`. The type is read later, so types may refer to each other. */
  keyOf(declaration: SourceElement): TypeKey;
  /** `undefined` for a built-in type. */
  declarationOf(key: TypeKey): SourceElement | undefined;
  /** Reads a type now; `undefined` for a built-in one. Throws what is wrong with it. */
  read(key: TypeKey): TypeDescriptor | undefined;
  /** Adds an anonymous type that has no declaration of its own. */
  define(place: SourceElement, type: TypeDescriptor): TypeKey;
  /** The types that derive directly from a type, or the elements that may directly stand in for an element. */
  derivedFrom(declaration: SourceElement): readonly SourceElement[];
}
