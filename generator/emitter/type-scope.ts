import type { SchemaDescriptor, TypeKey } from '../../connector/description/descriptor.js';

/** A type as it is read from a reply, or as it is sent in a request. */
export type Direction = 'read' | 'input';

/** The end of a call. A handler is what answers it in a mock. */
export type Side = 'caller' | 'handler';

export function directionOf(side: Side, message: 'input' | 'output'): Direction {
  return (side === 'caller') === (message === 'input') ? 'input' : 'read';
}

/** What a schema type may export: itself, its own properties where it has subtypes, and its enumerated values. */
export type Role = 'type' | 'fields' | 'values';

/** How the text of a type refers to everything else. */
export interface TypeScope {
  readonly schema: SchemaDescriptor;
  readonly direction: Direction;
  declared(key: TypeKey, role: Role): string;
  /** A declared type as the type of a value: the members of a union. */
  held(key: TypeKey): readonly string[];
  /** An export of ie-connector. */
  library(name: string): string;
  /** One of TypeScript's own, which a schema type may hide. */
  global(name: string): string;
  /** The helper for choices. */
  oneOf(): string;
}
