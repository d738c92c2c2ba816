import { quote } from '../../connector/codec/problems.js';
import { setOwnValue } from '../../connector/description/names.js';
import { ValueProblem } from '../../connector/errors/value-problem.js';
import { sameName } from '../../connector/groups/group-value.js';
import { nearestName } from '../../connector/text/nearest-name.js';
import type { Bean } from '../../generator/tasks/bean-file.js';
import type { Declaration } from '../../generator/tasks/declaration.js';
import { clientFault } from './client-fault.js';
import { typedValue } from './typed-value.js';

/** Values by name, as a form or `ie:param` gives them. */
export type NamedValues = ReadonlyMap<string, readonly unknown[]>;

/** What a task is called with. */
export interface TaskArguments {
  /** One for each declared parameter, of its type. */
  readonly args: readonly unknown[];
  readonly undeclared: NamedValues;
}

/** Sorts named values into a task's parameters, whatever their case, and gives each its type. */
export function bindArguments(
  parameters: readonly Declaration[],
  given: NamedValues,
  beans: ReadonlyMap<string, Bean>,
): TaskArguments {
  const lists = parameters.map((): unknown[] => []);
  const undeclared = new Map<string, readonly unknown[]>();
  for (const [name, values] of given) {
    const list = lists[parameters.findIndex((parameter) => sameName(parameter.name, name))];
    if (list) for (const value of values) list.push(value);
    else undeclared.set(name, values);
  }
  const args = parameters.map(({ name, type }, index) => {
    try {
      return typedValue(type, lists[index] ?? [], beans);
    } catch (error) {
      if (!(error instanceof ValueProblem)) throw error;
      const { message } = error.within(name).located('INVALID_VALUE', 'The parameter ');
      const stray = lists[index]?.length === 0 ? nearestName(name, undeclared.keys()) : undefined;
      throw clientFault(
        stray === undefined ? message : `${message} The call has ${quote(stray)}, which the task does not declare.`,
      );
    }
  });
  return { args, undeclared };
}

/** A task finds parameters without regard to case, so `Size` beside a declared `size` would escape its type and constraints. */
export function refuseLookAlikes(parameters: readonly Declaration[], undeclared: NamedValues): void {
  for (const name of undeclared.keys()) {
    const twin = parameters.find((parameter) => sameName(parameter.name, name));
    if (twin) throw clientFault(`The parameter ${name} differs from the declared ${twin.name} only in case.`);
  }
}

/** The `params` of a module. An undeclared parameter is its one value, or an array of several. */
export function moduleParams(
  parameters: readonly Declaration[],
  { args, undeclared }: TaskArguments,
): Record<string, unknown> {
  const params = {};
  parameters.forEach(({ name }, index) => setOwnValue(params, name, args[index]));
  for (const [name, values] of undeclared) setOwnValue(params, name, values.length === 1 ? values[0] : values);
  return params;
}

/** The `@FORM` of a task's body. An array gives its items, and a null parameter is absent. */
export function formParams(parameters: readonly Declaration[], { args, undeclared }: TaskArguments): NamedValues {
  const form = new Map<string, readonly unknown[]>();
  parameters.forEach(({ name }, index) => {
    const value = args[index];
    if (value !== null && value !== undefined) form.set(name, Array.isArray(value) ? value : [value]);
  });
  for (const [name, values] of undeclared) form.set(name, values);
  return form;
}
