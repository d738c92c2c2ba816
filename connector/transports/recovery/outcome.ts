import { ConnectorError } from '../../errors/connector-error.js';

export type Outcome = 'not-sent' | 'unknown';

const UNKNOWN = ' The outcome is unknown: the call may have been carried out.';

/** The error of a call that got no whole reply. Where the request may have arrived, the message says so. */
export function withOutcome(error: ConnectorError, outcome: Outcome): ConnectorError {
  const { code, message, cause, status } = error;
  const text = outcome === 'unknown' ? message.replace(/(?<![.?!])$/, '.') + UNKNOWN : message;
  return new ConnectorError(code, text, { cause, status, outcome });
}
