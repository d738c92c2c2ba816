import { ConnectorError } from '../errors/connector-error.js';

/** A message that fails verification. A server sends the reason to its client, so it names no file. */
export function refusal(reason: string): ConnectorError {
  return new ConnectorError('SIGNATURE_INVALID', reason);
}

/** Text that a stranger chose, fit for one line of a message or a log. */
export function quoted(text: string): string {
  return JSON.stringify(text.length > 200 ? `${text.slice(0, 200)}…` : text).replace(/\p{Cc}/gu, '\ufffd');
}
