import type { FaultDescriptor } from '../../connector/description/descriptor.js';
import { ConnectorError } from '../../connector/errors/connector-error.js';
import { attempt } from '../documents/problems.js';
import { attribute, type SourceElement } from '../documents/source-element.js';
import { Identifiers, toIdentifier } from '../identifiers.js';
import type { SchemaContext } from '../xsd/schema-context.js';
import { messageOf, readDetachedPart } from './part.js';
import { documentationOf, soapChildren, wsdlChildren } from './wsdl-syntax.js';

/** The class name of each `fault` element. */
export type FaultNames = ReadonlyMap<SourceElement, string>;

/** Values that a module's own class may not hide, or had better not. */
const GLOBAL_VALUES = /^(Object|Promise|Symbol|Error|Array|Date|Map|Dao|SoapFault|require|exports|module|__proto__)$/;

/**
 * A fault's class has the fault's name. Where one name serves for several messages, as Axis's `fault` does, it has the
 * message's name.
 */
export function nameFaults(context: SchemaContext, operations: readonly SourceElement[]): FaultNames {
  const faults = operations
    .flatMap((operation) => wsdlChildren(operation, 'fault'))
    .flatMap((fault) => {
      const message = attempt(() => messageOf(context, fault));
      return message instanceof ConnectorError ? [] : [{ fault, message, name: attribute(fault, 'name') ?? '' }];
    });
  const messagesByName = new Map<string, Set<SourceElement>>();
  for (const { name, message } of faults)
    messagesByName.set(name, (messagesByName.get(name) ?? new Set()).add(message));

  const identifiers = new Identifiers();
  const claimed = new Map<SourceElement, Map<string, string>>();
  return new Map(
    faults.map(({ fault, message, name }) => {
      const isTelling = name !== '' && messagesByName.get(name)?.size === 1;
      const wanted = toIdentifier(isTelling ? name : (attribute(message, 'name') ?? ''));
      const ofMessage = claimed.get(message) ?? new Map<string, string>();
      const className =
        ofMessage.get(wanted) ?? identifiers.claim(GLOBAL_VALUES.test(wanted) ? `${wanted}Fault` : wanted);
      claimed.set(message, ofMessage.set(wanted, className));
      return [fault, className];
    }),
  );
}

export function readFaults(
  context: SchemaContext,
  operation: SourceElement,
  bound: SourceElement,
  names: FaultNames,
): FaultDescriptor[] {
  const faults = wsdlChildren(operation, 'fault').map((fault): FaultDescriptor => {
    const [part, second] = wsdlChildren(messageOf(context, fault), 'part');
    if (second) context.warnings.add(second, "A fault's message may have only one part. The first is its detail.");
    const counterpart = wsdlChildren(bound, 'fault').find(
      (each) => attribute(each, 'name') === attribute(fault, 'name'),
    );
    const [use] = soapChildren(counterpart, 'fault');
    return {
      name: names.get(fault) ?? '',
      ...(part && { detail: readDetachedPart(context, part, use) }),
      ...documentationOf(fault),
    };
  });
  return [...new Map(faults.map((fault) => [fault.name, fault])).values()];
}
