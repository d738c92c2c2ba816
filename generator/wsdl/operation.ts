import type { MessageDescriptor, OperationDescriptor } from '../../connector/description/descriptor.js';
import { keyword, problem, requiredAttribute, wireName } from '../documents/problems.js';
import { attribute, type SourceElement } from '../documents/source-element.js';
import type { SchemaContext } from '../xsd/schema-context.js';
import { readFaults, type FaultNames } from './faults.js';
import { readMessage } from './message.js';
import { addressingAction } from './policy.js';
import { documentationOf, soapChildren, wsdlChildren } from './wsdl-syntax.js';

export interface OperationSource {
  /** The `operation` in the port type. */
  readonly declared: SourceElement;
  /** Its counterpart in the binding. */
  readonly bound: SourceElement | undefined;
  readonly method: string;
  readonly addressing: boolean;
  readonly faultNames: FaultNames;
}

function messageNames(operation: SourceElement): string {
  return ['input', 'output']
    .map((name) => wsdlChildren(operation, name).map((each) => attribute(each, 'name')))
    .join(' ');
}

/** Each operation's counterpart in the binding. Overloads are matched by the names of their messages, else in order. */
export function matchOperations(
  portType: SourceElement,
  binding: SourceElement,
): Map<SourceElement, SourceElement | undefined> {
  const unmatched = new Map<string | undefined, SourceElement[]>();
  for (const bound of wsdlChildren(binding, 'operation')) {
    const name = attribute(bound, 'name');
    unmatched.set(name, [...(unmatched.get(name) ?? []), bound]);
  }
  return new Map(
    wsdlChildren(portType, 'operation').map((declared) => {
      const overloads = unmatched.get(attribute(declared, 'name')) ?? [];
      const index = overloads.findIndex((bound) => messageNames(bound) === messageNames(declared));
      return [declared, overloads.splice(Math.max(index, 0), 1)[0]];
    }),
  );
}

function styleOf(bound: SourceElement): string {
  const holders = [...soapChildren(bound, 'operation'), ...soapChildren(bound.parent, 'binding')];
  return holders.map((each) => keyword(each, 'style', ['rpc', 'document'])).find(Boolean) ?? 'document';
}

export function readOperation(context: SchemaContext, source: OperationSource): OperationDescriptor {
  const { declared, bound } = source;
  const name = requiredAttribute(declared, 'name');
  if (!bound) throw problem(declared, `The binding has no operation ${name}.`);
  const [first, second] = declared.children.filter((each) => each.name === 'input' || each.name === 'output');
  if (first?.name === 'output' && second) {
    const slip = `The output of ${name} stands before its input, as if the service made the call.`;
    context.warnings.add(declared, `${slip} It is read as a request and its reply.`);
  }
  const isRpc = styleOf(bound) === 'rpc';
  const [soap] = soapChildren(bound, 'operation');
  const action = (soap && attribute(soap, 'soapAction')) ?? '';
  if (/\p{Cc}/u.test(action)) throw problem(soap ?? bound, 'soapAction holds a control character.');

  const read = (direction: 'input' | 'output', suffix: string): MessageDescriptor | undefined => {
    const [message] = wsdlChildren(declared, direction);
    if (!message) return undefined;
    const wrapper = isRpc ? wireName(declared) + suffix : undefined;
    return {
      ...readMessage(context, { declared: message, bound: wsdlChildren(bound, direction)[0], wrapper }),
      ...(source.addressing && { addressingAction: addressingAction(message, declared, action) }),
    };
  };
  const input = read('input', '') ?? { parts: [] };
  const output = read('output', 'Response');
  const faults = readFaults(context, declared, bound, source.faultNames);
  return {
    ...(name !== source.method && { name }),
    action,
    input,
    ...(output && { output }),
    ...(faults.length > 0 && { faults }),
    ...documentationOf(bound),
    ...documentationOf(declared),
  };
}
