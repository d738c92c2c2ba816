import { commentLine } from './emitter/comments.js';
import { defaultClassName, planModule, type DaoModule } from './emitter/dao-module.js';
import { listMethods } from './emitter/list-methods.js';
import { packageFolders, type GenerateOptions } from './options.js';
import { withHeader } from './output/file-header.js';
import { readOutputFile, writeOutputFile, type WrittenFile } from './output/output-file.js';
import { pathOf, readServices } from './read-source.js';

export interface GenerateResult extends WrittenFile {
  /** The generated file's full path. */
  readonly file: string;
  /** Slips that were accepted, and what was left out and why. */
  readonly warnings: readonly string[];
}

export interface CheckResult extends Pick<GenerateResult, 'file' | 'warnings'> {
  /** One line for each difference; empty where the file is up to date. */
  readonly changes: readonly string[];
}

export interface ListResult extends Pick<GenerateResult, 'warnings'> {
  /** Each class's name, then the signatures of its methods, indented. */
  readonly lines: readonly string[];
}

interface Plan {
  readonly module: DaoModule;
  readonly className: string;
  /** It names the service, not the path or URL, so that every way to reach one service gives the same file. */
  readonly origin: string;
  readonly warnings: readonly string[];
}

async function planDao(options: GenerateOptions): Promise<Plan> {
  const description = await readServices(options);
  const [{ portType, service }] = description.services;
  const className = options.class ?? defaultClassName(options.soapClass?.split('.').at(-1) ?? portType);
  const origin = service.infoEngine ? `the Info*Engine class ${service.name}` : `the WSDL of ${service.name}`;
  return { module: planModule(description, className), className, origin, warnings: description.warnings };
}

async function renderDao(
  options: GenerateOptions,
): Promise<{ file: string; text: string; warnings: readonly string[] }> {
  const folders = packageFolders(options);
  const { module, className, origin, warnings } = await planDao(options);
  // ts-morph takes long to load, and neither a listing nor a failed run needs it.
  const { emitModule } = await import('./emitter/emit-module.js');
  const file = pathOf(options, options.fileSystem ?? '.', ...folders, `${className}.ts`);
  return { file, text: withHeader(commentLine(origin), emitModule(module)), warnings };
}

/** Does what `dao-gen` does. A failure leaves the old file whole. */
export async function generateDao(options: GenerateOptions): Promise<GenerateResult> {
  const { file, text, warnings } = await renderDao(options);
  return { file, ...(await writeOutputFile(file, text)), warnings };
}

/** Does what `dao-gen --check` does: compares the file on disk with the service, and writes nothing. */
export async function checkDao(options: GenerateOptions): Promise<CheckResult> {
  const { file, text, warnings } = await renderDao(options);
  const old = await readOutputFile(file);
  if (old === text) return { file, changes: [], warnings };
  const { describeChanges } = await import('./emitter/describe-changes.js');
  return { file, changes: old === undefined ? ['the file does not exist'] : describeChanges(old, text), warnings };
}

/** Does what `dao-gen --list` does. */
export async function listOperations(options: GenerateOptions): Promise<ListResult> {
  const { module, warnings } = await planDao(options);
  return { lines: listMethods(module), warnings };
}
