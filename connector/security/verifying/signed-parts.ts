import { createHash } from 'node:crypto';
import { isTrue } from '../../xml/tag.js';
import type { XmlElement } from '../../xml/xml-element.js';
import { canonicalize } from '../canonical.js';
import { isForLastReceiver, isNamed, type EnvelopeTree, type SecuritySettings } from '../envelope-tree.js';
import { OWN_HEADERS, TOKEN_NAMESPACES, WSU } from '../names.js';
import { quoted, refusal } from '../refusal.js';
import type { Reference } from './read-signature.js';

/** A signed element, with the text that its digest covers. */
export interface SignedPart {
  readonly element: XmlElement;
  readonly canonical: string;
}

/**
 * Finds what each reference means. An id counts only where the element itself would count: on the Body, a header
 * block or a token. So a signed element that was moved is missed, and cannot vouch for what took its place.
 */
export function resolveReferences(tree: EnvelopeTree, references: readonly Reference[]): Map<XmlElement, Reference> {
  const tokens = tree.security?.elements.filter(({ namespace }) => TOKEN_NAMESPACES.includes(namespace)) ?? [];
  const byId = new Map<string, XmlElement>();
  for (const element of [tree.body, ...tree.blocks, ...tokens]) {
    const id = element.attribute('Id', WSU) ?? element.attribute('Id');
    if (id === undefined) continue;
    if (byId.has(id)) throw refusal(`More than one element has the id ${quoted(id)}.`);
    byId.set(id, element);
  }
  const resolved = new Map<XmlElement, Reference>();
  for (const reference of references) {
    const element = byId.get(reference.id);
    if (!element) {
      const place = "is not the envelope's Body, a header block or a token";
      throw refusal(`The signed element ${quoted(reference.id)} ${place}. It may have been moved or removed.`);
    }
    resolved.set(element, reference);
  }
  if (!resolved.has(tree.body)) throw refusal('The signature does not cover the Body.');
  return resolved;
}

export function checkAuthUserSigned(unsigned: readonly XmlElement[]): void {
  if (unsigned.some((block) => isNamed(block, OWN_HEADERS, 'authUser'))) throw refusal('The authUser is not signed.');
}

/** Unsigned header blocks are dropped, so those that may not be ignored are refused. */
export function checkDroppable(unsigned: readonly XmlElement[], soap: string): void {
  checkAuthUserSigned(unsigned);
  const needed = unsigned.find(
    (each) => isTrue(each.attribute('mustUnderstand', soap)) && isForLastReceiver(each, soap),
  );
  if (needed) throw refusal(`The header ${quoted(needed.name)} is marked mustUnderstand, but is not signed.`);
}

export function checkDigest(element: XmlElement, reference: Reference, settings: SecuritySettings): SignedPart {
  const canonical = canonicalize(element, reference.inclusivePrefixes, settings);
  if (createHash(reference.hash).update(canonical).digest().equals(reference.digest)) return { element, canonical };
  throw refusal(`The element ${quoted(element.name)} was changed after it was signed.`);
}
