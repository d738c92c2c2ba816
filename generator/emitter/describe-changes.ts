import { Node, SyntaxKind, type ObjectLiteralExpression } from 'ts-morph';
import { syntaxProject } from './emit-module.js';

/** Texts by name. */
type Texts = Map<string, string>;

/** A method, type or the like in a generated file. */
interface Piece {
  text: string;
  /** Its properties, enumerated values or facets. */
  readonly parts: Texts;
}

function entriesIn(object: Node | undefined): [string, Node][] {
  const entries = object?.asKind(SyntaxKind.ObjectLiteralExpression)?.getProperties() ?? [];
  return entries
    .filter((entry) => Node.isPropertyAssignment(entry))
    .map((entry) => [entry.getName().replace(/^'(.*)'$/, '$1'), entry]);
}

/** The entries of the object that a property of a descriptor holds. */
function entriesOf(descriptor: ObjectLiteralExpression | undefined, property: string): [string, Node][] {
  return entriesIn(descriptor?.getProperty(property)?.getLastChild());
}

/** Each thing in a generated file, by what a person would call it. */
function piecesOf(text: string): Map<string, Piece> {
  const pieces = new Map<string, Piece>();
  const add = (label: string, node: Node, parts: [string, Node][] = []): void => {
    const piece = pieces.get(label) ?? { text: '', parts: new Map<string, string>() };
    piece.text += node.getText(true);
    for (const [name, part] of parts) piece.parts.set(name, (piece.parts.get(name) ?? '') + part.getText());
    pieces.set(label, piece);
  };
  const file = syntaxProject().createSourceFile('dao.ts', text);
  for (const dao of file.getClasses()) {
    const service = dao.getStaticProperty('service')?.getLastChildByKind(SyntaxKind.ObjectLiteralExpression);
    if (!service) add(`fault ${dao.getName()}`, dao);
    for (const method of dao.getMethods()) add(`method ${dao.getName()}.${method.getName()}`, method);
    for (const [name, entry] of entriesOf(service, 'operations')) {
      add(`method ${dao.getName()}.${name}`, entry, entriesIn(entry.getLastChild()));
    }
    for (const entry of service?.getProperties() ?? []) {
      if (!entry.getText().startsWith('operations')) add(`service ${dao.getName()}`, entry);
    }
  }
  // The interface with methods is that of the handlers, which says nothing that the class does not.
  const interfaces = file.getInterfaces().filter((each) => each.getMethods().length === 0);
  for (const type of [...interfaces, ...file.getTypeAliases()]) {
    const properties = type.getDescendantsOfKind(SyntaxKind.PropertySignature);
    add(
      `type ${type.getName()}`,
      type,
      properties.map((each) => [each.getName(), each]),
    );
  }
  for (const constant of file.getVariableDeclarations()) {
    const schema = constant.getInitializerIfKind(SyntaxKind.ObjectLiteralExpression);
    if (!schema) {
      const values = constant.getFirstDescendantByKind(SyntaxKind.ArrayLiteralExpression)?.getElements() ?? [];
      add(
        `enumeration ${constant.getName()}`,
        constant,
        values.map((each) => [each.getText(), each]),
      );
    }
    for (const [name, entry] of entriesOf(schema, 'namespaces')) add(`namespace ${name}`, entry);
    for (const [name, entry] of entriesOf(schema, 'types')) {
      add(`schema type ${name}`, entry, entriesIn(entry.getLastChild()));
    }
  }
  return pieces;
}

/** Each name whose text differs, with what became of it. */
function differences(old: Texts, current: Texts): [string, string][] {
  return [...new Set([...current.keys(), ...old.keys()])]
    .filter((name) => old.get(name) !== current.get(name))
    .map((name) => [!old.has(name) ? 'added' : current.has(name) ? 'changed' : 'removed', name]);
}

/** One line for each method, type or fault that differs between two generated files, which are known to differ. */
export function describeChanges(before: string, after: string): string[] {
  const [old, current] = [piecesOf(before), piecesOf(after)];
  const textsOf = (pieces: Map<string, Piece>): Texts => new Map([...pieces].map(([label, { text }]) => [label, text]));
  const changes = differences(textsOf(old), textsOf(current)).map(([verb, label]) => {
    const [from, to] = [old.get(label), current.get(label)];
    const details = from && to ? differences(from.parts, to.parts).map((each) => each.join(' ')) : [];
    return `${verb} ${label}${details.length > 0 ? ` (${details.join(', ')})` : ''}`;
  });
  return changes.length > 0 ? changes : ['changed comments, order or layout'];
}
