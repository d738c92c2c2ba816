import { readdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { parseProperties } from '../../connector/configuration/properties.js';
import { ConnectorError } from '../../connector/errors/connector-error.js';
import { decodeTextFile } from '../../connector/text/charsets.js';
import { suggestName } from '../../connector/text/nearest-name.js';
import { mistake } from '../language/runtime/task-failure.js';

interface BundleFile {
  readonly messages: ReadonlyMap<string, string>;
  /** From the name of a Java constant to its key. */
  readonly constants: ReadonlyMap<string, string>;
}

/** The files of one bundle, by locale suffix in lower case. */
type Bundle = ReadonlyMap<string, readonly BundleFile[]>;

/** Messages in `.properties` and `.rbInfo` files under a task root. The bundle `a.b.Texts` is `a/b/Texts_de.rbInfo` and its kin. */
export class MessageBundles {
  readonly #root: string;
  /** Holds only bundles that exist, so that requests cannot make it grow. */
  readonly #bundles = new Map<string, Bundle>();

  constructor(root: string) {
    this.#root = root;
  }

  reset(): void {
    this.#bundles.clear();
  }

  /** The template for a key or constant, from the nearest locale that has it. */
  async template(name: string, key: string, locale: string | undefined): Promise<string> {
    const bundle = this.#bundles.get(name) ?? (await this.#read(name));
    this.#bundles.set(name, bundle);
    const files = suffixes(locale).flatMap((suffix) => bundle.get(suffix) ?? []);
    const target = files.find(({ constants }) => constants.has(key))?.constants.get(key) ?? key;
    const template = files.find(({ messages }) => messages.has(target))?.messages.get(target);
    if (template !== undefined) return template;
    const known = files.flatMap(({ messages, constants }) => [...messages.keys(), ...constants.keys()]);
    throw mistake(`The bundle ${name} has no key "${key}".${suggestName(key, known)}`);
  }

  async #read(name: string): Promise<Bundle> {
    if (!/^[\p{L}\p{N}_-]+(\.[\p{L}\p{N}_-]+)*$/u.test(name)) {
      throw mistake(`"${name.slice(0, 100)}" is no bundle name. One looks like com.example.Messages.`);
    }
    const folders = name.split('.');
    const stem = folders.pop() ?? '';
    const pattern = new RegExp(`^${stem}((?:_[A-Za-z0-9]+)*)\\.(properties|rbInfo)$`);
    const bundle = new Map<string, BundleFile[]>();
    for (const entry of (await readdir(join(this.#root, ...folders)).catch(() => [])).sort()) {
      const [, suffix, extension] = pattern.exec(entry) ?? [];
      if (suffix === undefined) continue;
      const file = [...folders, entry].join('/');
      const bytes = await readFile(join(this.#root, file)).catch((cause: unknown) => {
        throw new ConnectorError('FILE_FAILED', 'The bundle cannot be read.', { file, cause });
      });
      const entries = Object.entries(parseProperties(decodeTextFile(bytes, file), file));
      const parsed =
        extension === 'rbInfo' ? resourceInfo(entries) : { messages: new Map(entries), constants: new Map() };
      bundle.set(suffix.toLowerCase(), [...(bundle.get(suffix.toLowerCase()) ?? []), parsed]);
    }
    if (bundle.size > 0) return bundle;
    throw mistake(
      `There is no bundle ${name}. Add ${stem}.properties or ${stem}.rbInfo in its package under the task root.`,
    );
  }
}

/** An `.rbInfo` file has `key.value` and `key.constant` among the lines for each key. */
function resourceInfo(entries: readonly [string, string][]): BundleFile {
  const field = (ending: string): [string, string][] =>
    entries.filter(([key]) => key.endsWith(ending)).map(([key, value]) => [key.slice(0, -ending.length), value]);
  return {
    messages: new Map(field('.value')),
    constants: new Map(field('.constant').map(([key, constant]) => [constant.trim(), key])),
  };
}

/** Java's candidates for a locale, nearest first: `zh-Hant-TW` gives `_zh_hant_tw`, `_zh_hant`, `_zh_tw`, `_zh` and none. */
function suffixes(locale: string | undefined): string[] {
  const parts = locale?.toLowerCase().split(/[-_]/).slice(0, 4) ?? [];
  const shortened = (subtags: string[]): string[] =>
    subtags.map((_, index) => `_${subtags.slice(0, subtags.length - index).join('_')}`);
  const withScript = parts[1]?.length === 4 ? shortened(parts).slice(0, -1) : [];
  return [...withScript, ...shortened(withScript.length > 0 ? parts.toSpliced(1, 1) : parts), ''];
}

/** Puts in `{0}` and its kin, in one pass. As in Java, `''` is an apostrophe and `'{'` a brace. */
export function formatMessage(template: string, values: readonly string[]): string {
  return template.replace(/''|'([{}])'|\{(\d+)(?:,[^{}]*)?\}/g, (source, brace?: string, index?: string) =>
    index === undefined ? (brace ?? "'") : (values[Number(index)] ?? source),
  );
}
