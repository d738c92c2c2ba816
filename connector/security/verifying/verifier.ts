import { createHash, type X509Certificate } from 'node:crypto';
import { WS_ADDRESSING } from '../../xml/namespaces.js';
import type { XmlElement } from '../../xml/xml-element.js';
import { canonicalize } from '../canonical.js';
import { single, type EnvelopeTree, type SecuritySettings } from '../envelope-tree.js';
import { DSIG, OWN_HEADERS, WSSE11, WSU } from '../names.js';
import { refusal } from '../refusal.js';
import { authenticate } from './authenticate.js';
import { readSignature } from './read-signature.js';
import { ReplayCache } from './replay-cache.js';
import { checkDigest, checkDroppable, resolveReferences, type SignedPart } from './signed-parts.js';
import { checkTimestamp } from './timestamp.js';
import { trustedEnvelope } from './trusted-envelope.js';

export interface Delivery {
  readonly onQueue: boolean;
  /** A broker hands the message over again, so it may have been seen. */
  readonly redelivered: boolean;
}

/** All of it was signed. */
export interface VerifiedMessage {
  readonly xml: string;
  /** In base64. */
  readonly signatureValue: string;
  readonly authUser: string | undefined;
  /** The SOAPAction, which our own requests state. */
  readonly action: string | undefined;
  readonly addressingAction: string | undefined;
  /** In a reply: the signature of the request that it answers. */
  readonly confirms: string | undefined;
}

/** Checks messages against trusted certificates, and remembers those that it has accepted. */
export class Verifier {
  readonly #trusted: readonly X509Certificate[];
  readonly #settings: SecuritySettings;
  readonly #seen: ReplayCache;

  constructor(trusted: readonly X509Certificate[], settings: SecuritySettings) {
    this.#trusted = trusted;
    this.#settings = settings;
    this.#seen = new ReplayCache(settings);
  }

  /** Gives `undefined` for a message with no signature. The Body is touched last, once the sender is known. */
  verify(tree: EnvelopeTree, { onQueue, redelivered }: Delivery): VerifiedMessage | undefined {
    const settings = this.#settings;
    const { security } = tree;
    const signature = security && single(security.elements, DSIG, 'Signature');
    if (!signature) return undefined;
    const stated = readSignature(signature, security);
    const signedInfo = Buffer.from(canonicalize(stated.signedInfo, stated.inclusivePrefixes, settings));
    authenticate(stated, signedInfo, this.#trusted);

    // Not the signature's value: anybody can turn one of ECDSA into a second that is as good.
    const key = createHash('sha256').update(signedInfo).digest().toString('latin1', 0, 16);
    if (this.#seen.has(key) && !(onQueue && redelivered)) {
      throw refusal('The message is a replay: its signature has been accepted before. Sign a resend afresh.');
    }
    const references = resolveReferences(tree, stated.references);
    const timestamp = single(security.elements, WSU, 'Timestamp');
    if (!timestamp || !references.has(timestamp)) throw refusal('The message has no signed timestamp.');
    const until = checkTimestamp(timestamp, onQueue, settings);
    checkDroppable(
      tree.blocks.filter((block) => !references.has(block)),
      tree.root.namespace,
    );

    const parts = [...references].map(([element, reference]) => checkDigest(element, reference, settings));
    const body = parts.find(({ element }) => element === tree.body) as SignedPart;
    const blocks = parts.filter(({ element }) => tree.blocks.includes(element));
    const signed = (namespace: string, name: string): XmlElement | undefined =>
      single([...references.keys()], namespace, name);
    const verified = {
      xml: trustedEnvelope(blocks, body, settings),
      signatureValue: stated.value.toString('base64'),
      authUser: signed(OWN_HEADERS, 'authUser')?.text,
      action: signed(OWN_HEADERS, 'action')?.text,
      addressingAction: signed(WS_ADDRESSING, 'Action')?.text.trim(),
      confirms: signed(WSSE11, 'SignatureConfirmation')?.attribute('Value')?.replace(/\s/g, ''),
    };
    this.#seen.add(key, until);
    return verified;
  }
}
