import { parseEnvelope } from '../../connector/security/envelope-tree.js';
import { securityBlock, signatureConfirmation, withHeaderBlocks } from '../../connector/security/header-blocks.js';
import { loadTrusted } from '../../connector/security/keystores/read-store.js';
import { loadSigner, type Signer } from '../../connector/security/keystores/signer.js';
import { OWN_HEADERS, WSSE } from '../../connector/security/names.js';
import { refusal } from '../../connector/security/refusal.js';
import { signEnvelope } from '../../connector/security/sign-envelope.js';
import { checkAuthUserSigned } from '../../connector/security/verifying/signed-parts.js';
import { Verifier } from '../../connector/security/verifying/verifier.js';
import type { EndpointSecurity, VerifiedRequest } from '../soap/answer.js';
import type { SoapRequest } from '../soap/contract.js';
import type { EndpointSecuritySettings } from './endpoint-security.js';
import { checkSignedRoute } from './signed-route.js';

export async function openServerSignatures(settings: EndpointSecuritySettings): Promise<EndpointSecurity> {
  const { trustStoreFilename: path, requireSignedRequests } = settings;
  const verifier = path === undefined ? undefined : new Verifier(await loadTrusted(path, settings), settings);
  const signer = settings.signReplies ? await loadSigner(settings) : undefined;
  const signatures = new WeakMap<SoapRequest, string>();

  function verify(trusted: Verifier, xml: string, request: SoapRequest): VerifiedRequest {
    // A plain request is spared the tree and its limit. One that hides these names gains nothing: it stays unsigned.
    if (!requireSignedRequests && !xml.includes(WSSE) && !xml.includes(OWN_HEADERS)) return { xml, user: undefined };
    const tree = parseEnvelope(xml, settings);
    const { transport, redelivered } = request.caller;
    const verified = trusted.verify(tree, { onQueue: transport === 'queue', redelivered });
    if (!verified) {
      checkAuthUserSigned(tree.blocks);
      if (requireSignedRequests) throw refusal('This server takes only signed requests. Set signRequests to true.');
      if (tree.security)
        throw refusal('The Security header holds no signature, and this server checks no other token.');
      return { xml, user: undefined };
    }
    signatures.set(request, verified.signatureValue);
    const action = verified.action ?? verified.addressingAction;
    if (action === undefined && settings.requireSignedAction) {
      throw refusal('This server needs the action signed. Add the header Action of WS-Addressing to the signature.');
    }
    return {
      xml: verified.xml,
      user: verified.authUser || undefined,
      checkRoute: (operation, element) => checkSignedRoute(action, operation, element),
    };
  }

  function protect(own: Signer, xml: string, request: SoapRequest): string {
    const answered = signatures.get(request);
    const whole = withHeaderBlocks(xml, securityBlock(answered ? signatureConfirmation(answered) : '', 'reply'));
    const lifetime = settings[request.caller.transport === 'queue' ? 'signature.queueLifetime' : 'signature.lifetime'];
    return signEnvelope(whole, own, Date.now() + lifetime, settings).xml;
  }

  return {
    verify: verifier && ((xml, request) => new Promise((resolve) => resolve(verify(verifier, xml, request)))),
    protect: signer && ((xml, request) => new Promise((resolve) => resolve(protect(signer, xml, request)))),
  };
}
