import { builtinKind, type ValueKind } from '../../connector/description/builtin-types.js';
import type { SchemaDescriptor, TypeDescriptor, TypeKey } from '../../connector/description/descriptor.js';
import { declaredType, isAnonymous, namespaceOf } from '../../connector/description/names.js';
import { ConnectorError } from '../../connector/errors/connector-error.js';
import { isInfoEngineNamespace } from '../xsd/builtin-names.js';
import { stringLiteral } from './literals.js';
import type { TypeScope } from './type-scope.js';

/** The members of a union. */
export type Alternatives = readonly string[];

export function union(alternatives: Alternatives): string {
  return alternatives.join(' | ');
}

export function arrayType(scope: TypeScope, item: Alternatives): string {
  const text = union(item);
  const element = item.length > 1 || text.startsWith('readonly ') ? `(${text})` : text;
  return `${scope.direction === 'input' ? 'readonly ' : ''}${element}[]`;
}

function kindType(scope: TypeScope, kind: ValueKind): Alternatives {
  const isInput = scope.direction === 'input';
  switch (kind) {
    case 'string':
    case 'boolean':
    case 'number':
      return [kind];
    case 'bigint':
      return isInput ? ['bigint', 'number'] : ['bigint'];
    case 'strings':
      return [arrayType(scope, ['string'])];
    case 'Date':
    case 'Uint8Array':
      return [scope.global(kind)];
    case 'any':
      return [scope.library('AnyValue')];
    case 'anyArray':
      return [arrayType(scope, kindType(scope, 'any'))];
    case 'Map': {
      const any = scope.library('AnyValue');
      return [`${scope.global(isInput ? 'ReadonlyMap' : 'Map')}<${any}, ${any}>`];
    }
    default:
      return [scope.library(kind)];
  }
}

/** The literals of an enumeration, where TypeScript has literals for its values. */
export function enumerationLiterals(schema: SchemaDescriptor, type: TypeDescriptor): string[] | undefined {
  if (type.kind !== 'simple' || !type.enumeration) return undefined;
  const kind = builtinKind(schema, type.base);
  const values = type.enumeration;
  if (kind === 'string') return values.map(stringLiteral);
  if (kind === 'bigint') return [...new Set(values.map((text) => `${BigInt(text)}n`))];
  if (kind === 'boolean') return [...new Set(values.map((text) => String(text === 'true' || text === '1')))];
  const numbers = values.map(Number);
  return kind === 'number' && numbers.every(Number.isFinite) ? [...new Set(numbers.map(String))] : undefined;
}

/** Whether the generated file exports the type. Other anonymous types are written in place. */
export function isExported(schema: SchemaDescriptor, key: TypeKey, type: TypeDescriptor): boolean {
  return !isAnonymous(key) || type.kind === 'complex' || enumerationLiterals(schema, type) !== undefined;
}

/** What a type that is not complex stands for. `open` holds the types on the way here, this one last. */
export function definition(scope: TypeScope, type: TypeDescriptor, inElement: boolean, open: TypeKey[]): Alternatives {
  switch (type.kind) {
    case 'simple':
      return typeExpression(scope, type.base, inElement);
    case 'list':
      return [arrayType(scope, typeExpression(scope, type.item, false))];
    case 'arrayOf': {
      // Any object in a task's array may be nil. The encoded style cannot say so, and all styles give the same types.
      const isOfTask = isInfoEngineNamespace(namespaceOf(scope.schema, open.at(-1) ?? ''));
      return [arrayType(scope, valueType(scope, isOfTask ? { type: type.item.type } : type.item, open))];
    }
    case 'array': {
      let item = valueType(scope, { ...type, type: type.item }, open);
      for (let dimension = 0; dimension < (type.dimensions ?? 1); dimension++) item = [arrayType(scope, item)];
      return item;
    }
    default:
      return ['string'];
  }
}

/** A use of a type. Arrays are spelt out, since `Part[]` says more than `ArrayOfPart`, unless one holds itself. */
export function typeExpression(scope: TypeScope, key: TypeKey, inElement = true, open: TypeKey[] = []): Alternatives {
  const { schema } = scope;
  const kind = builtinKind(schema, key, inElement);
  if (kind) return kindType(scope, kind);
  const type = declaredType(schema, key);
  if (!type) throw new ConnectorError('INVALID_DESCRIPTOR', `The descriptor has no type ${key}.`);
  const isArray = (type.kind === 'array' || type.kind === 'arrayOf') && !open.includes(key);
  const dependsOnPlace =
    type.kind === 'simple' && builtinKind(schema, type.base, inElement) !== builtinKind(schema, type.base);
  if (!isArray && !dependsOnPlace && isExported(schema, key, type)) return scope.held(key);
  return definition(scope, type, inElement, isExported(schema, key, type) ? [...open, key] : open);
}

/** The value of an element or part. */
export function valueType(
  scope: TypeScope,
  { type, nillable }: { readonly type: TypeKey; readonly nillable?: boolean },
  open: TypeKey[] = [],
): Alternatives {
  return [...typeExpression(scope, type, true, open), ...(nillable ? ['null'] : [])];
}
