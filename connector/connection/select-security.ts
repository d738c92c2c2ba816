import type { Settings } from '../configuration/settings.js';
import type { MessageSecurity } from '../envelope/message-security.js';
import { ConnectorError } from '../errors/connector-error.js';

export function selectSecurity(settings: Settings): MessageSecurity | undefined {
  if (settings.signRequests) throw new ConnectorError('INVALID_CONFIGURATION', 'signRequests is not supported.');
  return undefined;
}
