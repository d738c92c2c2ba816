import { toIdentifier } from '../identifiers.js';

/** A method named `then` would make every DAO look like a promise; the others would hide what every object has. */
function harmless(name: string): string {
  return name === 'then' || name in Object.prototype ? `${name}_` : name;
}

/**
 * The DAO's method for each operation. An operation whose name can be kept keeps it; overloads and other clashes get a
 * number.
 */
export function methodNames(operationNames: readonly string[]): string[] {
  const wanted = operationNames.map((name) => harmless(toIdentifier(name)));
  const kept = new Set(wanted.filter((name, index) => name === operationNames[index]));
  const given = new Set<string>();
  return wanted.map((stem, index) => {
    const isFree = (name: string): boolean => !given.has(name) && (!kept.has(name) || name === operationNames[index]);
    let name = stem;
    for (let count = 2; !isFree(name); count++) name = `${stem}${count}`;
    given.add(name);
    return name;
  });
}
