import { ConnectorError, type ErrorCode } from '../../errors/connector-error.js';

/** Names in lower case. */
export type HeaderMap = Map<string, string>;

/** These follow from the message and the connection. */
const RESERVED = /^(content-(length|type|encoding)|transfer-encoding|connection|keep-alive|upgrade|expect)$/;

/** Checks headers that a user gave. `source` names them in an error, which never shows a value. */
export function checkHeaders(headers: Readonly<Record<string, string>>, source: string, code: ErrorCode): HeaderMap {
  const checked: HeaderMap = new Map();
  for (const [given, value] of Object.entries(headers)) {
    const name = given.toLowerCase();
    if (!/^[\w!#$%&'*+.^`|~-]+$/.test(name)) {
      throw new ConnectorError(code, `${source} holds a header name with a character that HTTP does not allow there.`);
    }
    if (RESERVED.test(name)) throw new ConnectorError(code, `${source} cannot set ${given}: the transport does that.`);
    if (typeof value !== 'string' || /[^\t\x20-\x7e\x80-\xff]/.test(value)) {
      throw new ConnectorError(code, `${source} must give ${given} one line of text in Latin-1.`);
    }
    checked.set(name, value);
  }
  return checked;
}

/** An action is a URI, so what a quoted header cannot carry is percent-encoded. */
export function quotedAction(action: string): string {
  return `"${action.replace(/[^\x20-\x7e]+|["\\]/g, encodeURIComponent)}"`;
}

/** A Java or POSIX locale (`en_US`, `de_DE.UTF-8`, `sr_RS_#Latn`) or a language tag, as Accept-Language. */
export function languageTag(locale: string): string {
  const tag = locale
    .trim()
    .replace(/(_*#|[.@]).*/, '')
    .replace(/_+/g, '-');
  if (/^[a-z]{1,8}(-[a-z\d]{1,8})*$/i.test(tag)) return tag;
  throw new ConnectorError('INVALID_ARGUMENT', 'The locale must be a language with an optional region, such as en_US.');
}
