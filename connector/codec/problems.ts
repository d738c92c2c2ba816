import { ValueProblem } from '../errors/value-problem.js';

function kindOf(value: unknown): string {
  if (value === null || value === undefined) return String(value);
  if (Array.isArray(value)) return 'an array';
  if (typeof value !== 'object') return `a ${typeof value}`;
  const name = (Object.getPrototypeOf(value) as { constructor?: { name?: string } } | null)?.constructor?.name;
  return name && name !== 'Object' ? `an instance of ${name}` : 'an object';
}

/** Names only the kind of the value, which may be a secret. */
export function wrongType(expected: string, value: unknown): ValueProblem {
  return new ValueProblem(`must be ${expected}, not ${kindOf(value)}`);
}

export function quote(text: string): string {
  return JSON.stringify(text.length > 60 ? `${text.slice(0, 60)}…` : text);
}

export function wrongText(expected: string, text: string): ValueProblem {
  return new ValueProblem(`must be ${expected}, not ${quote(text)}`);
}

export function missing(): ValueProblem {
  return new ValueProblem('is required');
}

/** Whether a value can stand for a complex type: a plain object, or an instance of the user's own class. */
export function isRecord(value: unknown): value is Record<string, unknown> {
  if (typeof value !== 'object' || value === null) return false;
  return (
    Object.getPrototypeOf(value) === Object.prototype || Object.prototype.toString.call(value) === '[object Object]'
  );
}
