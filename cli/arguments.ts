import { suggestName } from '../connector/text/nearest-name.js';
import { UsageError } from './command.js';

export interface ParsedArguments<Name extends string, Flag extends string> {
  readonly values: Partial<Record<Name, string>>;
  readonly flags: ReadonlySet<Flag>;
}

/** Reads `key=value`, `--key value`, `--key=value` and `--flag`. An error never quotes a value, which may be a secret. */
export function parseArguments<Name extends string, Flag extends string>(
  args: readonly string[],
  names: readonly Name[],
  flagNames: readonly Flag[],
): ParsedArguments<Name, Flag> {
  const values: Partial<Record<Name, string>> = {};
  const flags = new Set<Flag>();
  for (let index = 0; index < args.length; index++) {
    const match = /^(-{0,2})([\w.-]+)(?:=(.*))?$/s.exec(args[index] ?? '');
    const [, dashes, key = '', inline] = match ?? [];
    const name = names.find((each) => each === key);
    const flag = flagNames.find((each) => each === key);
    if (flag !== undefined) {
      const word = inline?.toLowerCase() ?? 'true';
      if (word !== 'true' && word !== 'false') throw new UsageError(`${key} must be true or false.`);
      if (word === 'true') flags.add(flag);
    } else if (name !== undefined) {
      const value = inline ?? (dashes && !args[index + 1]?.startsWith('--') ? args[++index] : undefined);
      if (value === undefined) throw new UsageError(`${key} needs a value: ${key}=VALUE.`);
      if (values[name] !== undefined) throw new UsageError(`${key} is given twice.`);
      values[name] = value;
    } else if (!dashes && inline === undefined) {
      throw new UsageError(`Argument ${index + 1} is not of the form key=value.`);
    } else {
      throw new UsageError(`Unknown argument "${key}".${suggestName(key, [...names, ...flagNames])}`);
    }
  }
  return { values, flags };
}
