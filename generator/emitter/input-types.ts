import type { SchemaDescriptor, TypeKey } from '../../connector/description/descriptor.js';
import { bodyOf, type Declaration } from './type-body.js';
import type { Direction, Role } from './type-scope.js';

export function declarationId(key: TypeKey, role: Role): string {
  return `${role} ${key}`;
}

/**
 * The ids of the declarations that need a `TInput`: those whose own text differs between the two directions, and those
 * that use one of them.
 */
export function differingInputs(schema: SchemaDescriptor, declarations: readonly Declaration[]): Set<string> {
  const differing = new Set<string>();
  const users = new Map<string, Set<string>>();
  for (const declaration of declarations) {
    const id = declarationId(declaration.key, declaration.role);
    const declared = (key: TypeKey, role: Role): string => {
      const used = declarationId(key, role);
      users.set(used, (users.get(used) ?? new Set()).add(id));
      return used;
    };
    const text = (direction: Direction): string =>
      JSON.stringify(
        bodyOf({ schema, direction, declared, library: String, global: String, oneOf: String }, declaration),
      );
    if (text('read') !== text('input')) differing.add(id);
  }
  for (const id of differing) users.get(id)?.forEach((user) => differing.add(user));
  return differing;
}
