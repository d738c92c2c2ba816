import { isUtf8 } from 'node:buffer';
import { readdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { parseProperties } from '../../connector/configuration/properties.js';
import { ConnectorError } from '../../connector/errors/connector-error.js';
import { decodeTextFile, markedCharset } from '../../connector/text/charsets.js';
import { suggestName } from '../../connector/text/nearest-name.js';
import { mistake } from '../language/runtime/task-failure.js';

interface BundleFile {
  readonly messages: ReadonlyMap<string, string>;
  /** From the name of a Java constant to its key. */
  readonly constants: ReadonlyMap<string, string>;
}

/** The files of one bundle, by locale suffix in lower case. One with an error harms only the locales that need it. */
type Bundle = ReadonlyMap<string, readonly (BundleFile | ConnectorError)[]>;

/** The languages that Windows saves in code page 1252. */
const WESTERN =
  /^(af|br|ca|co|cy|da|de|en|es|eu|fi|fil|fo|fr|fy|ga|gd|gl|id|in|is|it|lb|ms|nb|nl|nn|no|oc|pt|rm|sv|sw)$/;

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
    const bundle = await this.#bundle(name);
    return lookUp(name, key, sound(suffixes(locale).flatMap((suffix) => bundle.get(suffix) ?? [])));
  }

  /** Throws unless every file of the bundle can be read, and one has the key. */
  async check(name: string, key: string | undefined): Promise<void> {
    const files = sound([...(await this.#bundle(name)).values()].flat());
    if (key !== undefined) lookUp(name, key, files);
  }

  async #bundle(name: string): Promise<Bundle> {
    const bundle = this.#bundles.get(name) ?? (await this.#read(name));
    this.#bundles.set(name, bundle);
    return bundle;
  }

  async #read(name: string): Promise<Bundle> {
    if (!/^[\p{L}\p{N}_-]+(\.[\p{L}\p{N}_-]+)*$/u.test(name)) {
      throw mistake(`"${name.slice(0, 100)}" is no bundle name. One looks like com.example.Messages.`);
    }
    const folders = name.split('.');
    const stem = folders.pop() ?? '';
    const pattern = new RegExp(`^${stem}((?:_[A-Za-z0-9]+)*)\\.(properties|rbInfo)$`);
    const bundle = new Map<string, (BundleFile | ConnectorError)[]>();
    for (const entry of (await readdir(join(this.#root, ...folders)).catch(() => [])).sort()) {
      const [, suffix] = pattern.exec(entry) ?? [];
      if (suffix === undefined) continue;
      const file = [...folders, entry].join('/');
      const bytes = await readFile(join(this.#root, file)).catch((cause: unknown) => {
        throw new ConnectorError('FILE_FAILED', 'The bundle cannot be read.', { file, cause });
      });
      const parsed = parseFile(bytes, file, /^_([a-z]{2,3})(?:_|$)/.exec(suffix.toLowerCase())?.[1]);
      bundle.set(suffix.toLowerCase(), [...(bundle.get(suffix.toLowerCase()) ?? []), parsed]);
    }
    if (bundle.size > 0) return bundle;
    throw mistake(
      `There is no bundle ${name}. Add ${stem}.properties or ${stem}.rbInfo in its package under the task root.`,
    );
  }
}

function parseFile(bytes: Uint8Array, file: string, language: string | undefined): BundleFile | ConnectorError {
  if (language !== undefined && !WESTERN.test(language) && !markedCharset(bytes) && !isUtf8(bytes)) {
    const message = `The file is not in UTF-8, and Windows-1252 would garble the language "${language}". Save it as UTF-8.`;
    return new ConnectorError('FILE_FAILED', message, { file });
  }
  try {
    const entries = Object.entries(parseProperties(decodeTextFile(bytes, file), file));
    return file.endsWith('.rbInfo') ? resourceInfo(entries) : { messages: new Map(entries), constants: new Map() };
  } catch (error) {
    if (error instanceof ConnectorError) return error;
    throw error;
  }
}

function sound(files: readonly (BundleFile | ConnectorError)[]): BundleFile[] {
  return files.map((file) => {
    if (file instanceof ConnectorError) throw file;
    return file;
  });
}

function lookUp(name: string, key: string, files: readonly BundleFile[]): string {
  const target = files.find(({ constants }) => constants.has(key))?.constants.get(key) ?? key;
  const template = files.find(({ messages }) => messages.has(target))?.messages.get(target);
  if (template !== undefined) return template;
  const known = files.flatMap(({ messages, constants }) => [...messages.keys(), ...constants.keys()]);
  throw mistake(`The bundle ${name} has no key "${key}".${suggestName(key, known)}`);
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
