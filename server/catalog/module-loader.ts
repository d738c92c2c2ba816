import { readFileSync } from 'node:fs';
import { extname, join, normalize, relative, resolve, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Jiti, ModuleCache } from 'jiti';
import { ConnectorError, messageOf } from '../../connector/errors/connector-error.js';
import { decodeTextFile } from '../../connector/text/charsets.js';
import { fileStamp } from './file-stamp.js';

/** The extensions of a task's module, in the order in which they are looked for. */
export const MODULE_EXTENSIONS = ['.ts', '.js'];

const CODE = new Set([...MODULE_EXTENSIONS, '.mts', '.mjs', '.cts', '.cjs']);
const IMPORTER = 'ie-connector:importer';

/**
 * jiti leaves an ES module in a `.js` file to Node, which never loads a file twice and may find another copy of this
 * package. So each module starts by replacing the function through which jiti's output imports.
 */
const PROLOGUE = `"use strict";jitiImport=require("${IMPORTER}").importerFor(require,__filename);`;

/** Loads the user's TypeScript and JavaScript. Each loader has its own instances; packages are Node's, and shared. */
export class ModuleLoader {
  /** An absolute path. */
  readonly directory: string;
  #jiti: Promise<Jiti> | undefined;
  readonly #modules: ModuleCache = {};
  readonly #loads = new Map<string, Promise<unknown>>();
  /** Which module each one is waiting for, so that a cycle of imports does not wait for itself. */
  readonly #waits = new Map<string, string>();
  readonly #stamps = new Map<string, string>();

  constructor(directory: string) {
    this.directory = resolve(directory);
  }

  /** Whether a file that was loaded, or that failed to load, has changed since. */
  hasChanged(): boolean {
    return [...this.#stamps].some(([file, stamp]) => fileStamp(file) !== stamp);
  }

  /** The default export of a module. `path` is under the loader's directory, with forward slashes. */
  async defaultExport(path: string): Promise<unknown> {
    try {
      const exports = await this.#load(join(this.directory, path));
      return (exports as { default?: unknown } | undefined)?.default ?? exports;
    } catch (cause) {
      throw this.#failure(path, cause);
    }
  }

  /** As `defaultExport`, where that must be a function. `form` shows its signature. */
  async defaultFunction<Signature>(path: string, form: string): Promise<Signature> {
    const value = await this.defaultExport(path);
    if (typeof value === 'function') return value as Signature;
    throw new ConnectorError('INVALID_TASK', `The module's default export must be a function: ${form}.`, {
      file: path,
    });
  }

  #failure(path: string, cause: unknown): ConnectorError {
    const [, problem, file, line] = /^(?:\w+: )*(.*?)\s*\n (.+):(\d+):\d+$/s.exec(messageOf(cause)) ?? [];
    if (problem === undefined || file === undefined) {
      const [reason] = messageOf(cause).split('\n');
      return new ConnectorError('INVALID_TASK', `The module cannot be loaded: ${reason}`, { file: path, cause });
    }
    const place = { file: relative(this.directory, file).replaceAll(sep, '/'), line: Number(line) };
    return new ConnectorError('INVALID_TASK', `The module has a syntax error: ${problem}`, { ...place, cause });
  }

  async #createJiti(): Promise<Jiti> {
    const { createJiti } = await import('jiti');
    // jiti's own cache is a folder that all users of the machine share.
    const compiler = createJiti(this.directory, { fsCache: false });
    return createJiti(this.directory, {
      fsCache: false,
      moduleCache: false,
      tryNative: false,
      transform: (options) => ({ code: PROLOGUE + compiler.transform(options) }),
      virtualModules: {
        'ie-connector': await import('../../connector/index.js'),
        'ie-connector/server': await import('../index.js'),
        [IMPORTER]: { importerFor: (own: Jiti, file: string) => (id: string) => this.#import(id, own, file) },
      },
    });
  }

  async #import(id: string, own: Jiti, importer: string): Promise<unknown> {
    const url = Object.hasOwn(own.options.virtualModules ?? {}, id) ? undefined : own.esmResolve(id, { try: true });
    const file = url?.startsWith('file:') && !url.includes('/node_modules/') ? fileURLToPath(url) : '';
    if (extname(file) !== '.json' && !CODE.has(extname(file))) return own.import(id);
    for (let waiting: string | undefined = file; waiting !== undefined; waiting = this.#waits.get(waiting)) {
      if (waiting === importer) return this.#modules[file]?.exports;
    }
    this.#waits.set(importer, file);
    return this.#load(file).finally(() => this.#waits.delete(importer));
  }

  /** A failure is not kept: the next call tries again. */
  #load(path: string): Promise<unknown> {
    const file = normalize(path);
    let load = this.#loads.get(file);
    if (load === undefined) {
      this.#loads.set(file, (load = this.#evaluate(file)));
      load.catch(() => {
        this.#loads.delete(file);
        delete this.#modules[file];
      });
    }
    return load;
  }

  async #evaluate(filename: string): Promise<unknown> {
    const jiti = await (this.#jiti ??= this.#createJiti());
    this.#stamps.set(filename, fileStamp(filename));
    const source = decodeTextFile(readFileSync(filename), filename);
    if (extname(filename) === '.json') return { __esModule: true, default: JSON.parse(source) as unknown };
    // A require() in another module may have loaded it.
    if (!this.#modules[filename]) {
      await jiti.evalModule(source, { filename, cache: this.#modules, async: true, forceTranspile: true });
    }
    return this.#modules[filename]?.exports;
  }
}
