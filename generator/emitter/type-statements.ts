import {
  StructureKind,
  VariableDeclarationKind,
  type InterfaceDeclarationStructure,
  type StatementStructures,
  type TypeAliasDeclarationStructure,
  type VariableStatementStructure,
} from 'ts-morph';
import { declaredType } from '../../connector/description/names.js';
import { isBareValue } from '../../connector/description/signature.js';
import { docComment } from './comments.js';
import { asLaidOut } from './layout.js';
import { bracketed, indented, LINE_WIDTH } from './literals.js';
import type { ModuleNames } from './module-names.js';
import { memberText, type Member, type ObjectType } from './object-type.js';
import { bodyOf, hasFields, hasSubtypes, type Declaration } from './type-body.js';
import { enumerationLiterals, union } from './type-expression.js';
import type { TypeScope } from './type-scope.js';

function alias(name: string, type: string, docs: string[]): TypeAliasDeclarationStructure {
  return { kind: StructureKind.TypeAlias, isExported: true, name, type: asLaidOut(type), docs };
}

export function constant(name: string, initializer: string, type?: string): VariableStatementStructure {
  const declarations = [{ name, initializer: asLaidOut(initializer), ...(type !== undefined && { type }) }];
  return { kind: StructureKind.VariableStatement, declarationKind: VariableDeclarationKind.Const, declarations };
}

export function interfaceOf(name: string, members: readonly Member[]): InterfaceDeclarationStructure {
  const properties = members.map(({ name, type, optional, doc }) => ({
    name,
    type: asLaidOut(type),
    hasQuestionToken: optional,
    docs: docComment(doc),
  }));
  return { kind: StructureKind.Interface, isExported: true, name, properties };
}

/** Leaves to the base what the base declares, unless deriving has changed the form of any of it. */
function withoutInherited(scope: TypeScope, { type }: Declaration, object: ObjectType): ObjectType & { base?: string } {
  const { schema } = scope;
  const baseKey = type.kind === 'complex' ? type.extends : undefined;
  const baseType = baseKey === undefined ? undefined : declaredType(schema, baseKey);
  if (baseKey === undefined || !baseType || isBareValue(schema, baseKey) || !hasFields(schema, baseKey)) return object;
  const role = hasSubtypes(schema, baseKey) ? 'fields' : 'type';
  const inherited = bodyOf(scope, { key: baseKey, role, type: baseType }) as ObjectType;
  const texts = new Set([...inherited.members.map(memberText), ...inherited.choices]);
  const members = object.members.filter((each) => !texts.has(memberText(each)));
  const choices = object.choices.filter((each) => !texts.has(each));
  const dropped = object.members.length - members.length + object.choices.length - choices.length;
  return dropped === texts.size ? { base: scope.declared(baseKey, role), members, choices } : object;
}

function documentedLiteral(members: readonly Member[]): string {
  const lines = members.flatMap((each) => [
    ...docComment(each.doc).map((doc) =>
      doc.includes('\n') ? `/**${doc.replaceAll('\n', '\n * ')}\n */` : `/** ${doc} */`,
    ),
    `${memberText(each)};`,
  ]);
  return `{\n${indented(lines.join('\n'))}\n}`;
}

function declare(scope: TypeScope, declaration: Declaration): StatementStructures {
  const name = scope.declared(declaration.key, declaration.role);
  const docs = docComment(declaration.role === 'type' ? declaration.type.doc : undefined);
  const body = bodyOf(scope, declaration);
  if ('alternatives' in body) {
    const line = union(body.alternatives);
    if (body.alternatives.length === 1) return alias(name, line.replace(/^\((\{.*)\)$/, '$1'), docs);
    const lines = body.alternatives.map((each) => `\n  | ${each}`);
    return alias(name, `export type ${name} = ${line};`.length <= LINE_WIDTH ? line : lines.join(''), docs);
  }
  const { base, members, choices } = withoutInherited(scope, declaration, body);
  const bases = base === undefined ? [] : [base];
  if (members.length > 0 && body.choices.length === 0) return { ...interfaceOf(name, members), docs, extends: bases };
  const terms = [...bases, ...(members.length > 0 ? [documentedLiteral(members)] : []), ...choices];
  return alias(name, terms.join(' & ') || `${scope.global('Record')}<string, never>`, docs);
}

/** Each schema type: its enumerated values, `T`, and `TInput` where that differs. */
export function typeStatements(names: ModuleNames): StatementStructures[] {
  const [read, input] = [names.scope('read'), names.scope('input')];
  return names.declarations.flatMap((declaration) => {
    const statements = [
      declare(read, declaration),
      ...(names.hasInput(declaration) ? [declare(input, declaration)] : []),
    ];
    const literals = enumerationLiterals(read.schema, declaration.type);
    if (!literals) return statements;
    const name = read.declared(declaration.key, 'values');
    const list = bracketed('[', literals, LINE_WIDTH - `export const ${name} =  as const;`.length);
    return [{ ...constant(name, `${list} as const`), isExported: true }, ...statements];
  });
}

/** A union in which each branch forbids the properties of the others. */
export function oneOfStatement(name: string, scope: TypeScope): TypeAliasDeclarationStructure {
  const others = `${scope.global('Exclude')}<Key, keyof Branch | keyof typeof ${scope.global('Object')}.prototype>`;
  return {
    kind: StructureKind.TypeAlias,
    name,
    docs: ['A choice: the properties of one branch, and none of the others.'],
    typeParameters: [
      'Branch',
      `Key extends ${scope.global('PropertyKey')} = Branch extends unknown ? keyof Branch : never`,
    ],
    type: `Branch extends unknown\n? Branch & { [Other in ${others}]?: never }\n: never`,
  };
}
