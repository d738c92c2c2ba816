import type { OperationDescriptor, PartDescriptor, ServiceDescriptor } from '../../connector/description/descriptor.js';
import { parametersOf, resultOf, takesNull } from '../../connector/description/signature.js';
import { Identifiers, toIdentifier } from '../identifiers.js';
import type { ModuleNames } from './module-names.js';
import { member, objectText } from './object-type.js';
import { arrayType, union, valueType, type Alternatives } from './type-expression.js';
import { directionOf, type Side, type TypeScope } from './type-scope.js';

export interface Parameter {
  readonly name: string;
  readonly type: string;
  readonly doc: string | undefined;
}

/** A method without its call options. */
export interface Signature {
  readonly parameters: readonly Parameter[];
  readonly returnType: string;
  readonly returnDoc: string | undefined;
}

function partType(scope: TypeScope, part: PartDescriptor, nillable = part.nillable ?? false): Alternatives {
  return [...valueType(scope, { type: part.type, nillable }), ...(part.optional ? ['undefined'] : [])];
}

function resultType(
  scope: TypeScope,
  operation: OperationDescriptor,
): { type: Alternatives; doc?: string | undefined } {
  const result = resultOf(scope.schema, operation);
  switch (result.kind) {
    case 'none':
      return { type: ['void'] };
    case 'part':
      return { type: partType(scope, result.part), doc: result.part.doc };
    case 'child': {
      const { particle, array } = result.property;
      const value = valueType(scope, particle);
      const absent = result.optional ? ['undefined'] : [];
      return { type: [...(array ? [arrayType(scope, value)] : value), ...absent], doc: particle.doc };
    }
    case 'parts': {
      const members = result.parts.map((part) =>
        member(scope, part.name, valueType(scope, part), part.optional ?? false),
      );
      return { type: [objectText({ members, choices: [] })] };
    }
  }
}

export function signatureOf(
  names: ModuleNames,
  service: ServiceDescriptor,
  operation: OperationDescriptor,
  side: Side = 'caller',
): Signature {
  const [request, reply] = [names.scope(directionOf(side, 'input')), names.scope(directionOf(side, 'output'))];
  const parts = parametersOf(service.schema, operation);
  const isWholeRequest = operation.input.wrapper === undefined && parts.length === 1;
  const identifiers = new Identifiers(['options']);
  const parameters = parts.map((part) => ({
    name: identifiers.claim(isWholeRequest && part.element !== undefined ? 'request' : toIdentifier(part.name)),
    type: union(partType(request, part, takesNull(service, operation.input, part))),
    doc: part.doc,
  }));
  const result = resultType(reply, operation);
  return { parameters, returnType: `${reply.global('Promise')}<${union(result.type)}>`, returnDoc: result.doc };
}

/** What follows a method's name. */
export function signatureText({ parameters, returnType }: Signature): string {
  return `(${parameters.map(({ name, type }) => `${name}: ${type}`).join(', ')}): ${returnType}`;
}
