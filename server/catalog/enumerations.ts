import { ConnectorError, messageOf } from '../../connector/errors/connector-error.js';
import type { EnumerationReference } from '../../generator/tasks/declaration.js';
import { MODULE_EXTENSIONS, type ModuleLoader } from './module-loader.js';
import type { EnumerationEntry, EnumerationProvider, EnumerationRequest } from './task-module.js';

function selectableNames(entries: Iterable<EnumerationEntry>): Set<string> {
  if (typeof entries !== 'object' || !entries?.[Symbol.iterator]) throw new Error('It must return a list.');
  const listed = Array.from(entries, (entry) => (typeof entry === 'string' ? { name: entry } : entry));
  if (listed.some((entry) => typeof entry?.name !== 'string'))
    throw new Error('An entry must be a string or { name }.');
  return new Set(listed.filter((entry) => entry.selectable !== false).map((entry) => entry.name));
}

/** The values that provider modules give, each list kept until it is reset. */
export class Enumerations {
  readonly #paths: ReadonlySet<string>;
  readonly #loader: ModuleLoader;
  readonly #lists = new Map<string, Promise<ReadonlySet<string>>>();

  /** `paths` are the files of the task root. */
  constructor(paths: ReadonlySet<string>, loader: ModuleLoader) {
    this.#paths = paths;
    this.#loader = loader;
  }

  /** The path of a provider's module, where there is one. */
  moduleOf({ module }: EnumerationReference): string | undefined {
    return MODULE_EXTENSIONS.map((extension) => module + extension).find((path) => this.#paths.has(path));
  }

  provider(reference: EnumerationReference): Promise<EnumerationProvider> {
    return this.#loader.defaultFunction(this.moduleOf(reference) ?? '', '({ parameter, reset }) => values');
  }

  /** A provider's failure is not kept, and no value passes while it lasts. */
  values(reference: EnumerationReference): Promise<ReadonlySet<string>> {
    const key = `${reference.module} ${reference.parameter ?? ''}`;
    let list = this.#lists.get(key);
    if (list === undefined) {
      const reset = (): void => void this.#lists.delete(key);
      this.#lists.set(key, (list = this.#ask(reference, { parameter: reference.parameter, reset })));
      list.catch(reset);
    }
    return list;
  }

  reset(): void {
    this.#lists.clear();
  }

  async #ask(reference: EnumerationReference, request: EnumerationRequest): Promise<ReadonlySet<string>> {
    const provider = await this.provider(reference);
    try {
      return selectableNames(await provider(request));
    } catch (cause) {
      const file = this.moduleOf(reference);
      throw new ConnectorError('TASK_FAILED', `The enumeration's provider failed: ${messageOf(cause)}`, {
        file,
        cause,
      });
    }
  }
}
