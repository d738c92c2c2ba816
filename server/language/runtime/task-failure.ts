import { ConnectorError, messageOf } from '../../../connector/errors/connector-error.js';
import { SoapFault } from '../../../connector/errors/soap-fault.js';
import { sameName } from '../../../connector/groups/group-value.js';

export const DEFAULT_EXCEPTION_CLASS = 'com.infoengine.util.IEException';

/** Something that a task threw, with its file and line. `cause` is what was thrown. */
export class TaskFailure extends ConnectorError {
  constructor(cause: unknown, file: string, line: number) {
    const isOwn = cause instanceof ConnectorError;
    const kind = cause instanceof Error && !isOwn && cause.name !== 'Error' ? `${cause.name}: ` : '';
    super(isOwn ? cause.code : 'TASK_FAILED', kind + messageOf(cause), { cause, file, line });
  }
}

/** An error in what a task asks for. File and line are added as it passes the tag. */
export function mistake(message: string): ConnectorError {
  return new ConnectorError('TASK_FAILED', message);
}

export function unwrapped(error: unknown): unknown {
  return error instanceof TaskFailure ? error.cause : error;
}

/** A fault's own class, the name of a JavaScript error, or Info*Engine's general exception. */
export function exceptionClassOf(thrown: unknown): string {
  if (thrown instanceof SoapFault) return thrown.exceptionClass ?? thrown.name;
  return thrown instanceof Error && !(thrown instanceof ConnectorError) ? thrown.name : DEFAULT_EXCEPTION_CLASS;
}

/** The index of the failure block for an exception: the first that names its class, else the first for any. */
export function handlerFor(exceptionClass: string, handled: readonly string[]): number {
  const named = handled.findIndex((name) => sameName(name, exceptionClass) || exceptionClass.endsWith(`.${name}`));
  return named >= 0 ? named : handled.findIndex((name) => /^((java\.lang\.)?(Exception|Throwable))?$/.test(name));
}
