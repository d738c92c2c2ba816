import type { FaultDescriptor, SchemaDescriptor, ServiceDescriptor } from '../../connector/description/descriptor.js';
import { Identifiers, toIdentifier } from '../identifiers.js';
import type { Description } from '../wsdl/read-wsdl.js';
import { ModuleNames } from './module-names.js';

export interface DaoClass {
  readonly className: string;
  readonly service: ServiceDescriptor;
}

export interface FaultClass {
  readonly className: string;
  readonly fault: FaultDescriptor;
}

/** What one generated file holds, with its names settled. */
export interface DaoModule {
  readonly schema: SchemaDescriptor;
  readonly classes: readonly DaoClass[];
  /** By the fault's name. */
  readonly faults: ReadonlyMap<string, FaultClass>;
  readonly names: ModuleNames;
}

export function defaultClassName(name: string): string {
  return toIdentifier(`${name}DAO`);
}

export function faultsOf(service: ServiceDescriptor): FaultDescriptor[] {
  return Object.values(service.operations).flatMap(({ faults = [] }) => faults);
}

/** `firstClass` names the class of the first service. */
export function planModule({ schema, services }: Description, firstClass: string): DaoModule {
  const identifiers = new Identifiers();
  const classes = services.map(({ portType, service }, index) => ({
    className: identifiers.claim(index === 0 ? firstClass : defaultClassName(portType)),
    service,
  }));
  const faults = new Map<string, FaultClass>();
  for (const fault of classes.flatMap(({ service }) => faultsOf(service))) {
    if (!faults.has(fault.name)) faults.set(fault.name, { className: identifiers.claim(fault.name), fault });
  }
  return { schema, classes, faults, names: new ModuleNames(schema, identifiers, new Set(faults.keys())) };
}
