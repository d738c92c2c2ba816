import { join } from 'node:path';
import { listRootFiles } from '../../generator/tasks/root-files.js';
import { readTaskRoot } from '../../generator/tasks/task-root.js';
import { fileStamp } from './file-stamp.js';
import { ModuleLoader } from './module-loader.js';
import { TaskCatalog, type CatalogOptions } from './task-catalog.js';

/** Files whose content a catalog holds: tasks, beans, folder settings and message bundles. */
const HELD = /\.(xml|bean|delegateInfo|properties|rbInfo)$/i;
const MODULE = /\.[jt]s$/;

/** Changes when a held file does, and when a module comes or goes. The loader knows whether a module has changed. */
function rootStamp(directory: string): string {
  const { paths } = listRootFiles(directory);
  return paths
    .map((path) =>
      HELD.test(path) ? `${path} ${fileStamp(join(directory, path))}\n` : MODULE.test(path) ? `${path}\n` : '',
    )
    .join('');
}

/**
 * Gives the catalog for a call. Where it watches, it compares the files before each one: notices of change come late,
 * and not at all from network drives and container mounts.
 */
export class CatalogSource {
  readonly #directory: string;
  readonly #options: CatalogOptions;
  readonly #onRead: (catalog: TaskCatalog) => void;
  #stamp: string | undefined;
  #loader: ModuleLoader;
  #catalog: TaskCatalog;

  /** `onRead` is told of the first catalog, and of each later one. */
  constructor(loader: ModuleLoader, watch: boolean, options: CatalogOptions, onRead: (catalog: TaskCatalog) => void) {
    this.#directory = loader.directory;
    this.#options = options;
    this.#onRead = onRead;
    this.#loader = loader;
    this.#stamp = watch ? rootStamp(this.#directory) : undefined;
    this.#catalog = this.#read();
  }

  current(): TaskCatalog {
    if (this.#stamp === undefined) return this.#catalog;
    const stamp = rootStamp(this.#directory);
    const modulesChanged = this.#loader.hasChanged();
    if (stamp === this.#stamp && !modulesChanged) return this.#catalog;
    // Modules keep their state while only tasks change.
    if (modulesChanged) this.#loader = new ModuleLoader(this.#directory);
    this.#catalog = this.#read();
    this.#stamp = stamp;
    return this.#catalog;
  }

  #read(): TaskCatalog {
    const catalog = new TaskCatalog(readTaskRoot(this.#directory), this.#loader, this.#options);
    this.#onRead(catalog);
    return catalog;
  }
}
