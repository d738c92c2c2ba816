import type { Properties } from '../../connector/configuration/properties.js';
import { printable } from '../../connector/text/printable.js';
import type { ProviderOptions } from '../../connector/directory/provider.js';

export const VARIABLES = ['principal', 'password', 'ca', 'timeout', 'user', 'userPassword'] as const;

export interface Invocation {
  readonly provider: ProviderOptions;
  /** Those that follow the provider. */
  readonly operands: readonly string[];
  /** The `name=value` arguments after the operands. */
  readonly overrides: Properties;
  readonly variables: Partial<Record<(typeof VARIABLES)[number], string>>;
}

export interface Action {
  /** The names of the operands that follow the provider. */
  readonly operands: readonly string[];
  readonly takesOverrides?: true;

  run(invocation: Invocation): Promise<void>;
}

export type Actions = Readonly<Record<string, Action>>;

export function print(line: string): void {
  console.log(printable(line));
}

export function warn(message: string): void {
  console.error(`admin-tool: warning: ${printable(message)}`);
}
