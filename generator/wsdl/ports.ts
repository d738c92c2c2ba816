import { ConnectorError } from '../../connector/errors/connector-error.js';
import { suggestName } from '../../connector/text/nearest-name.js';
import { attempt, requiredAttribute, type Warnings } from '../documents/problems.js';
import { attribute, type SourceElement } from '../documents/source-element.js';
import type { Definitions } from './definitions.js';
import { soapChildren, soapVersionOf, wsdlChildren } from './wsdl-syntax.js';

/** A port type with the SOAP binding that its DAO follows. */
export interface BoundPort {
  readonly portType: SourceElement;
  readonly binding: SourceElement;
  readonly soapVersion: '1.1' | '1.2';
  /** Absent where no service uses the binding. */
  readonly port: SourceElement | undefined;
}

/** Every SOAP port, then every SOAP binding, which serves where a WSDL has no service. */
function candidatesOf(
  { documents, components }: Definitions,
  failures: ConnectorError[],
  warnings: Warnings,
): BoundPort[] {
  const ports = documents
    .flatMap((each) => wsdlChildren(each, 'service'))
    .flatMap((each) => wsdlChildren(each, 'port'));
  return [...ports, ...components.all('binding')].flatMap((element) => {
    const found = attempt(() => {
      const port = element.name === 'port' ? element : undefined;
      const binding = port ? components.require('binding', port, requiredAttribute(port, 'binding')) : element;
      const soapVersion = soapVersionOf(binding);
      if (!soapVersion) return [];
      return [
        {
          portType: components.require('portType', binding, requiredAttribute(binding, 'type')),
          binding,
          soapVersion,
          port,
        },
      ];
    });
    if (!(found instanceof ConnectorError)) return found;
    failures.push(found);
    warnings.leftOut(`The ${element.name} ${attribute(element, 'name')}`, found);
    return [];
  });
}

function nameOf({ port, binding }: BoundPort): string {
  return attribute(port ?? binding, 'name') ?? '';
}

/** One for each port type that has a SOAP binding: the port named `wanted`, else the first of SOAP 1.1, else of 1.2. */
export function choosePorts(definitions: Definitions, wanted: string | undefined, warnings: Warnings): BoundPort[] {
  const failures: ConnectorError[] = [];
  const candidates = candidatesOf(definitions, failures, warnings);
  const file = definitions.documents[0]?.file;
  if (candidates.length === 0) {
    throw (
      failures[0] ??
      definitions.components.firstImportFailure ??
      new ConnectorError('INVALID_WSDL', 'The WSDL has no SOAP binding, so there is nothing to call.', {
        file,
        line: 1,
      })
    );
  }
  const named = candidates.find((each) => nameOf(each) === wanted);
  if (wanted !== undefined && !named) {
    const ports = candidates.filter(({ port }) => port);
    const known = (ports.length > 0 ? ports : candidates).map(nameOf);
    throw new ConnectorError('NOT_FOUND', `There is no SOAP port "${wanted}".${suggestName(wanted, known)}`, { file });
  }
  const rank = (each: BoundPort): number =>
    each === named ? 0 : (each.port ? 1 : 3) + (each.soapVersion === '1.1' ? 0 : 1);
  return definitions.components.all('portType').flatMap((portType) => {
    const [best] = candidates.filter((each) => each.portType === portType).sort((a, b) => rank(a) - rank(b));
    if (!best)
      warnings.add(portType, `The port type ${attribute(portType, 'name')} has no SOAP binding, and is skipped.`);
    return best ?? [];
  });
}

/** The query of a port's address, less any key that looks like a credential. */
export function addressQuery({ port }: BoundPort, warnings: Warnings): Record<string, string> {
  const [address] = soapChildren(port, 'address');
  const query = address && /^(?:https?:|\/)[^?#]*\?([^#]*)/i.exec(attribute(address, 'location') ?? '')?.[1];
  if (!query) return {};
  const entries = [...new URLSearchParams(query)].filter(([key]) => {
    if (!/pass|pwd|secret|token|key$|auth|credential|sig(nature)?$|session|^(sap-)?user(name|id)?$|login/i.test(key))
      return true;
    warnings.add(
      address,
      `The address's query key "${key}" may be a credential, and is left out. Add it to ConnectionURL.`,
    );
    return false;
  });
  return Object.fromEntries(entries);
}
