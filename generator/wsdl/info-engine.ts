import { BUILTIN_TYPES } from '../../connector/description/builtin-types.js';
import { maxOccurs, minOccurs } from '../../connector/description/content-model.js';
import type { MessageDescriptor, OperationDescriptor, PartDescriptor } from '../../connector/description/descriptor.js';
import { localName } from '../../connector/description/names.js';
import { IE_DOCUMENT, IE_RPC } from '../../connector/xml/namespaces.js';
import { attribute, type SourceElement } from '../documents/source-element.js';
import type { SchemaContext } from '../xsd/schema-context.js';
import { messageOf } from './part.js';
import { wsdlChildren } from './wsdl-syntax.js';

const POSITION = '{urn:ie-connector:wsdl}position';

/** A document-style task takes its parameters in order too, so its wrapper element is opened. */
function unwrapped(context: SchemaContext, message: MessageDescriptor): MessageDescriptor {
  const [part, second] = message.parts.filter(({ mime }) => !mime);
  if (message.wrapper !== undefined || part?.element === undefined || second) return message;
  const type = context.read(part.type);
  if (type?.kind !== 'complex') return message;
  const { kind, doc, content = [], ...others } = type;
  const children = content.filter((each) => 'element' in each).filter((each) => maxOccurs(each) === 1);
  if (children.length < content.length || Object.keys(others).length > 0) return message;
  const parameters = children.map((child): PartDescriptor => ({
    name: localName(child.element),
    ...(child.element.includes(':') && { element: child.element }),
    type: child.type,
    ...(child.nillable && { nillable: true }),
    ...(minOccurs(child) === 0 && { optional: true }),
    ...(child.doc !== undefined && { doc: child.doc }),
  }));
  return {
    wrapper: part.element,
    ...message,
    parts: message.parts.flatMap((each) => (each === part ? parameters : each)),
  };
}

/** An attachment stands outside the wrapper element, so the task server states its place among the parameters. */
function inTaskOrder(context: SchemaContext, input: MessageDescriptor, declared: SourceElement): MessageDescriptor {
  const sources = wsdlChildren(declared, 'input').flatMap((each) => wsdlChildren(messageOf(context, each), 'part'));
  const positions = new Map(sources.map((part) => [attribute(part, 'name'), attribute(part, POSITION)]));
  const placed = input.parts.filter(({ name, mime }) => mime && positions.get(name) !== undefined);
  const parts = input.parts.filter((part) => !placed.includes(part));
  for (const part of placed) parts.splice(Number(positions.get(part.name)), 0, part);
  return { ...input, parts };
}

function asResult(message: MessageDescriptor): MessageDescriptor {
  const parts = message.parts.map((part): PartDescriptor => {
    // Any object of a task may be nil. Only the document style can say so, and it gives the same methods as the others.
    const { nillable, ...plain } = part;
    if (/^(number|boolean|bigint)$/.test(BUILTIN_TYPES.get(part.type) ?? '')) return part;
    // A task with no `@return` answers with group XML in this string.
    const isCollection = part.name === 'Collection' && part.type === 'xsd:string' && message.parts.length === 1;
    return isCollection ? { ...plain, type: 'ie:CollectionXml' } : plain;
  });
  return { ...message, parts };
}

/** An operation of an Info*Engine class, in the same form for all three styles. */
export function asTask(
  context: SchemaContext,
  operation: OperationDescriptor,
  declared: SourceElement,
): OperationDescriptor {
  const { input, output } = operation;
  return {
    ...operation,
    input: inTaskOrder(context, unwrapped(context, input), declared),
    ...(output && { output: asResult(unwrapped(context, output)) }),
  };
}

/** The task server leaves a broken task out of a class, and says so in the class's documentation. */
export function tasksLeftOut(doc = ''): string[] {
  return [...doc.matchAll(/^Left out: (\S+)\. (.*)$/gm)].map(
    ([, name, reason]) => `The operation ${name} is left out by the server. ${reason}`,
  );
}

/** The class stands in each action (`urn:ie-soap-rpc:class!method`), and in two styles also in the namespace. */
export function classNameOf(operations: readonly OperationDescriptor[], namespace: string): string | undefined {
  const fromActions = operations.map(({ action }) => /^ur[ni]:ie-soap[\w-]*:(.+)!/.exec(action)?.[1]);
  return [...fromActions, namespace.replace(IE_RPC, '').replace(IE_DOCUMENT, '')].find(Boolean);
}
