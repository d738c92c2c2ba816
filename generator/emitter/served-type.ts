import { StructureKind, type InterfaceDeclarationStructure } from 'ts-morph';
import type { CallOptionTypes } from './call-options.js';
import type { DaoClass } from './dao-module.js';
import { signatureOf, signatureText } from './method-signature.js';
import type { ModuleNames } from './module-names.js';

/** The methods whose types differ for a handler, as it sees them. `undefined` where none do. */
export function servedType(
  names: ModuleNames,
  { className, service }: DaoClass,
  options: CallOptionTypes,
): InterfaceDeclarationStructure | undefined {
  const methods = Object.entries(service.operations).flatMap(([name, operation]) => {
    const served = signatureOf(names, service, operation, 'handler');
    const optionsType = options.typeOf(name, 'handler');
    const isSame =
      signatureText(served) === signatureText(signatureOf(names, service, operation)) &&
      optionsType === options.typeOf(name, 'caller');
    if (isSame) return [];
    const parameters = [
      ...served.parameters.map(({ name, type }) => ({ name, type })),
      { name: 'options', type: optionsType },
    ];
    // Bare, `new` would declare a constructor.
    return [{ name: name === 'new' ? "'new'" : name, parameters, returnType: served.returnType }];
  });
  if (methods.length === 0) return undefined;
  return {
    kind: StructureKind.Interface,
    isExported: true,
    name: names.claim(`${className.replace(/DAO$/, '')}Served`),
    docs: ['For mockService: a handler reads what a caller sends, and sends what it reads.'],
    methods,
  };
}
