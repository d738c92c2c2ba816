import { ConnectorError, type ErrorCode } from './connector-error.js';

/**
 * Something wrong with a value whose path is not known yet. Each level adds its step as the error passes, so that a
 * path costs nothing until one is needed.
 */
export class ValueProblem extends ConnectorError {
  readonly #predicate: string;
  readonly #steps: (string | number)[] = [];

  /** `predicate` follows the value's path in a sentence: "must be an integer". */
  constructor(predicate: string) {
    super('INVALID_VALUE', sentence('A value', predicate));
    this.#predicate = predicate;
  }

  /** Puts a property name or array index before the path. */
  within(step: string | number): this {
    this.#steps.push(step);
    return this;
  }

  /** The finished error. `lead` opens its message. */
  located(code: ErrorCode, lead: string): ConnectorError {
    const steps = this.#steps.toReversed().map((step) => (typeof step === 'number' ? `[${step}]` : `.${step}`));
    const path = steps.join('').replace(/^\./, '');
    return new ConnectorError(code, lead + sentence(path || 'the value', this.#predicate), { path });
  }
}

function sentence(subject: string, predicate: string): string {
  return `${subject} ${predicate}${predicate.endsWith('.') ? '' : '.'}`;
}

/** For a `catch` block: adds a step to a value's problem, and leaves any other error as it is. */
export function within(error: unknown, step: string | number): unknown {
  return error instanceof ValueProblem ? error.within(step) : error;
}
