import { readdirSync } from 'node:fs';
import { delimiter, dirname, join, resolve } from 'node:path';
import { ConnectorError } from '../errors/connector-error.js';
import { suggestName } from '../text/nearest-name.js';
import { formatDatePattern } from './date-pattern.js';
import type { Property } from './properties-syntax.js';
import { maskValue } from './settings.js';

const MACRO = /\$(\$?)(DATE|LIB|ENV)?\(([^()]*)\)/g;

/** Macros that repeat one another can double a value at every step. */
const LONGEST_VALUE = 1024 * 1024;
const DEEPEST_NESTING = 100;

/** The properties that the macros in a value ask for. */
export function referencedNames(value: string): string[] {
  const references = [...value.matchAll(MACRO)].filter(([, escape, kind = 'LIB']) => !escape && kind === 'LIB');
  return references.map(([, , , name = '']) => name.trim());
}

/** Resolves `$(name)`, `$DATE(pattern)`, `$LIB(key)` and `$ENV(NAME)` among a set of properties. */
export class MacroResolver {
  readonly #properties: ReadonlyMap<string, Property>;
  readonly #resolved = new Map<string, string>();
  readonly #trail: string[] = [];
  readonly #now = new Date();

  constructor(properties: ReadonlyMap<string, Property>) {
    this.#properties = properties;
  }

  /** The value of a property that exists. What a macro gives is not searched for macros again. */
  resolve(name: string): string {
    const known = this.#resolved.get(name);
    if (known !== undefined) return known;
    if (this.#trail.includes(name)) {
      const cycle = [...this.#trail.slice(this.#trail.indexOf(name)), name];
      throw this.#error(`is part of a macro cycle: ${cycle.join(' -> ')}.`);
    }
    if (this.#trail.push(name) > DEEPEST_NESTING) throw this.#error(`is more than ${DEEPEST_NESTING} macros deep.`);
    let added = 0;
    const written = this.#properties.get(name)?.value ?? '';
    const value = written.replace(MACRO, (macro, escape: string, kind: string | undefined, argument: string) => {
      const text = escape ? macro.slice(1) : this.#expand(macro, kind, argument);
      added += text.length;
      if (added > LONGEST_VALUE) throw this.#error(`grows past ${LONGEST_VALUE} characters through its macros.`);
      return text;
    });
    this.#trail.pop();
    this.#resolved.set(name, value);
    return value;
  }

  #expand(macro: string, kind: string | undefined, argument: string): string {
    if (kind === 'DATE') {
      return formatDatePattern(argument, this.#now) ?? this.#refuse(macro, 'is not a SimpleDateFormat pattern.');
    }
    const name = argument.trim();
    if (kind === 'ENV') {
      const value = Object.hasOwn(process.env, name) ? process.env[name] : undefined;
      return value ?? this.#refuse(macro, 'names an environment variable that is not set.');
    }
    if (!this.#properties.has(name)) {
      const others = [...this.#properties.keys()].filter((other) => !this.#trail.includes(other));
      this.#refuse(macro, `names an undefined property.${suggestName(name, others)}`);
    }
    return kind === 'LIB' ? this.#listFolder(macro, name) : this.resolve(name);
  }

  #listFolder(macro: string, name: string): string {
    const file = this.#properties.get(name)?.file;
    const folder = resolve(file === undefined ? '.' : dirname(file), this.resolve(name).trim());
    try {
      const paths = readdirSync(folder).map((entry) => join(folder, entry));
      return paths.sort().join(delimiter);
    } catch (error) {
      return this.#refuse(macro, `names a folder that cannot be listed (${(error as NodeJS.ErrnoException).code}).`);
    }
  }

  #refuse(macro: string, predicate: string): never {
    const name = this.#trail.at(-1) ?? '';
    // What looks like a macro inside a password may be part of the password.
    const shown =
      macro.startsWith('$ENV') || String(maskValue(name, this.#properties.get(name)?.value)).includes(macro);
    const advice = shown ? '' : ' Write $$( for the characters $( themselves.';
    throw this.#error(`holds ${shown ? macro : 'a macro'}, which ${predicate}${advice}`);
  }

  #error(predicate: string): ConnectorError {
    const name = this.#trail.at(-1) ?? '';
    const { file, line } = this.#properties.get(name) ?? {};
    return new ConnectorError('INVALID_CONFIGURATION', `${name} ${predicate}`, { file, line });
  }
}
