import type { Access, ConsoleService } from './backend.js';
import type { PreparedCall } from './entered-call.js';
import { expression, invocation, sourceOf } from './source-text.js';

function environment(name: string): object {
  return expression(`process.env['${name}'] ?? ''`);
}

function configurationOf({ url, propertiesFile }: Access): object {
  const keys = { ConnectionURL: url instanceof URL ? url.href : environment('CONNECTION_URL') };
  if (propertiesFile === undefined) return keys;
  return invocation('await loadProperties', propertiesFile, ...(url === undefined ? [] : [keys]));
}

/** A program that makes the call through the generated DAO. A secret is left to the environment. */
export function callCode(
  { className, module }: ConsoleService,
  method: string,
  call: PreparedCall,
  access: Access,
): string {
  const { args, options, imports } = call;
  const { userName, propertiesFile } = access;
  const names = [...imports, 'createConnectionFactory', ...(propertiesFile === undefined ? [] : ['loadProperties'])];
  const login = userName === undefined ? [] : [{ userName, password: environment('CONNECTION_PASSWORD') }];
  const sources = [...args, ...(options ? [options] : [])].map(({ source }) => source);
  return [
    ...(imports.has('readFile') ? ["import { readFile } from 'node:fs/promises';"] : []),
    `import { ${names
      .filter((name) => name !== 'readFile')
      .sort()
      .join(', ')} } from 'ie-connector';`,
    `import { ${className} } from ${sourceOf(`./${module.join('/')}.js`)};`,
    '',
    `const factory = ${sourceOf(invocation('createConnectionFactory', configurationOf(access)))};`,
    `const dao = new ${className}(${sourceOf(invocation('await factory.getConnection', ...login))});`,
    '',
    `const result = ${sourceOf(invocation(`await dao.${method}`, ...sources))};`,
    'console.log(result);',
    'await factory.close();',
    '',
  ].join('\n');
}
