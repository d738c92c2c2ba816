import type { Comparison, Condition } from '../syntax/condition.js';
import { compareDecimals, compareTexts, parseDecimal } from './decimal.js';
import type { Substitution } from './substitution.js';

const ORDERS: Readonly<Record<Comparison, (order: number) => boolean>> = {
  '==': (order) => order === 0,
  '!=': (order) => order !== 0,
  '<': (order) => order < 0,
  '>': (order) => order > 0,
  '<=': (order) => order <= 0,
  '>=': (order) => order >= 0,
};

/** Two numbers are compared as numbers, exactly; anything else as text. */
export function compare(left: string, operator: Comparison, right: string): boolean {
  const [one, other] = [parseDecimal(left), parseDecimal(right)];
  return ORDERS[operator](one && other ? compareDecimals(one, other) : compareTexts(left, right));
}

export function holds(condition: Condition, substitution: Substitution): boolean {
  switch (condition.kind) {
    case 'any':
      return condition.conditions.some((each) => holds(each, substitution));
    case 'all':
      return condition.conditions.every((each) => holds(each, substitution));
    case 'not':
      return !holds(condition.condition, substitution);
    case 'compare':
      return compare(substitution.text(condition.left), condition.operator, substitution.text(condition.right));
    case 'value':
      return !/^(false|0|)$/i.test(substitution.text(condition.value).trim());
  }
}
