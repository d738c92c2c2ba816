import { isUtf8 } from 'node:buffer';
import { headerParameters, quote } from './parameters.js';
import load from '../../on-demand.cjs';

/** A Content-Disposition in printable ASCII, whatever the name holds. */
export function contentDisposition(name: string): string {
  const plain = name.replace(/[^ -~]/gu, '_');
  const header = `attachment; filename=${quote(plain)}`;
  // `=?` would be read as the start of an encoded word.
  if (plain === name && !name.includes('=?')) return header;
  const escaped = Buffer.from(name)
    .toString('latin1')
    .replace(/[^\w.~-]/g, (byte) => `%${byte.charCodeAt(0).toString(16).toUpperCase().padStart(2, '0')}`);
  return `${header}; filename*=UTF-8''${escaped}`;
}

/** A part's file name, less any folders (RFC 2183, 2.3). The headers have one character for each byte. */
export function receivedFileName(disposition = '', contentType = ''): string | undefined {
  const stated = textParameter(disposition, 'filename') ?? textParameter(contentType, 'name');
  const name = stated
    ?.split(/[/\\]/)
    .at(-1)
    ?.replace(/\p{Cc}/gu, '_');
  return name === '' || name === '.' || name === '..' ? undefined : name;
}

function textParameter(header: string, name: string): string | undefined {
  const parameters = headerParameters(header);
  const plain = parameters.get(name);
  return extendedValue(parameters, name) ?? (plain === undefined ? undefined : decodeWords(decode(plain)));
}

/** RFC 2231: `name*=charset'language'escaped`, or the same in sections `name*0*`, `name*1` and so on. */
function extendedValue(parameters: ReadonlyMap<string, string>, name: string): string | undefined {
  const keys = parameters.has(`${name}*`) ? [`${name}*`] : sectionKeys(parameters, name);
  let charset: string | undefined;
  const sections = keys.map((key, index) => {
    const value = parameters.get(key) ?? '';
    if (!key.endsWith('*')) return value;
    const prefix = index === 0 ? /^([^']*)'[^']*'/.exec(value) : null;
    charset ??= prefix?.[1];
    return unescapeBytes(value.slice(prefix?.[0].length), /%([\da-f]{2})/gi);
  });
  return keys.length === 0 ? undefined : decode(sections.join(''), charset);
}

function sectionKeys(parameters: ReadonlyMap<string, string>, name: string): string[] {
  const keys: string[] = [];
  for (;;) {
    const key = [`${name}*${keys.length}*`, `${name}*${keys.length}`].find((each) => parameters.has(each));
    if (key === undefined) return keys;
    keys.push(key);
  }
}

/** RFC 2047 words. The standard bars them from parameters, but JavaMail and .NET write them there. */
function decodeWords(text: string): string {
  return text
    .replace(/\?=\s+=\?/g, '?==?')
    .replace(/=\?([\w-]+)(?:\*[\w-]*)?\?([bq])\?([^?]*)\?=/gi, (_word, charset: string, form: string, data: string) => {
      const bytes =
        form.toLowerCase() === 'b'
          ? Buffer.from(data, 'base64').toString('latin1')
          : unescapeBytes(data.replaceAll('_', ' '), /=([\da-f]{2})/gi);
      return decode(bytes, charset);
    });
}

function unescapeBytes(text: string, escape: RegExp): string {
  return text.replace(escape, (_escape, hex: string) => String.fromCharCode(parseInt(hex, 16)));
}

/** With no known charset: UTF-8 where the bytes are valid as that, else Windows-1252. */
function decode(byteText: string, charset = ''): string {
  const bytes = Buffer.from(byteText, 'latin1');
  const known = /^[a-z][\w-]*$/i.test(charset) && load.iconv().encodingExists(charset);
  return load.iconv().decode(bytes, known ? charset : isUtf8(bytes) ? 'utf-8' : 'cp1252');
}
