import { isUtf8 } from 'node:buffer';
import { ConnectorError } from '../errors/connector-error.js';
import load from '../on-demand.cjs';

/** The charset that a byte-order mark states, or that the zero bytes of unmarked UTF-16 give away. */
export function markedCharset(bytes: Uint8Array): string | undefined {
  const [first, second, third, fourth] = bytes;
  if (first === 0xef && second === 0xbb && third === 0xbf) return 'utf-8';
  if (first === 0xff && second === 0xfe) return third === 0 && fourth === 0 ? 'utf-32le' : 'utf-16le';
  if (first === 0xfe && second === 0xff) return 'utf-16be';
  if (first === 0 && second === 0 && third === 0xfe && fourth === 0xff) return 'utf-32be';
  if (first && second === 0 && third && fourth === 0) return 'utf-16le';
  if (first === 0 && second && third === 0 && fourth) return 'utf-16be';
  return undefined;
}

/** The encoding in an XML declaration that is written in single bytes. */
export function declaredCharset(bytes: Uint8Array): string | undefined {
  const start = Buffer.from(bytes.buffer, bytes.byteOffset, Math.min(bytes.length, 512)).toString('latin1');
  const name = /^\s*<\?xml\s[^>]*?encoding\s*=\s*["']([^"']+)["']/.exec(start)?.[1];
  // A declaration that could be read this way is not in UTF-16, whatever it says.
  return name === undefined || /^utf-?(16|32)/i.test(name) ? undefined : name;
}

/** A file that is mostly UTF-8 has no right reading: as Windows-1252 its good characters would turn into others. */
function refuseDamagedUtf8(bytes: Uint8Array, file: string): void {
  const text = new TextDecoder().decode(bytes);
  const bad = text.split('\ufffd');
  if ((text.match(/[\x80-\ufffc]/g)?.length ?? 0) < Math.max(2, bad.length)) return;
  const line = bad[0]?.split(/\r\n?|\n/).length;
  const message = 'This line has a byte that is not UTF-8, though the rest of the file seems to be. Save it as UTF-8.';
  throw new ConnectorError('FILE_FAILED', message, { file, line });
}

/**
 * Decodes a file as people save it, and drops its byte-order mark. A mark decides first. Valid UTF-8 is next, since
 * editors convert a file and leave its declaration; then comes `charset` or the XML declaration; then Windows-1252.
 */
export function decodeTextFile(bytes: Uint8Array, file: string, charset?: string): string {
  const stated = charset ?? declaredCharset(bytes);
  const legacy = stated === undefined || /^(utf-?8|iso-8859-1|latin-?1|(us-)?ascii)$/i.test(stated) ? 'cp1252' : stated;
  const name = markedCharset(bytes) ?? (isUtf8(bytes) ? 'utf-8' : legacy);
  if (name === 'cp1252') refuseDamagedUtf8(bytes, file);
  if (!load.iconv().encodingExists(name)) {
    throw new ConnectorError('FILE_FAILED', `The encoding "${String(name)}" is not known.`, { file, line: 1 });
  }
  return load.iconv().decode(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length), name);
}
