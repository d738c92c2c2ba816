import type { Settings } from '../configuration/settings.js';
import type { MessageSecurity, SecuredCall } from '../envelope/message-security.js';
import { ConnectorError } from '../errors/connector-error.js';
import { ValueProblem } from '../errors/value-problem.js';
import type { ClientSignatures } from './client-signatures.js';
import { ownBlock, securityBlock, usernameToken, withHeaderBlocks } from './header-blocks.js';

function requestBlocks(settings: Settings, { identity, target }: SecuredCall): string {
  try {
    let blocks = settings.usernameToken
      ? securityBlock(usernameToken(identity, settings.usernameToken), 'request')
      : '';
    if (!settings.signRequests) return blocks;
    // The transport states the action outside the envelope, where no signature reaches.
    blocks += ownBlock('action', target.action);
    return identity.authUser ? blocks + ownBlock('authUser', identity.authUser) : blocks;
  } catch (error) {
    if (!(error instanceof ValueProblem)) throw error;
    const message = "The handle's userName, password or authUser holds a character that XML cannot carry.";
    throw new ConnectorError('INVALID_ARGUMENT', message);
  }
}

/** The signing libraries and the stores are loaded by the first call. If that fails, the next call tries again. */
export function createClientSecurity(settings: Settings): MessageSecurity {
  let opening: Promise<ClientSignatures> | undefined;
  const signatures = (): Promise<ClientSignatures> =>
    (opening ??= import('./client-signatures.js')
      .then(({ ClientSignatures }) => ClientSignatures.open(settings))
      .catch((error: unknown) => {
        opening = undefined;
        throw error;
      }));
  return {
    async protect(xml, call) {
      const opened = settings.signRequests || settings.requireSignedReplies ? await signatures() : undefined;
      const blocks = requestBlocks(settings, call);
      const whole = blocks === '' ? xml : withHeaderBlocks(xml, blocks);
      return opened ? opened.sign(whole, call) : whole;
    },
    verify: settings.requireSignedReplies ? async (xml, call) => (await signatures()).verify(xml, call) : undefined,
  };
}
