import type { DaoModule } from './dao-module.js';
import { signatureOf } from './method-signature.js';

/** Each class, then one line for each of its methods, without the call options that all take last. */
export function listMethods({ classes, names }: DaoModule): string[] {
  return classes.flatMap(({ className, service }) => [
    className,
    ...Object.entries(service.operations).map(([method, operation]) => {
      const { parameters, returnType } = signatureOf(names, service, operation);
      return `  ${method}(${parameters.map(({ name, type }) => `${name}: ${type}`).join(', ')}): ${returnType}`;
    }),
  ]);
}
