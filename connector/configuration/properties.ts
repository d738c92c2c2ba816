import { readFile } from 'node:fs/promises';
import { buffer } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';
import { ConnectorError, messageOf } from '../errors/connector-error.js';
import { decodeTextFile } from '../text/charsets.js';
import { connectionKeys } from './connection-keys.js';
import { MacroResolver, referencedNames } from './macros.js';
import { findKey } from './parse-keys.js';
import { readPropertyLines, type Property } from './properties-syntax.js';

export type Properties = Record<string, string>;

/** A path, a `file:` URL object, or a stream of the file's bytes. */
export type PropertiesSource = string | URL | AsyncIterable<Uint8Array | string>;

/** Reads the text of a Java properties file. Macros stay as they are written. */
export function parseProperties(text: string, file?: string): Properties {
  return Object.fromEntries([...readPropertyLines(text, file)].map(([name, { value }]) => [name, value]));
}

/** Ant's `${name}` is plain text here, but where it names a property it was meant as a macro. */
function refuseAntMacros(properties: ReadonlyMap<string, Property>): void {
  for (const [name, { value, file, line, literal }] of properties) {
    const meant = literal
      ? undefined
      : [...value.matchAll(/\$\{([^{}]*)\}/g)].find(([, each = '']) => properties.has(each));
    if (!meant) continue;
    const message = `${name} holds ${meant[0]}. In a properties file, that macro is written $(${meant[1]}).`;
    throw new ConnectorError('INVALID_CONFIGURATION', message, { file, line });
  }
}

/**
 * Lays `overrides` over the properties and resolves the macros of both. A property that serves only as a macro's
 * value is left out, so that it is not taken for a misspelt key.
 */
export function resolveLayers(
  written: ReadonlyMap<string, Property>,
  overrides: ReadonlyMap<string, Property>,
): Properties {
  const properties = new Map([...written, ...overrides]);
  refuseAntMacros(properties);
  const macros = new MacroResolver(properties);
  const resolved = [...properties.keys()].map((name) => [name, macros.resolve(name)] as const);
  const referenced = new Set(
    [...written.values(), ...properties.values()].flatMap(({ value }) => referencedNames(value)),
  );
  return Object.fromEntries(resolved.filter(([name]) => !referenced.has(name) || findKey(connectionKeys, name)));
}

function layerOf(overrides: Readonly<Properties> = {}): Map<string, Property> {
  const layer = new Map<string, Property>();
  for (const [name, value] of Object.entries(overrides)) {
    if (typeof value === 'string') layer.set(name, { value });
    else if (value !== undefined)
      throw new ConnectorError('INVALID_ARGUMENT', `The override of "${name}" must be text.`);
  }
  return layer;
}

/** Reads the text of a Java properties file, lays `overrides` over it, and resolves the macros. */
export function resolveProperties(text: string, overrides?: Readonly<Properties>): Properties {
  return resolveLayers(readPropertyLines(text), layerOf(overrides));
}

/** The properties of a file or stream, each with its line, and with macros as they are written. */
export async function readPropertiesSource(source: PropertiesSource): Promise<Map<string, Property>> {
  const isPath = typeof source === 'string' || source instanceof URL;
  let file = 'properties stream';
  let bytes: Uint8Array;
  try {
    if (isPath) file = typeof source === 'string' ? source : fileURLToPath(source);
    else if ('path' in source && typeof source.path === 'string') file = source.path;
    bytes = isPath ? await readFile(file) : await buffer(source);
  } catch (cause) {
    const missing = (cause as NodeJS.ErrnoException).code === 'ENOENT';
    const message = missing ? 'There is no such properties file.' : `Cannot read the properties: ${messageOf(cause)}.`;
    throw new ConnectorError('FILE_FAILED', message, { file, cause });
  }
  return readPropertyLines(decodeTextFile(bytes, file), file);
}

/** Reads a Java properties file in any common encoding, lays `overrides` over it, and resolves the macros. */
export async function loadProperties(source: PropertiesSource, overrides?: Readonly<Properties>): Promise<Properties> {
  return resolveLayers(await readPropertiesSource(source), layerOf(overrides));
}
