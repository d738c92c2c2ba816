import { transportKind, type Settings } from '../configuration/settings.js';
import type { SecuredCall } from '../envelope/message-security.js';
import type { XmlElement } from '../xml/xml-element.js';
import { isNamed, parseEnvelope } from './envelope-tree.js';
import { loadTrusted } from './keystores/read-store.js';
import { loadSigner, type Signer } from './keystores/signer.js';
import { quoted, refusal } from './refusal.js';
import { signEnvelope } from './sign-envelope.js';
import { Verifier } from './verifying/verifier.js';

/** Anybody could have written an unsigned fault, so it is no `SoapFault`. Its text is still the best hint there is. */
function unsignedReply(body: XmlElement, { mask }: SecuredCall): Error {
  const fault = body.elements.find((each) => isNamed(each, body.namespace, 'Fault'));
  const text = (fault?.child('faultstring') ?? fault?.child('Reason')?.child('Text'))?.text;
  const hint =
    text === undefined ? 'Have the server sign its replies.' : `It is a fault that claims: ${quoted(mask(text))}.`;
  return refusal(`The reply is not signed, and requireSignedReplies is true. ${hint}`);
}

/** Signs the requests of one factory, and verifies their replies. */
export class ClientSignatures {
  readonly #settings: Settings;
  readonly #onQueue: boolean;
  readonly #signer: Signer | undefined;
  readonly #verifier: Verifier | undefined;
  /** A resend adds one, and the reply may answer any of them. */
  readonly #sent = new WeakMap<SecuredCall, string[]>();

  private constructor(settings: Settings, signer: Signer | undefined, verifier: Verifier | undefined) {
    this.#settings = settings;
    this.#onQueue = transportKind(settings) === 'queue';
    this.#signer = signer;
    this.#verifier = verifier;
  }

  /** Opens both stores, so that no request leaves whose reply could not be checked. */
  static async open(settings: Settings): Promise<ClientSignatures> {
    const signer = settings.signRequests ? await loadSigner(settings) : undefined;
    const path = settings.requireSignedReplies ? settings.trustStoreFilename : undefined;
    const verifier = path === undefined ? undefined : new Verifier(await loadTrusted(path, settings), settings);
    return new ClientSignatures(settings, signer, verifier);
  }

  sign(xml: string, call: SecuredCall): string {
    if (!this.#signer) return xml;
    const signed = signEnvelope(xml, this.#signer, this.#expiry(call), this.#settings);
    this.#sent.set(call, [...(this.#sent.get(call) ?? []), signed.signatureValue]);
    return signed.xml;
  }

  verify(xml: string, call: SecuredCall): string {
    const tree = parseEnvelope(xml, this.#settings);
    const verified = this.#verifier?.verify(tree, { onQueue: this.#onQueue, redelivered: false });
    if (!verified) throw unsignedReply(tree.body, call);
    if (verified.action !== undefined) throw refusal('The reply is a signed request that was sent back.');
    if (verified.confirms !== undefined && !this.#sent.get(call)?.includes(verified.confirms)) {
      throw refusal('The reply was signed for another request.');
    }
    return verified.xml;
  }

  /** On a queue a request may wait long for a worker, so its signature lasts for as long as its caller waits. */
  #expiry({ deadline = Infinity, target }: SecuredCall): number {
    const settings = this.#settings;
    const now = Date.now();
    if (!this.#onQueue) return now + settings['signature.lifetime'];
    const latest = now + settings['signature.queueLifetime'];
    if (target.oneWay) return latest;
    const wait = settings['out.queue.wait'];
    return Math.min(latest, deadline, wait > 0 ? now + wait : Infinity);
  }
}
