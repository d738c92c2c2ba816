import { TypedValue } from '../../connector/codec/open/typed-value.js';
import { simpleCodecOf } from '../../connector/codec/simple/simple-codecs.js';
import { builtinKind } from '../../connector/description/builtin-types.js';
import type { SchemaDescriptor, TypeKey } from '../../connector/description/descriptor.js';
import { localName } from '../../connector/description/names.js';
import { messageOf } from '../../connector/errors/connector-error.js';
import { ValueProblem } from '../../connector/errors/value-problem.js';
import { Scope } from '../../connector/xml/scope.js';
import { XmlElement } from '../../connector/xml/xml-element.js';
import { invocation } from './source-text.js';

/** A value to send, and the same for `sourceOf`. They are made together, so that the code shown is the call made. */
export interface Argument {
  readonly value: unknown;
  readonly source: unknown;
}

/** Gives the name by which the code may use an export of the package. */
export type Importer = (name: string) => string;

function xmlArgument(text: string, use: Importer): Argument {
  try {
    return { value: XmlElement.parse(text), source: invocation(`${use('XmlElement')}.parse`, text) };
  } catch (error) {
    throw new ValueProblem(`must be one XML element. ${messageOf(error)}`);
  }
}

/** Reads what was typed as the codec reads that type in a message. Strings are left for the codec to check. */
export function textArgument(schema: SchemaDescriptor, type: TypeKey, text: string, use: Importer): Argument {
  const kind = builtinKind(schema, type, false);
  if (kind === 'XmlElement') return xmlArgument(text, use);
  if (kind === 'string') return { value: text, source: text };
  const codec = kind && simpleCodecOf(schema, type);
  if (!codec) throw new ValueProblem('has a type that cannot be entered as text');
  if (kind === 'Date' && /\.\d{3}0*[1-9]/.test(text)) {
    throw new ValueProblem(
      'has digits past the millisecond, which a Date cannot hold. dao-gen keeps them with dates=string',
    );
  }
  const value = codec.parse(text, Scope.root);
  if (value instanceof Date) return { value, source: invocation('new Date', value.toISOString()) };
  if (typeof value === 'number' && !Number.isFinite(value) && /\d/.test(text)) throw new ValueProblem('is too large');
  if (!(value instanceof Uint8Array)) return { value, source: value };
  const encoding = type === 'xsd:hexBinary' ? 'hex' : 'base64';
  return { value, source: invocation('Buffer.from', Buffer.from(value).toString(encoding), encoding) };
}

/** For `xsd:anyType`, where a value would otherwise choose its own type. */
export function withStatedType(type: TypeKey, argument: Argument, use: Importer): Argument {
  if (['xsd:string', 'xsd:boolean', 'xml:Element'].includes(type)) return argument;
  const source = invocation(`new ${use('TypedValue')}`, localName(type), argument.source);
  return { value: new TypedValue(type, argument.value), source };
}
