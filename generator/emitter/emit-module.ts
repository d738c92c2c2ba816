import {
  IndentationText,
  NewLineKind,
  Project,
  QuoteKind,
  StructureKind,
  type ImportDeclarationStructure,
  type StatementStructures,
  type WriterFunction,
} from 'ts-morph';
import { classStatements, faultStatement } from './class-statements.js';
import type { DaoModule } from './dao-module.js';
import { finishLayout } from './layout.js';
import { bracketed, LINE_WIDTH, valueLiteral } from './literals.js';
import { constant, oneOfStatement, typeStatements } from './type-statements.js';

const VALUE_IMPORTS = ['Dao', 'SoapFault'];

const blankLine: WriterFunction = (writer) => {
  if (writer.getLength() > 0) writer.blankLineIfLastNot();
};

/** A project that only prints and parses: it reads no file and checks no type. */
export function syntaxProject(): Project {
  return new Project({
    useInMemoryFileSystem: true,
    skipLoadingLibFiles: true,
    manipulationSettings: {
      indentationText: IndentationText.TwoSpaces,
      quoteKind: QuoteKind.Single,
      newLineKind: NewLineKind.LineFeed,
    },
  });
}

function importStatement(imports: ReadonlyMap<string, string>): ImportDeclarationStructure {
  const specifiers = [...imports]
    .map(
      ([name, local]) => `${VALUE_IMPORTS.includes(name) ? '' : 'type '}${name}${local === name ? '' : ` as ${local}`}`,
    )
    .sort();
  const list = bracketed('{', specifiers, LINE_WIDTH - "import  from 'ie-connector';".length);
  // ts-morph writes the braces, and indents what is between them.
  const namedImports: WriterFunction = (writer) => void writer.write(list.replace(/^\{ ?| ?\}$|^ +/gm, ''));
  return { kind: StructureKind.ImportDeclaration, moduleSpecifier: 'ie-connector', namedImports };
}

/** The text of a generated file, below its header. It is printed from structures in one pass. */
export function emitModule(module: DaoModule): string {
  const { names } = module;
  const scope = names.scope('read');
  const types = typeStatements(names);
  const faults = [...module.faults.values()].map((fault) => faultStatement(module, fault));
  const schemaName = names.claim('schema');
  const schema = constant(schemaName, valueLiteral(module.schema, 0, LINE_WIDTH), scope.library('SchemaDescriptor'));
  const classes = module.classes.flatMap((dao) => classStatements(module, dao, schemaName));
  const helpers = names.oneOf === undefined ? [] : [oneOfStatement(names.oneOf, scope)];
  const statements: StatementStructures[] = [
    importStatement(names.imports),
    ...helpers,
    ...types,
    ...faults,
    schema,
    ...classes,
  ];
  const file = syntaxProject().createSourceFile('dao.ts', {
    statements: statements.map((statement) => ({ ...statement, leadingTrivia: blankLine })),
  });
  return finishLayout(file.getFullText());
}
