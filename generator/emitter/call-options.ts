import type { InterfaceDeclarationStructure } from 'ts-morph';
import type { OperationDescriptor, PartDescriptor, ServiceDescriptor } from '../../connector/description/descriptor.js';
import { capitalise } from '../identifiers.js';
import type { ModuleNames } from './module-names.js';
import { member, memberText, type Member } from './object-type.js';
import { valueType } from './type-expression.js';
import type { Direction } from './type-scope.js';
import { interfaceOf } from './type-statements.js';

export interface CallOptionTypes {
  /** One interface for each distinct set of declared headers. */
  readonly statements: readonly InterfaceDeclarationStructure[];
  typeOf(method: string): string;
}

function headersOf(operation: OperationDescriptor, direction: Direction): readonly PartDescriptor[] {
  return (direction === 'input' ? operation.input : operation.output)?.headers ?? [];
}

/** The call options of a service's methods. Headers are named for their method, or for the class if several share them. */
export function callOptionTypes(names: ModuleNames, service: ServiceDescriptor, className: string): CallOptionTypes {
  const statements: InterfaceDeclarationStructure[] = [];
  const declare = (direction: Direction, suffix: string): Map<string, string> => {
    const scope = names.scope(direction);
    const sets = new Map<string, { members: Member[]; methods: string[] }>();
    for (const [method, operation] of Object.entries(service.operations)) {
      const members = headersOf(operation, direction).map((part) =>
        member(scope, part.name, valueType(scope, part), true, part.doc),
      );
      if (members.length === 0) continue;
      const text = members.map(memberText).join();
      const set = sets.get(text) ?? { members, methods: [] };
      set.methods.push(method);
      sets.set(text, set);
    }
    const typeNames = new Map<string, string>();
    for (const { members, methods } of sets.values()) {
      const owner = methods.length === 1 ? methods.join() : className.replace(/DAO$/, '');
      const name = names.claim(capitalise(owner) + suffix);
      statements.push(interfaceOf(name, members));
      methods.forEach((method) => typeNames.set(method, name));
    }
    return typeNames;
  };
  const requestHeaders = declare('input', 'RequestHeaders');
  const replyHeaders = declare('read', 'ReplyHeaders');

  const scope = names.scope('read');
  const typeOf = (method: string): string => {
    const [request, reply] = [requestHeaders.get(method), replyHeaders.get(method)];
    if (reply !== undefined) {
      return `${scope.library('CallOptions')}<${request ?? scope.library('NoHeaders')}, ${reply}>`;
    }
    if (request !== undefined) return `${scope.library('CallOptions')}<${request}>`;
    return scope.library(service.infoEngine ? 'InfoEngineCallOptions' : 'CallOptions');
  };
  return { statements, typeOf };
}
