import type { SchemaDescriptor, TypeKey } from '../../connector/description/descriptor.js';
import { bodyOf, type Declaration } from './type-body.js';
import type { Direction, Role } from './type-scope.js';

/**
 * To see that a `T` is a `TInput`, TypeScript follows the types that they hold, and gives up 100 levels down. Each type
 * on the way costs it up to three.
 */
const MAX_TYPES_IN_CYCLES = 30;

type Links = Map<string, Set<string>>;

/** Declarations, by id. */
export interface InputTypes {
  /** Those that need a `TInput`: their own text differs between the two directions, or they use one that does. */
  readonly differing: ReadonlySet<string>;
  /** Those of them that lie on cycles too long for TypeScript. One is used as `T | TInput`, which ends its search. */
  readonly tangled: ReadonlySet<string>;
}

export function declarationId(key: TypeKey, role: Role): string {
  return `${role} ${key}`;
}

function link(links: Links, from: string, to: string): void {
  links.set(from, (links.get(from) ?? new Set()).add(to));
}

/** Drops, again and again, each id from which no link leads to another that is left. */
function leadingToCycles(ids: ReadonlySet<string>, links: Links, backLinks: Links): Set<string> {
  const left = new Map(
    [...ids].map((id) => [id, [...(links.get(id) ?? [])].filter((to) => to !== id && ids.has(to)).length]),
  );
  const dropped = new Set([...ids].filter((id) => left.get(id) === 0));
  for (const id of dropped) {
    for (const from of backLinks.get(id) ?? []) {
      const count = (left.get(from) ?? 0) - 1;
      left.set(from, count);
      if (count === 0) dropped.add(from);
    }
  }
  return new Set([...ids].filter((id) => !dropped.has(id)));
}

export function inputTypes(schema: SchemaDescriptor, declarations: readonly Declaration[]): InputTypes {
  const differing = new Set<string>();
  const users: Links = new Map();
  const uses: Links = new Map();
  for (const declaration of declarations) {
    const id = declarationId(declaration.key, declaration.role);
    const declared = (key: TypeKey, role: Role): string => {
      const used = declarationId(key, role);
      link(users, used, id);
      link(uses, id, used);
      return used;
    };
    const held = (key: TypeKey): string[] => [declared(key, 'type')];
    const text = (direction: Direction): string =>
      JSON.stringify(
        bodyOf({ schema, direction, declared, held, library: String, global: String, oneOf: String }, declaration),
      );
    if (text('read') !== text('input')) differing.add(id);
  }
  for (const id of differing) users.get(id)?.forEach((user) => differing.add(user));
  const cyclic = leadingToCycles(leadingToCycles(differing, uses, users), users, uses);
  return { differing, tangled: cyclic.size > MAX_TYPES_IN_CYCLES ? cyclic : new Set() };
}
