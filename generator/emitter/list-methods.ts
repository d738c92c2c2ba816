import type { DaoModule } from './dao-module.js';
import { signatureOf, signatureText } from './method-signature.js';

/** Each class, then one line for each of its methods, without the call options that all take last. */
export function listMethods({ classes, names }: DaoModule): string[] {
  return classes.flatMap(({ className, service }) => [
    className,
    ...Object.entries(service.operations).map(
      ([method, operation]) => `  ${method}${signatureText(signatureOf(names, service, operation))}`,
    ),
  ]);
}
