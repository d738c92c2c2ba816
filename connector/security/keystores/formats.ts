/** How many of a file's first bytes tell its format. */
export const FORMAT_BYTES = 10;

/** A DER or BER sequence that starts with version 3 (RFC 7292, section 4). A certificate starts with another sequence. */
const PKCS12_START = /^30(?:[0-7].|80|81..|82.{4}|83.{6}|84.{8})020103/;

/** The content decides, since keytool writes PKCS12 even to a file named `.keystore` or `.jks`. */
export function binaryFormatOf(bytes: Buffer): 'JKS' | 'JCEKS' | 'PKCS12' | 'DER' | undefined {
  const start = bytes.toString('hex', 0, FORMAT_BYTES);
  if (start.startsWith('feedfeed')) return 'JKS';
  if (start.startsWith('cececece')) return 'JCEKS';
  if (PKCS12_START.test(start)) return 'PKCS12';
  return /^308[12]/.test(start) ? 'DER' : undefined;
}
