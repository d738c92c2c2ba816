import {
  StructureKind,
  type ClassDeclarationStructure,
  type MethodDeclarationStructure,
  type StatementStructures,
} from 'ts-morph';
import type { OperationDescriptor, ServiceDescriptor } from '../../connector/description/descriptor.js';
import { callOptionTypes } from './call-options.js';
import { docComment } from './comments.js';
import { faultsOf, type DaoClass, type DaoModule, type FaultClass } from './dao-module.js';
import { asLaidOut } from './layout.js';
import { bracketed, Expression, LINE_WIDTH, stringLiteral, valueLiteral } from './literals.js';
import { signatureOf } from './method-signature.js';
import { servedType } from './served-type.js';
import { union, valueType } from './type-expression.js';

export function faultStatement({ names }: DaoModule, { className, fault }: FaultClass): ClassDeclarationStructure {
  const scope = names.scope('read');
  const detail = fault.detail ? `<${union(valueType(scope, fault.detail))}>` : '';
  return {
    kind: StructureKind.Class,
    isExported: true,
    name: className,
    extends: scope.library('SoapFault') + detail,
    docs: docComment(fault.doc),
    properties: [{ name: 'name', hasOverrideKeyword: true, isReadonly: true, initializer: stringLiteral(fault.name) }],
  };
}

function methodOf(
  module: DaoModule,
  service: ServiceDescriptor,
  [name, operation]: [string, OperationDescriptor],
  optionsType: string,
): MethodDeclarationStructure {
  const { parameters, returnType, returnDoc } = signatureOf(module.names, service, operation);
  const tags = [
    ...parameters.flatMap(({ name, doc }) => (doc === undefined ? [] : [[`@param ${name}`, doc] as const])),
    ...(returnDoc === undefined ? [] : [['@returns', returnDoc] as const]),
    ...(operation.faults ?? []).map((fault) => ['@throws', module.faults.get(fault.name)?.className ?? ''] as const),
  ];
  const values = parameters.map((parameter) => parameter.name).join(', ');
  return {
    kind: StructureKind.Method,
    name,
    docs: docComment(operation.doc, tags),
    parameters: [
      ...parameters.map(({ name, type }) => ({ name, type })),
      { name: 'options', type: optionsType, hasQuestionToken: true },
    ],
    returnType,
    statements: [`return this.$call(${stringLiteral(name)}, [${values}], options);`],
  };
}

/** A DAO class, after the interfaces of its headers and handlers. `schemaName` is the constant that holds the schema. */
export function classStatements(
  module: DaoModule,
  { className, service }: DaoClass,
  schemaName: string,
): StatementStructures[] {
  const scope = module.names.scope('read');
  const options = callOptionTypes(module.names, service, className);
  const { operations, ...head } = service;
  const descriptor = valueLiteral({ ...head, schema: new Expression(schemaName), operations }, 1, LINE_WIDTH);
  const faults = [...new Set(faultsOf(service).map(({ name }) => name))].map((name) => {
    const local = module.faults.get(name)?.className;
    return local === name ? name : `${name}: ${local}`;
  });
  const faultsRoom = LINE_WIDTH - '  static readonly faults = ;'.length;
  const statics = [
    { name: 'service', type: scope.library('ServiceDescriptor'), initializer: descriptor },
    ...(faults.length > 0 ? [{ name: 'faults', initializer: bracketed('{', faults, faultsRoom) }] : []),
  ];
  const served = servedType(module.names, { className, service }, options);
  const servedKey = served && {
    name: `[${scope.library('SERVED')}]`,
    type: served.name,
    hasDeclareKeyword: true,
    isReadonly: true,
  };
  const dao: ClassDeclarationStructure = {
    kind: StructureKind.Class,
    isExported: true,
    name: className,
    extends: scope.library('Dao'),
    docs: docComment(service.doc),
    properties: [
      ...statics.map((property) => ({
        ...property,
        initializer: asLaidOut(property.initializer),
        isStatic: true,
        isReadonly: true,
      })),
      ...(servedKey ? [servedKey] : []),
    ],
    methods: Object.entries(operations).map((entry) =>
      methodOf(module, service, entry, options.typeOf(entry[0], 'caller')),
    ),
  };
  return [...options.statements, ...(served ? [served] : []), dao];
}
