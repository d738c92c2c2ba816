import type { Warnings } from '../documents/problems.js';
import { attribute, type SourceElement } from '../documents/source-element.js';
import { targetNamespaceOf } from '../xsd/schema-syntax.js';
import type { BoundPort } from './ports.js';
import { WSDL } from './wsdl-syntax.js';

/** Both ask for the headers of WS-Addressing 1.0. */
const ADDRESSING_NAMESPACES = [
  'http://www.w3.org/2007/05/addressing/metadata',
  'http://www.w3.org/2006/05/addressing/wsdl',
  'http://www.w3.org/2006/02/addressing/wsdl',
];

export interface PortPolicy {
  readonly addressing: boolean;
  readonly mtom: boolean;
}

function qualified(element: SourceElement, ...locals: string[]): string[] {
  return [...element.attributes].flatMap(([name, value]) =>
    locals.includes(name.replace(/^\{.*\}/, '')) ? [value] : [],
  );
}

/** The extension elements of a subject, with the contents of every policy that they hold or refer to. */
function assertionsOf(subjects: readonly SourceElement[], documents: readonly SourceElement[]): Set<SourceElement> {
  const policies = documents.flatMap(({ children }) => children.filter(({ name }) => name === 'Policy'));
  const found = new Set(subjects);
  for (const element of found) {
    const uris = element.name === 'PolicyReference' ? qualified(element, 'URI') : qualified(element, 'PolicyURIs');
    const ids = uris.flatMap((text) => text.split(/\s+/)).map((uri) => uri.slice(uri.indexOf('#') + 1));
    const referred = policies.filter((policy) => qualified(policy, 'Id', 'id', 'Name').some((id) => ids.includes(id)));
    const extensions = element.children.filter(({ namespace }) => namespace !== WSDL);
    for (const each of [...referred, ...extensions]) found.add(each);
  }
  return found;
}

/** What the port, its binding and its port type ask for, directly or through WS-Policy. */
export function readPolicy(bound: BoundPort, documents: readonly SourceElement[], warnings: Warnings): PortPolicy {
  const subjects = [bound.port, bound.binding, bound.portType].filter((each) => each !== undefined);
  const assertions = [...assertionsOf(subjects, documents)];
  const addressing = assertions.filter(({ name }) => name === 'UsingAddressing' || name === 'Addressing');
  const supported = addressing.some(({ namespace }) => ADDRESSING_NAMESPACES.includes(namespace));
  if (addressing[0] && !supported) {
    warnings.add(addressing[0], 'Only WS-Addressing 1.0 is written. Send the headers of this older version as XML.');
  }
  return {
    addressing: supported,
    mtom: assertions.some(({ name }) => name === 'OptimizedMimeSerialization' || name === 'MTOM'),
  };
}

/** The action of an `input` or `output` of a port type's operation (WS-Addressing Metadata, 4.4). */
export function addressingAction(message: SourceElement, operation: SourceElement, soapAction: string): string {
  const stated = ADDRESSING_NAMESPACES.map((namespace) => attribute(message, `{${namespace}}Action`)).find(Boolean);
  if (stated) return stated;
  if (message.name === 'input' && soapAction !== '') return soapAction;
  const isOneWay = !operation.children.some(({ name }) => name === 'output');
  const suffix = message.name === 'output' ? 'Response' : isOneWay ? '' : 'Request';
  const name = attribute(message, 'name') ?? `${attribute(operation, 'name')}${suffix}`;
  const namespace = targetNamespaceOf(operation);
  const portType = attribute(operation.parent ?? operation, 'name');
  return /^urn:/i.test(namespace)
    ? `${namespace}:${portType}:${name}`
    : `${namespace.replace(/\/$/, '')}/${portType}/${name}`;
}
