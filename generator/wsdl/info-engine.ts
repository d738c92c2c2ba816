import { maxOccurs, minOccurs } from '../../connector/description/content-model.js';
import type { MessageDescriptor, OperationDescriptor, PartDescriptor } from '../../connector/description/descriptor.js';
import { localName } from '../../connector/description/names.js';
import { IE_DOCUMENT, IE_RPC } from '../../connector/xml/namespaces.js';
import type { SchemaContext } from '../xsd/schema-context.js';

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

/** A task with no `@return` answers with group XML in the string `Collection`. */
function withCollection(message: MessageDescriptor): MessageDescriptor {
  const [part, second] = message.parts;
  const isCollection = part?.name === 'Collection' && part.type === 'xsd:string' && !second;
  return isCollection ? { ...message, parts: [{ ...part, type: 'ie:CollectionXml' }] } : message;
}

/** An operation of an Info*Engine class, in the same form for all three styles. */
export function asTask(context: SchemaContext, operation: OperationDescriptor): OperationDescriptor {
  const { input, output } = operation;
  return {
    ...operation,
    input: unwrapped(context, input),
    ...(output && { output: withCollection(unwrapped(context, output)) }),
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
