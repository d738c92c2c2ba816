import { ConnectorError } from '../../errors/connector-error.js';

/** `predicate` completes "The multipart message …". */
export function malformed(predicate: string): ConnectorError {
  return new ConnectorError('INVALID_MESSAGE', `The multipart message ${predicate}.`);
}
