import type { ConnectorError } from '../../connector/errors/connector-error.js';

/** Characters that the entities of one document may expand to, in all. */
const MAX_EXPANSION = 10_000_000;
const MAX_NESTING = 40;

const DECLARATION = /<!--[^]*?-->|<!ENTITY\s+([^\s%]+)\s+(?:"([^"]*)"|'([^']*)'|SYSTEM|PUBLIC)/g;

/**
 * Adds the general entities of a DTD's internal subset to a parser's table. An external entity is never loaded: it is
 * an error where it is used.
 */
export function declareEntities(
  doctype: string,
  table: Record<string, string>,
  problem: (message: string) => ConnectorError,
): void {
  const declared = new Map<string, string | undefined>();
  for (const [, name, doubleQuoted, singleQuoted] of doctype.matchAll(DECLARATION)) {
    if (name !== undefined && !declared.has(name) && !(name in table)) declared.set(name, doubleQuoted ?? singleQuoted);
  }
  let expanded = 0;

  const character = (reference: string): string => {
    const code = Number(reference.replace('#', '0'));
    if (!(code > 0 && code <= 0x10ffff)) throw problem(`&${reference}; is not a character.`);
    return String.fromCodePoint(code);
  };
  const expand = (name: string, depth: number): string => {
    if (name.startsWith('#')) return character(name);
    if (!declared.has(name)) {
      const predefined = table[name];
      if (predefined === undefined) throw problem(`The entity &${name}; is not declared.`);
      return predefined;
    }
    const value = declared.get(name);
    if (value === undefined) throw problem(`The entity &${name}; is external, and external entities are never loaded.`);
    if (value.includes('<')) throw problem(`The entity &${name}; holds markup, which is not supported.`);
    expanded += value.length;
    if (expanded > MAX_EXPANSION || depth > MAX_NESTING) throw problem(`The entity &${name}; expands without bound.`);
    return value.replace(/&([^\s&;]+);/g, (_, inner: string) => expand(inner, depth + 1));
  };
  for (const name of declared.keys()) Object.defineProperty(table, name, { get: () => expand(name, 0) });
}
