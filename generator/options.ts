import { ConnectorError } from '../connector/errors/connector-error.js';
import { suggestName } from '../connector/text/nearest-name.js';
import { isIdentifier, isReservedWord } from './identifiers.js';

/** Where a service is described, and how to read it. Give one of `endPoint`, `taskRoot` and `wsdl`. */
export interface SourceOptions {
  /** The Info*Engine SOAP servlet. Default: `ConnectionURL` in `properties`, else `http://localhost/Windchill/servlet/RPC`. */
  readonly endPoint?: string | undefined;
  /** A folder of Info*Engine tasks, read with no server. */
  readonly taskRoot?: string | undefined;
  /** The Info*Engine class, with `endPoint` or `taskRoot`. */
  readonly soapClass?: string | undefined;
  /** The class's style: `encoded` (the default), `literal` or `document`. */
  readonly style?: string | undefined;
  /** A WSDL's path or URL. */
  readonly wsdl?: string | undefined;
  /** The WSDL's port. Default: the first of SOAP 1.1, else the first of SOAP 1.2. */
  readonly port?: string | undefined;
  /** The operations to keep, with commas between them. Default: all. */
  readonly operations?: string | undefined;
  /** `string` keeps the exact text of a `dateTime`. Default: `Date`. */
  readonly dates?: string | undefined;
  /** `attachment` makes `base64Binary` an `Attachment`. Default: `Uint8Array`. */
  readonly binary?: string | undefined;
  /** A connection's properties file, whose proxy, TLS and login settings serve downloads. */
  readonly properties?: string | undefined;
  /** Lets a WSDL on disk import from the network. Default: false. */
  readonly allowNetwork?: boolean | undefined;
  /** What relative paths start from. Default: the working directory. */
  readonly baseDir?: string | undefined;
}

/** A source, and the file to generate from it: `fileSystem/package/as/folders/Class.ts`. */
export interface GenerateOptions extends SourceOptions {
  /** The root of the source tree. Default: `baseDir`. */
  readonly fileSystem?: string | undefined;
  /** Default: `soapClass`; none with `wsdl`. */
  readonly package?: string | undefined;
  /** Default: the last name of `soapClass`, or the first port type's name, and `DAO`. */
  readonly class?: string | undefined;
}

/** The options that `dao-gen` takes as `key=value`. */
export const ARGUMENT_NAMES = [
  'endPoint',
  'taskRoot',
  'soapClass',
  'style',
  'wsdl',
  'port',
  'operations',
  'dates',
  'binary',
  'properties',
  'fileSystem',
  'package',
  'class',
] as const satisfies readonly (keyof GenerateOptions)[];

export function wrongOption(message: string): ConnectorError {
  return new ConnectorError('INVALID_ARGUMENT', message);
}

/** The value of an option with a fixed set of them, in any case. */
export function oneOf<const Value extends string>(
  name: string,
  given: string | undefined,
  values: readonly Value[],
): Value | undefined {
  const value = values.find((each) => each.toLowerCase() === given?.toLowerCase());
  if (given !== undefined && value === undefined) throw wrongOption(`${name} must be one of ${values.join(', ')}.`);
  return value;
}

/** The folders below `fileSystem`. */
export function packageFolders(options: GenerateOptions): string[] {
  const name = options.package ?? options.soapClass ?? '';
  const folders = name === '' ? [] : name.split('.');
  if (folders.every((folder) => /^[\p{L}\p{M}\p{N}_$-]+$/u.test(folder))) return folders;
  const advice = 'names with dots between them, such as org.myOrg.Math';
  throw wrongOption(
    options.package === undefined
      ? `soapClass cannot name folders, so give package= as ${advice}.`
      : `package must be ${advice}.`,
  );
}

/** Checks what can be checked before anything is read. */
export function checkOptions(options: GenerateOptions): void {
  const known: readonly string[] = [...ARGUMENT_NAMES, 'allowNetwork', 'baseDir'];
  for (const [name, value] of Object.entries(options)) {
    if (!known.includes(name)) throw wrongOption(`Unknown option "${name}".${suggestName(name, known)}`);
    const type = name === 'allowNetwork' ? 'boolean' : 'string';
    if (value !== undefined && typeof value !== type) throw wrongOption(`${name} must be a ${type}.`);
    if (value === '' && name !== 'package') throw wrongOption(`${name} needs a value.`);
  }
  const sources = (['endPoint', 'taskRoot', 'wsdl'] as const).filter((name) => options[name] !== undefined);
  if (sources.length > 1) throw wrongOption(`Give one source, not ${sources.join(' and ')}.`);
  if (options.wsdl === undefined && options.soapClass === undefined) {
    throw wrongOption('Give soapClass= for an Info*Engine class, or wsdl= for any other service.');
  }
  const misplaced =
    options.wsdl === undefined
      ? undefined
      : (['soapClass', 'style'] as const).find((name) => options[name] !== undefined);
  if (misplaced) throw wrongOption(`${misplaced} goes with endPoint or taskRoot, not with wsdl.`);
  if (options.class !== undefined && (!isIdentifier(options.class) || isReservedWord(options.class))) {
    throw wrongOption('class must be a name that a TypeScript class can have, such as MathDAO.');
  }
}
