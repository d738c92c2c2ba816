import type { X509Certificate } from 'node:crypto';
import { quoted } from '../refusal.js';

/** NIST SP 800-131A allows no less for making signatures. */
const LEAST_RSA_BITS = 2048;

export function subjectOf(certificate: X509Certificate): string {
  // Node gives no subject for an empty name.
  return quoted((certificate.subject ?? '').replaceAll('\n', ', '));
}

/** Completes "The certificate …". */
export function validityProblem(certificate: X509Certificate): string | undefined {
  const [from, to] = [new Date(certificate.validFrom), new Date(certificate.validTo)];
  if (Date.now() > to.getTime()) return `expired on ${to.toISOString()}`;
  return Date.now() < from.getTime() ? `is not valid before ${from.toISOString()}` : undefined;
}

/** Completes "The certificate …". */
export function keyProblem({ publicKey }: X509Certificate): string | undefined {
  const { asymmetricKeyType: type = 'unknown', asymmetricKeyDetails: details } = publicKey;
  if (type === 'ec') return undefined;
  if (type !== 'rsa') return `has a key of type ${type.toUpperCase()}, where RSA or EC is needed`;
  const bits = details?.modulusLength ?? 0;
  return bits < LEAST_RSA_BITS ? `has an RSA key of ${bits} bits, where ${LEAST_RSA_BITS} are needed` : undefined;
}
