import type { TaskContext } from '../context/index.js';

/**
 * The default export of the module beside a task. `params` is keyed by `@param` name. It returns the `@return` value, or
 * groups, or a promise of either.
 */
export type TaskModule<Params = Record<string, unknown>, Result = unknown> = (
  params: Params,
  context: TaskContext,
) => Result | Promise<Result>;

/** A value of an enumeration. One that is not `selectable` is known but refused, as a retired one would be. */
export type EnumerationEntry = string | { readonly name: string; readonly selectable?: boolean | undefined };

export interface EnumerationRequest {
  /** What follows the module's name in `{enumeration:module parameter}`. */
  readonly parameter: string | undefined;
  /** Forgets these values, so that the provider is asked again when they are next needed. It may be kept for later. */
  readonly reset: () => void;
}

/** The default export of a module that `{enumeration:…}` names. Its answer is kept until it is reset. */
export type EnumerationProvider = (
  request: EnumerationRequest,
) => Iterable<EnumerationEntry> | Promise<Iterable<EnumerationEntry>>;
