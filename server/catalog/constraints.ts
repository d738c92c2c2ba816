import { quote } from '../../connector/codec/problems.js';
import type { TypeKey } from '../../connector/description/descriptor.js';
import { ownValue } from '../../connector/description/names.js';
import { textOf } from '../../connector/groups/group-value.js';
import { suggestName } from '../../connector/text/nearest-name.js';
import type { Bean } from '../../generator/tasks/bean-file.js';
import type { Bound, Condition, Range } from '../../generator/tasks/condition.js';
import type { Declaration, EnumerationReference } from '../../generator/tasks/declaration.js';
import { compareScalars, type Scalar } from '../../generator/tasks/scalar.js';
import { clientFault } from './client-fault.js';
import type { Enumerations } from './enumerations.js';

type Beans = ReadonlyMap<string, Bean>;

/** Checks a task's arguments, in the order of its parameters. It returns a promise only where a provider is asked. */
export type ArgumentCheck = (args: readonly unknown[]) => Promise<void> | undefined;

function isWithin(type: TypeKey, value: Scalar, { lower, upper }: Range): boolean {
  const clears = (bound: Bound | undefined, sign: number): boolean => {
    const order = bound ? sign * compareScalars(type, value, bound.value) : 1;
    return order > 0 || (order === 0 && bound?.inclusive === true);
  };
  return clears(lower, 1) && clears(upper, -1);
}

function holds(condition: Exclude<Condition, { kind: 'set' }>, type: TypeKey, value: Scalar): boolean {
  switch (condition.kind) {
    case 'range':
      return isWithin(type, value, condition);
    case 'length':
      // In characters, as XML Schema counts: a surrogate pair is one.
      return isWithin('xsd:int', (value as string).replace(/[\u{10000}-\u{10ffff}]/gu, '.').length, condition);
    case 'oneOf':
      return condition.values.some((member) => compareScalars(type, value, member) === 0) !== condition.negated;
    default:
      return (value as string)[condition.kind](condition.operand) !== condition.negated;
  }
}

function breach(path: string, condition: string, reason: string): Error {
  return clientFault(`The parameter ${path} breaks the condition ${condition}: ${reason}`);
}

/** The declarations themselves, and the fields of every bean that they reach. */
export function reachedDeclarations(parameters: readonly Declaration[], beans: Beans): Declaration[] {
  const reached = new Set(parameters);
  for (const { type } of reached) if (type.isBean) beans.get(type.item)?.fields.forEach((field) => reached.add(field));
  return [...reached];
}

/** One pass over the arguments of a call. */
class Inspection {
  /** Values that must still be looked up in an enumeration. */
  readonly lookUps: { path: string; value: string; reference: EnumerationReference }[] = [];
  /** The SOAP encoding can share a bean among many places, and put one within itself. */
  readonly #seen = new Set<unknown>();
  readonly #beans: Beans;

  constructor(beans: Beans) {
    this.#beans = beans;
  }

  value(declaration: Declaration, value: unknown, path: string): void {
    const isSet = value !== undefined && value !== null;
    const broken = declaration.conditions.find((each) => each.kind === 'set' && each.negated === isSet);
    if (broken) throw breach(path, broken.text, isSet ? 'it has a value.' : 'it has no value.');
    this.#item(declaration, value, path);
  }

  #item(declaration: Declaration, value: unknown, path: string): void {
    const { type, conditions, enumerations } = declaration;
    if (value === undefined || value === null) return;
    if (Array.isArray(value)) return value.forEach((item, index) => this.#item(declaration, item, `${path}[${index}]`));
    const broken = conditions.find((each) => each.kind !== 'set' && !holds(each, type.item, value as Scalar));
    if (broken) throw breach(path, broken.text, `it is ${quote(textOf(value))}.`);
    for (const reference of enumerations) this.lookUps.push({ path, value: value as string, reference });
    if (!type.isBean || this.#seen.has(value)) return;
    this.#seen.add(value);
    for (const field of this.#beans.get(type.item)?.fields ?? []) {
      this.value(field, ownValue(value as Record<string, unknown>, field.name), `${path}.${field.name}`);
    }
  }
}

async function lookUp(lookUps: Inspection['lookUps'], enumerations: Enumerations): Promise<void> {
  for (const { path, value, reference } of lookUps) {
    const allowed = await enumerations.values(reference);
    if (allowed.has(value)) continue;
    const condition = `{enumeration:${[reference.module, reference.parameter].filter(Boolean).join(' ')}}`;
    throw breach(path, condition, `${quote(value)} is not among its values.${suggestName(value, allowed)}`);
  }
}

/** Gives nothing for a task with no constraint, whose calls then pay nothing. */
export function argumentCheck(
  parameters: readonly Declaration[],
  beans: Beans,
  enumerations: Enumerations,
): ArgumentCheck | undefined {
  const reached = reachedDeclarations(parameters, beans);
  if (reached.every((each) => each.conditions.length + each.enumerations.length === 0)) return undefined;
  return (args) => {
    const inspection = new Inspection(beans);
    parameters.forEach((parameter, index) => inspection.value(parameter, args[index], parameter.name));
    return inspection.lookUps.length > 0 ? lookUp(inspection.lookUps, enumerations) : undefined;
  };
}
