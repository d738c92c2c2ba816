const WSS = 'http://docs.oasis-open.org/wss/2004/01/oasis-200401-wss';

export const WSSE = `${WSS}-wssecurity-secext-1.0.xsd`;
export const WSSE11 = 'http://docs.oasis-open.org/wss/oasis-wss-wssecurity-secext-1.1.xsd';
export const WSU = `${WSS}-wssecurity-utility-1.0.xsd`;
export const DSIG = 'http://www.w3.org/2000/09/xmldsig#';
export const EXCLUSIVE_C14N = 'http://www.w3.org/2001/10/xml-exc-c14n#';
/** Of the header blocks `authUser` and `action`, for which no standard has a place. */
export const OWN_HEADERS = 'urn:ie-connector:security';

export const BASE64_BINARY = `${WSS}-soap-message-security-1.0#Base64Binary`;
export const X509_V3 = `${WSS}-x509-token-profile-1.0#X509v3`;
export const USERNAME_TOKEN_PROFILE = `${WSS}-username-token-profile-1.0`;

/** Signature methods add `rsa-sha256` and the like (RFC 6931). */
export const DSIG_MORE = 'http://www.w3.org/2001/04/xmldsig-more#';
export const SHA256 = 'http://www.w3.org/2001/04/xmlenc#sha256';

/** The namespaces of those children of the Security header that a signature covers. */
export const TOKEN_NAMESPACES: readonly string[] = [WSSE, WSSE11, WSU];
