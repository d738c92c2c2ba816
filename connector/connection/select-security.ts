import type { Settings } from '../configuration/settings.js';
import type { MessageSecurity } from '../envelope/message-security.js';
import { ConnectorError } from '../errors/connector-error.js';
import type { Identity } from '../transports/transport.js';

export function selectSecurity(settings: Settings): MessageSecurity | undefined {
  if (settings.signRequests) throw new ConnectorError('INVALID_CONFIGURATION', 'signRequests is not supported.');
  return undefined;
}

/** Refuses a handle whose calls would run as somebody else than it says. */
export function checkIdentity(settings: Settings, { authUser, userName }: Identity): void {
  if (authUser && !settings.signRequests) {
    const advice = 'Set signRequests to true, or leave authUser out.';
    throw new ConnectorError('INVALID_ARGUMENT', `authUser counts only on a signed request. ${advice}`);
  }
  if (settings.usernameToken && !userName) {
    const message = 'usernameToken is set, so getConnection needs a userName and its password.';
    throw new ConnectorError('INVALID_ARGUMENT', message);
  }
}
