import { verify, type X509Certificate } from 'node:crypto';
import { keyProblem, subjectOf, validityProblem } from '../keystores/certificates.js';
import { refusal } from '../refusal.js';
import type { StatedSignature } from './read-signature.js';

/** Each trusted key may be tried on it, before the sender is known. */
const SIGNED_INFO_BYTES = 1024 * 1024;

/** Of several, such as a certificate and its renewal, one that is valid now. */
function best(certificates: readonly X509Certificate[]): X509Certificate | undefined {
  return certificates.find((each) => validityProblem(each) === undefined) ?? certificates[0];
}

function checkTrusted(certificate: X509Certificate, trusted: readonly X509Certificate[]): void {
  if (trusted.some(({ raw }) => raw.equals(certificate.raw))) return;
  const issuer = best(
    trusted.filter((each) => each.ca && certificate.checkIssued(each) && certificate.verify(each.publicKey)),
  );
  if (!issuer) {
    const advice = "Add it, or the authority that issued it, to the receiver's trustStoreFilename.";
    throw refusal(`The signer's certificate ${subjectOf(certificate)} is not trusted. ${advice}`);
  }
  const problem = validityProblem(issuer);
  if (problem) throw refusal(`The certificate of the signer's authority ${subjectOf(issuer)} ${problem}.`);
}

/** Throws unless a trusted certificate that is valid now has signed `signedInfo`, which is in canonical form. */
export function authenticate(stated: StatedSignature, signedInfo: Buffer, trusted: readonly X509Certificate[]): void {
  const { certificate, keyType, hash, value } = stated;
  if (signedInfo.length > SIGNED_INFO_BYTES) throw refusal('The signature is larger than a message could need.');
  if (certificate) checkTrusted(certificate, trusted);
  // Trying each trusted key finds a signer that is only named, however its name is written.
  const signer = best(
    (certificate ? [certificate] : trusted).filter(
      ({ publicKey: key }) =>
        key.asymmetricKeyType === keyType && verify(hash, signedInfo, { key, dsaEncoding: 'ieee-p1363' }, value),
    ),
  );
  if (!signer) {
    throw refusal(
      certificate
        ? `The signature was changed, or was not made with the key of ${subjectOf(certificate)}.`
        : "The signer is not trusted, or the signature was changed. The message holds no certificate, so the signer's own must be in the receiver's trustStoreFilename.",
    );
  }
  const problem = validityProblem(signer) ?? keyProblem(signer);
  if (problem) throw refusal(`The signer's certificate ${subjectOf(signer)} ${problem}.`);
}
