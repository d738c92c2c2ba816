import type { InterfaceDeclarationStructure } from 'ts-morph';
import type { ServiceDescriptor } from '../../connector/description/descriptor.js';
import { capitalise } from '../identifiers.js';
import type { ModuleNames } from './module-names.js';
import { member, memberText, type Member } from './object-type.js';
import { valueType } from './type-expression.js';
import { directionOf, type Side } from './type-scope.js';
import { interfaceOf } from './type-statements.js';

export interface CallOptionTypes {
  /** One interface for each distinct set of declared headers. */
  readonly statements: readonly InterfaceDeclarationStructure[];
  typeOf(method: string, side: Side): string;
}

/** The call options of a service's methods. Headers are named for their method, or for the class if several share them. */
export function callOptionTypes(names: ModuleNames, service: ServiceDescriptor, className: string): CallOptionTypes {
  const statements: InterfaceDeclarationStructure[] = [];
  /** By message and members, so that a handler shares the caller's interface where the two agree. */
  const declared = new Map<string, string>();
  const declare = (side: Side, message: 'input' | 'output', suffix: string): Map<string, string> => {
    const scope = names.scope(directionOf(side, message));
    const sets = new Map<string, { members: Member[]; methods: string[] }>();
    for (const [method, operation] of Object.entries(service.operations)) {
      const members = (operation[message]?.headers ?? []).map((part) =>
        member(scope, part.name, valueType(scope, part), true, part.doc),
      );
      if (members.length === 0) continue;
      const text = `${message} ${members.map(memberText).join()}`;
      const set = sets.get(text) ?? { members, methods: [] };
      set.methods.push(method);
      sets.set(text, set);
    }
    const typeNames = new Map<string, string>();
    for (const [text, { members, methods }] of sets) {
      const owner = methods.length === 1 ? methods.join() : className.replace(/DAO$/, '');
      const name = declared.get(text) ?? names.claim(capitalise(owner) + suffix);
      if (!declared.has(text)) statements.push(interfaceOf(name, members));
      declared.set(text, name);
      methods.forEach((method) => typeNames.set(method, name));
    }
    return typeNames;
  };
  const headers = {
    caller: [declare('caller', 'input', 'RequestHeaders'), declare('caller', 'output', 'ReplyHeaders')],
    handler: [declare('handler', 'input', 'ServedRequestHeaders'), declare('handler', 'output', 'ServedReplyHeaders')],
  };

  const scope = names.scope('read');
  const typeOf = (method: string, side: Side): string => {
    const [request, reply] = headers[side].map((typeNames) => typeNames.get(method));
    if (reply !== undefined) {
      return `${scope.library('CallOptions')}<${request ?? scope.library('NoHeaders')}, ${reply}>`;
    }
    if (request !== undefined) return `${scope.library('CallOptions')}<${request}>`;
    return scope.library(service.infoEngine ? 'InfoEngineCallOptions' : 'CallOptions');
  };
  return { statements, typeOf };
}
