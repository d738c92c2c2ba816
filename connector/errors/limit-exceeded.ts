import { ConnectorError } from './connector-error.js';

/** A refusal that names the setting which would allow the input. */
export function limitExceeded<Name extends string>(
  limits: Readonly<Record<NoInfer<Name>, number>>,
  name: Name,
  what: string,
): ConnectorError {
  return new ConnectorError('LIMIT_EXCEEDED', `${what}: the limit is ${limits[name]}. Raise ${name} to allow it.`);
}
