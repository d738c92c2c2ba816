import { Node, SyntaxKind, type ObjectLiteralExpression } from 'ts-morph';
import { syntaxProject } from './emit-module.js';

/** The entries of the object that a property of a descriptor holds. */
function entriesOf(descriptor: ObjectLiteralExpression | undefined, property: string): [string, Node][] {
  const table = descriptor?.getProperty(property)?.getLastChildIfKind(SyntaxKind.ObjectLiteralExpression);
  const entries = table?.getProperties().filter((entry) => Node.isPropertyAssignment(entry)) ?? [];
  return entries.map((entry) => [entry.getName().replace(/^'(.*)'$/, '$1'), entry]);
}

/** The text of each thing in a generated file, by what a person would call it. */
function piecesOf(text: string): Map<string, string> {
  const pieces = new Map<string, string>();
  const add = (label: string, node: Node): void =>
    void pieces.set(label, (pieces.get(label) ?? '') + node.getText(true));
  const file = syntaxProject().createSourceFile('dao.ts', text);
  for (const dao of file.getClasses()) {
    const service = dao.getStaticProperty('service')?.getLastChildByKind(SyntaxKind.ObjectLiteralExpression);
    if (!service) add(`fault ${dao.getName()}`, dao);
    for (const method of dao.getMethods()) add(`method ${dao.getName()}.${method.getName()}`, method);
    for (const [name, entry] of entriesOf(service, 'operations')) add(`method ${dao.getName()}.${name}`, entry);
    for (const entry of service?.getProperties() ?? []) {
      if (!entry.getText().startsWith('operations')) add(`service ${dao.getName()}`, entry);
    }
  }
  for (const type of [...file.getInterfaces(), ...file.getTypeAliases()]) add(`type ${type.getName()}`, type);
  for (const constant of file.getVariableDeclarations()) {
    const schema = constant.getInitializerIfKind(SyntaxKind.ObjectLiteralExpression);
    if (!schema) add(`enumeration ${constant.getName()}`, constant);
    for (const [name, entry] of entriesOf(schema, 'namespaces')) add(`namespace ${name}`, entry);
    for (const [name, entry] of entriesOf(schema, 'types')) add(`schema type ${name}`, entry);
  }
  return pieces;
}

/** One line for each method, type or fault that differs between two generated files, which are known to differ. */
export function describeChanges(before: string, after: string): string[] {
  const [old, current] = [piecesOf(before), piecesOf(after)];
  const changes = [...new Set([...current.keys(), ...old.keys()])].flatMap((label) => {
    if (old.get(label) === current.get(label)) return [];
    return `${!old.has(label) ? 'added' : current.has(label) ? 'changed' : 'removed'} ${label}`;
  });
  return changes.length > 0 ? changes : ['changed comments, order or layout'];
}
