import {
  DESCRIPTOR_FORMAT,
  type OperationDescriptor,
  type SchemaDescriptor,
  type ServiceDescriptor,
  type TypeKey,
} from '../../connector/description/descriptor.js';
import { ConnectorError } from '../../connector/errors/connector-error.js';
import { suggestName } from '../../connector/text/nearest-name.js';
import type { DocumentLoader } from '../documents/document-loader.js';
import { attempt, problem, Warnings } from '../documents/problems.js';
import { attribute, expandedName, type SourceElement } from '../documents/source-element.js';
import { isInfoEngineNamespace } from '../xsd/builtin-names.js';
import { isBuiltinNamespace } from '../xsd/builtin-schemas.js';
import { Prefixes } from '../xsd/prefixes.js';
import { ReachedTypes } from '../xsd/reached-types.js';
import { declaredName } from '../xsd/schema-syntax.js';
import { TypeTable } from '../xsd/type-table.js';
import { loadDefinitions } from './definitions.js';
import { nameFaults, type FaultNames } from './faults.js';
import { asTask, classNameOf, tasksLeftOut } from './info-engine.js';
import { methodNames } from './method-names.js';
import { matchOperations, readOperation } from './operation.js';
import { readPolicy } from './policy.js';
import { addressQuery, choosePorts, type BoundPort } from './ports.js';
import { documentationOf, wsdlChildren } from './wsdl-syntax.js';

export interface ReadOptions extends Pick<SchemaDescriptor, 'dates' | 'binary'> {
  readonly port?: string | undefined;
  /** Names of operations or of their methods. Only these, and the types that they reach, are read. */
  readonly operations?: readonly string[] | undefined;
}

/** A port type with a SOAP binding. */
export interface DescribedService {
  readonly portType: string;
  /** With documentation. The services of one WSDL share their `schema`. */
  readonly service: ServiceDescriptor;
}

export interface Description {
  readonly services: readonly [DescribedService, ...DescribedService[]];
  readonly schema: SchemaDescriptor;
  /** Slips that were accepted, and what was left out and why. */
  readonly warnings: readonly string[];
}

interface Reading {
  readonly table: TypeTable;
  readonly reached: ReachedTypes;
  readonly documents: readonly SourceElement[];
  readonly faultNames: FaultNames;
  readonly wanted: readonly string[] | undefined;
  readonly failures: ConnectorError[];
}

function operationNames(portType: SourceElement): string[] {
  return wsdlChildren(portType, 'operation').map((operation) => attribute(operation, 'name') ?? '');
}

function typesOf({ input, output, faults = [] }: OperationDescriptor): TypeKey[] {
  const parts = [input, output].flatMap((message) => [...(message?.parts ?? []), ...(message?.headers ?? [])]);
  return [...parts, ...faults.flatMap(({ detail }) => detail ?? [])].map(({ type }) => type);
}

function readService(bound: BoundPort, reading: Reading): Omit<ServiceDescriptor, 'schema'> {
  const { table, faultNames, wanted } = reading;
  const { addressing, mtom } = readPolicy(bound, reading.documents, table.warnings);
  const { namespace, local: portType } = declaredName(bound.portType);
  const infoEngine = isInfoEngineNamespace(namespace);
  const names = operationNames(bound.portType);
  const methods = methodNames(names);
  const operations = new Map<string, OperationDescriptor>();
  [...matchOperations(bound.portType, bound.binding)].forEach(([declared, counterpart], index) => {
    const [name = '', method = ''] = [names[index], methods[index]];
    if (wanted && !wanted.includes(name) && !wanted.includes(method)) return;
    const failure = attempt(() => {
      const read = readOperation(table, { declared, bound: counterpart, method, addressing, faultNames });
      const operation = infoEngine ? asTask(table, read, declared) : read;
      reading.reached.add(typesOf(operation));
      operations.set(method, operation);
    });
    if (!failure) return;
    if (wanted) throw failure;
    reading.failures.push(failure);
    table.warnings.leftOut(`The operation ${name}`, failure);
  });
  const query = addressQuery(bound, table.warnings);
  return {
    format: DESCRIPTOR_FORMAT,
    name: (infoEngine && classNameOf([...operations.values()], namespace)) || portType,
    namespace,
    soapVersion: bound.soapVersion,
    ...(infoEngine && { infoEngine }),
    ...(mtom && { mtom }),
    ...(Object.keys(query).length > 0 && { query }),
    operations: Object.fromEntries(operations),
    ...documentationOf(bound.port?.parent),
    ...documentationOf(bound.portType),
  };
}

function requireKnown(wanted: readonly string[], ports: readonly BoundPort[]): void {
  const known = ports
    .map(({ portType }) => operationNames(portType))
    .flatMap((names) => [...names, ...methodNames(names)]);
  const unknown = wanted.find((name) => !known.includes(name));
  if (unknown === undefined) return;
  throw new ConnectorError('NOT_FOUND', `There is no operation "${unknown}".${suggestName(unknown, known)}`);
}

/** Types that no operation names may still arrive as the `xsi:type` of an `anyType`, or go into a header. */
function addNamedTypes({ table, reached }: Reading): void {
  for (const declaration of table.components.all('type')) {
    const { namespace, local } = declaredName(declaration);
    if (isBuiltinNamespace(namespace) || (isInfoEngineNamespace(namespace) && local.startsWith('INFOENGINE_')))
      continue;
    const failure = attempt(() => reached.add([table.keyOf(declaration)]));
    // One broken type takes along all that hold it, which may be hundreds.
    if (failure && !table.warnings.explains(failure))
      table.warnings.leftOut(`The type ${expandedName({ namespace, local })}`, failure);
  }
}

/** Describes the SOAP services of a WSDL. An operation that something broken touches is left out, with a warning. */
export async function readWsdl(
  root: SourceElement,
  loader: DocumentLoader,
  options: ReadOptions,
): Promise<Description> {
  const warnings = new Warnings();
  const definitions = await loadDefinitions(root, loader, warnings);
  const ports = choosePorts(definitions, options.port, warnings);
  if (options.operations) requireKnown(options.operations, ports);
  const table = new TypeTable(definitions.components, new Prefixes(root.prefixes), warnings);
  const reading: Reading = {
    table,
    reached: new ReachedTypes(table),
    documents: definitions.documents,
    faultNames: nameFaults(
      table,
      ports.flatMap(({ portType }) => wsdlChildren(portType, 'operation')),
    ),
    wanted: options.operations,
    failures: [],
  };
  const read = ports.map((bound) => ({
    portType: declaredName(bound.portType).local,
    service: readService(bound, reading),
  }));
  if (!options.operations) addNamedTypes(reading);
  const schema: SchemaDescriptor = {
    namespaces: table.prefixes.table(),
    types: reading.reached.table(),
    ...(options.dates && { dates: options.dates }),
    ...(options.binary && { binary: options.binary }),
  };
  const [first, ...others] = read
    .filter(({ service }) => Object.keys(service.operations).length > 0)
    .map(({ portType, service }) => ({ portType, service: { ...service, schema } }));
  if (!first) throw reading.failures[0] ?? problem(ports[0]?.portType ?? root, 'The WSDL has no operation.');
  const notServed = first.service.infoEngine ? tasksLeftOut(first.service.doc) : [];
  return { services: [first, ...others], schema, warnings: [...warnings.list(), ...notServed] };
}
