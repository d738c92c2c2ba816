import { localName, namespaceOf } from '../../connector/description/names.js';
import type { OperationCodec } from '../../connector/envelope/operation-codec.js';
import { quoted, refusal } from '../../connector/security/refusal.js';
import { expandedName } from '../../connector/xml/scope.js';
import type { Tag } from '../../connector/xml/tag.js';

function isActionOf({ descriptor, target, service }: OperationCodec, action: string): boolean {
  if (action === descriptor.action || action === descriptor.input.addressingAction) return true;
  // Info*Engine's styles differ in what comes before the class.
  return service.infoEngine === true && action.endsWith(`:${target.className}!${target.functionName}`);
}

function requestElement({ descriptor: { input }, service }: OperationCodec): string {
  const first = input.parts.find(({ mime }) => !mime);
  const element = input.wrapper ?? first?.element ?? first?.name;
  return element === undefined ? '' : expandedName(namespaceOf(service.schema, element), localName(element));
}

/**
 * SOAPAction, `CLASS` and `METHOD` travel outside the signature, and could hand a signed Body to another operation.
 * So the operation must be that of the signed action or, where none was signed, that of the Body's element.
 */
export function checkSignedRoute(
  action: string | undefined,
  operation: OperationCodec,
  element: Tag | undefined,
): void {
  const signed = action ?? (element ? expandedName(element.namespace, element.name) : '');
  if (action === undefined ? signed === requestElement(operation) : isActionOf(operation, action)) return;
  const { className, functionName } = operation.target;
  throw refusal(`The request was signed for ${quoted(signed)}, but is addressed to ${className}!${functionName}.`);
}
