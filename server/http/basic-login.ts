import { isUtf8 } from 'node:buffer';

/** Reads an Authorization header by RFC 7617. Older clients write Latin-1 where newer ones write UTF-8. */
export function basicLogin(header: string | undefined): { user: string; password: string } | undefined {
  const encoded = header === undefined ? undefined : /^basic +([\w+/=-]+)$/i.exec(header)?.[1];
  if (encoded === undefined) return undefined;
  const bytes = Buffer.from(encoded, 'base64');
  const text = bytes.toString(isUtf8(bytes) ? 'utf8' : 'latin1');
  const colon = text.indexOf(':');
  return colon < 1 ? undefined : { user: text.slice(0, colon), password: text.slice(colon + 1) };
}
