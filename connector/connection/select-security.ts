import type { Settings } from '../configuration/settings.js';
import type { MessageSecurity } from '../envelope/message-security.js';
import { ConnectorError } from '../errors/connector-error.js';
import { createClientSecurity } from '../security/client-security.js';
import type { Identity } from '../transports/transport.js';

export function selectSecurity(settings: Settings): MessageSecurity | undefined {
  const { signRequests, requireSignedReplies, usernameToken, trustStoreFilename } = settings;
  if (requireSignedReplies && trustStoreFilename === undefined) {
    const message =
      "requireSignedReplies needs trustStoreFilename: a file with the server's certificate or its authority.";
    throw new ConnectorError('INVALID_CONFIGURATION', message);
  }
  return signRequests || requireSignedReplies || usernameToken ? createClientSecurity(settings) : undefined;
}

const warned = new WeakSet<Settings>();

/** As with Info*Engine's own connector, `authUser` without a signature is no error. Each factory warns of it once. */
export function checkIdentity(settings: Settings, { authUser, userName }: Identity): void {
  if (authUser && !settings.signRequests && !warned.has(settings)) {
    warned.add(settings);
    const message = 'authUser counts only on a signed request. Set signRequests to true.';
    process.emitWarning(message, { code: 'IE_CONNECTOR_UNSIGNED_AUTH_USER' });
  }
  if (settings.usernameToken && !userName) {
    const message = 'usernameToken is set, so getConnection needs a userName and its password.';
    throw new ConnectorError('INVALID_ARGUMENT', message);
  }
}
