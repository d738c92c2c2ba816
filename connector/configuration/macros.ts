import { readdirSync } from 'node:fs';
import { delimiter, dirname, join, resolve } from 'node:path';
import { ConnectorError } from '../errors/connector-error.js';
import { suggestName } from '../text/nearest-name.js';
import { connectionKeys } from './connection-keys.js';
import { formatDatePattern } from './date-pattern.js';
import { maskUrls } from './masking.js';
import { findKey } from './parse-keys.js';
import type { Property } from './properties-syntax.js';

/** Groups: the kind, and the argument. A match without an argument is an escaped `$`. */
const SYNTAX = {
  properties: /\$\$(?=(?:DATE|LIB|ENV)?\()|\$(DATE|LIB|ENV)?\(([^()]*)\)/g,
  ant: /\$\$|\$(DATE|LIB|ENV)?(?:\((?=[^()]*\))|\{(?=[^{}]*\}))((?<=\()[^()]*|[^{}]*)[)}]/g,
};

/** Macros that repeat one another can double a value at every step. */
const LONGEST_VALUE = 1024 * 1024;
const DEEPEST_NESTING = 100;

/** The properties that the macros in a value ask for. */
export function referencedNames(value: string): string[] {
  return [...value.matchAll(SYNTAX.properties)].flatMap(([, kind = 'LIB', name]) =>
    kind === 'LIB' && name !== undefined ? [name.trim()] : [],
  );
}

/** Whether what looks like a macro may be some characters of a password. */
function mayBeSecret(macro: string, { name, value }: Step): boolean {
  if (macro.startsWith('$ENV') || value.trim() === macro || value.includes(`:${macro}@`)) return false;
  const key = findKey(connectionKeys, name);
  return (
    Boolean(key?.secret ?? key?.family) ||
    /pass|secret|token|credential/i.test(name) ||
    !maskUrls(value).includes(macro)
  );
}

interface Step extends Property {
  readonly name: string;
}

/** Resolves `$(name)`, `$DATE(pattern)`, `$LIB(key)` and `$ENV(NAME)`; in Ant's syntax also `${name}` and `$$`. */
export class MacroResolver {
  readonly #properties: ReadonlyMap<string, Property>;
  readonly #pattern: RegExp;
  readonly #resolved = new Map<string, string>();
  readonly #trail: Step[] = [];
  readonly #now = new Date();

  constructor(properties: ReadonlyMap<string, Property>, syntax: keyof typeof SYNTAX = 'properties') {
    this.#properties = properties;
    this.#pattern = SYNTAX[syntax];
  }

  /** The value of a property that exists. */
  resolve(name: string): string {
    const property = this.#properties.get(name) ?? { value: '' };
    const known = property.literal ? property.value : this.#resolved.get(name);
    if (known !== undefined) return known;
    const names = this.#trail.map((step) => step.name);
    if (names.includes(name)) {
      throw this.#error(`is part of a macro cycle: ${[...names.slice(names.indexOf(name)), name].join(' -> ')}.`);
    }
    const value = this.expand(name, property);
    this.#resolved.set(name, value);
    return value;
  }

  /** Resolves the macros of a text, which errors call `name`. What a macro gives is not searched for macros again. */
  expand(name: string, text: Property): string {
    if (this.#trail.push({ ...text, name }) > DEEPEST_NESTING) {
      throw this.#error(`is more than ${DEEPEST_NESTING} macros deep.`);
    }
    let added = 0;
    const value = text.value.replace(this.#pattern, (macro, kind?: string, argument?: string) => {
      const part = argument === undefined ? '$' : this.#evaluate(macro, kind, argument);
      added += part.length;
      if (added > LONGEST_VALUE) throw this.#error(`grows past ${LONGEST_VALUE} characters through its macros.`);
      return part;
    });
    this.#trail.pop();
    return value;
  }

  #evaluate(macro: string, kind: string | undefined, argument: string): string {
    if (kind === 'DATE') {
      return formatDatePattern(argument, this.#now) ?? this.#refuse(macro, 'is not a SimpleDateFormat pattern.');
    }
    const name = argument.trim();
    if (kind === 'ENV') {
      const value = Object.hasOwn(process.env, name) ? process.env[name] : undefined;
      return value ?? this.#refuse(macro, 'names an environment variable that is not set.');
    }
    if (!this.#properties.has(name)) {
      const others = [...this.#properties.keys()].filter((other) => !this.#trail.some((step) => step.name === other));
      this.#refuse(macro, `names an undefined property.${suggestName(name, others)}`);
    }
    return kind === 'LIB' ? this.#listFolder(macro, name) : this.resolve(name);
  }

  #listFolder(macro: string, name: string): string {
    const file = this.#trail.at(-1)?.file;
    const folder = resolve(file === undefined ? '.' : dirname(file), this.resolve(name).trim());
    try {
      const paths = readdirSync(folder).map((entry) => join(folder, entry));
      return paths.sort().join(delimiter);
    } catch (error) {
      return this.#refuse(macro, `names a folder that cannot be listed (${(error as NodeJS.ErrnoException).code}).`);
    }
  }

  #refuse(macro: string, predicate: string): never {
    const step = this.#trail.at(-1);
    if (step && !mayBeSecret(macro, step)) throw this.#error(`holds ${macro}, which ${predicate}`);
    throw this.#error(`holds a macro that ${predicate} Write $$ for a $ that starts no macro.`);
  }

  #error(predicate: string): ConnectorError {
    const { name, file, line } = this.#trail.at(-1) ?? {};
    return new ConnectorError('INVALID_CONFIGURATION', `${name} ${predicate}`, { file, line });
  }
}
