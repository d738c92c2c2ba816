import type { ServiceDescriptor } from '../../connector/description/descriptor.js';
import { localName, namespaceOf } from '../../connector/description/names.js';
import { SoapFault } from '../../connector/errors/soap-fault.js';
import { suggestName } from '../../connector/text/nearest-name.js';
import type { Route, Router, ServerCall } from './contract.js';

interface Candidate {
  readonly route: Route;
  readonly action: string;
  readonly namespace: string;
}

/** Routes by the Body's first element. Its namespace, and then the action, tell operations of one name apart. */
export function serviceRouter(
  service: ServiceDescriptor,
  invoke: (method: string, call: ServerCall) => unknown,
): Router {
  const byElement = new Map<string, Candidate[]>();
  for (const [method, { action, input }] of Object.entries(service.operations)) {
    const first = input.parts.find(({ mime }) => !mime);
    const element = input.wrapper ?? first?.element ?? first?.name ?? '';
    const route = { service, method, invoke: (call: ServerCall) => invoke(method, call) };
    const candidate = { route, action, namespace: namespaceOf(service.schema, element) };
    byElement.set(localName(element), [...(byElement.get(localName(element)) ?? []), candidate]);
  }
  return (request, element) => {
    const named = byElement.get(element?.name ?? '') ?? [];
    const qualified = named.filter(({ namespace }) => namespace === element?.namespace);
    const candidates = qualified.length > 0 ? qualified : named;
    const meant = candidates.filter(({ action }) => action === request.action);
    const [first, ...others] = meant.length > 0 ? meant : candidates;
    if (first && others.length === 0) return first.route;
    const what = element ? `the element ${element.name}` : 'an empty Body';
    const problem = first
      ? `has ${others.length + 1} operations for ${what}, and the SOAPAction does not tell which is meant.`
      : `has no operation for ${what}.${element ? suggestName(element.name, byElement.keys()) : ''}`;
    throw new SoapFault(`${service.name} ${problem}`, { faultCode: 'Client' });
  };
}
