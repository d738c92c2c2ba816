import { isUtf8 } from 'node:buffer';
import iconv from 'iconv-lite';
import type { Attachment } from '../../connector/attachments/attachment.js';
import { quote } from '../../connector/codec/problems.js';
import { BadRequest } from '../http/request-body.js';

/** A field as it arrived. Its charset may be named only by a later field. */
export interface RawField {
  readonly name: Buffer | string;
  readonly value: Buffer | Attachment;
}

export function tooMuch(what: string, limit: number, setting: string): BadRequest {
  return new BadRequest(
    413,
    'LIMIT_EXCEEDED',
    `The form has more than ${limit} ${what}. Raise ${setting} to allow it.`,
  );
}

function unescaped(text: string): Buffer {
  const bytes = text
    .replaceAll('+', ' ')
    .replace(/%([\da-f]{2})/gi, (_escape, hex: string) => String.fromCharCode(parseInt(hex, 16)));
  return Buffer.from(bytes, 'latin1');
}

/** Splits `application/x-www-form-urlencoded`. `text` has one character for each byte. */
export function splitUrlEncoded(text: string, mostFields: number): RawField[] {
  const fields: RawField[] = [];
  for (const [pair] of text.matchAll(/[^&]+/g)) {
    if (fields.length === mostFields) throw tooMuch('fields', mostFields, 'limits.parts');
    const sign = pair.includes('=') ? pair.indexOf('=') : pair.length;
    fields.push({ name: unescaped(pair.slice(0, sign)), value: unescaped(pair.slice(sign + 1)) });
  }
  return fields;
}

/** With no charset: UTF-8 where the bytes are valid as that, else Windows-1252, which is what old pages send. */
export function decodeField(bytes: Buffer, charset: string | undefined): string {
  if (charset === undefined) return isUtf8(bytes) ? bytes.toString() : iconv.decode(bytes, 'cp1252');
  if (!/^[a-z]/i.test(charset) || /^(base64|hex)$/i.test(charset) || !iconv.encodingExists(charset)) {
    throw new BadRequest(415, 'INVALID_MESSAGE', `The charset ${quote(charset)} is not known.`);
  }
  if (/^utf-?8$/i.test(charset) && !isUtf8(bytes)) {
    throw new BadRequest(400, 'INVALID_MESSAGE', 'The form is not in UTF-8, although it says so.');
  }
  return iconv.decode(bytes, charset, { stripBOM: false });
}
