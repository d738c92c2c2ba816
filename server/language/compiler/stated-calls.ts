import { ConnectorError } from '../../../connector/errors/connector-error.js';
import { TaskFailure } from '../runtime/task-failure.js';
import type { Environment } from '../runtime/task-run.js';

/** A tag whose webject has a fixed name, with what the task's text tells of its parameters. */
export interface StatedCall {
  readonly name: string;
  readonly line: number;
  readonly params: Map<string, (string | undefined)[]>;
  /** A parameter's very name is left to the run, so nothing is sure. */
  isOpen: boolean;
}

/** The errors that these tags would meet on every run. */
export async function checkCalls(
  calls: readonly StatedCall[],
  file: string,
  environment: Environment,
): Promise<ConnectorError[]> {
  const errors: ConnectorError[] = [];
  for (const { name, line, params, isOpen } of calls) {
    try {
      if (!isOpen) await environment.webjects.find(name).check(params, environment);
    } catch (error) {
      errors.push(
        error instanceof ConnectorError && error.file !== undefined ? error : new TaskFailure(error, file, line),
      );
    }
  }
  return errors;
}
