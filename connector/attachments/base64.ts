import { ValueProblem } from '../errors/value-problem.js';
import { asBuffer } from './content.js';
import { freeChunk, markSingleUse } from './single-use.js';

const blanks = ['\n', '\r', ' ', '\t'];

/** Decodes base64 that arrives in pieces. Unlike `Buffer.from`, it skips nothing but white space. */
export class Base64Decoder {
  /** Characters short of a group of four. */
  #rest = '';
  #padded = false;

  write(piece: string): Buffer {
    const text =
      this.#rest + (blanks.some((blank) => piece.includes(blank)) ? piece.replace(/[ \t\r\n]+/g, '') : piece);
    const whole = text.length - (text.length % 4);
    const groups = text.slice(0, whole);
    this.#rest = text.slice(whole);
    if (this.#padded && text !== '') throw notBase64('it goes on after its padding');
    const padding = groups.endsWith('==') ? 2 : groups.endsWith('=') ? 1 : 0;
    const bytes = Buffer.from(groups, 'base64');
    // Encoding it again is several times as fast as the pattern, and settles nearly every piece.
    if (bytes.toString('base64') !== groups && /[^A-Za-z0-9+/]/.test(groups.slice(0, whole - padding))) {
      throw notBase64('it holds other characters');
    }
    this.#padded ||= padding > 0;
    return markSingleUse(bytes);
  }

  end(): void {
    if (this.#rest !== '') throw notBase64('it stops within a group of four characters');
  }
}

function notBase64(reason: string): ValueProblem {
  return new ValueProblem(`must be base64, but ${reason}`);
}

/** Encodes chunks of any length as one run of base64. */
export async function* encodeBase64(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  let rest = Buffer.alloc(0);
  for await (const chunk of chunks) {
    const bytes = rest.length === 0 ? asBuffer(chunk) : markSingleUse(Buffer.concat([rest, chunk]));
    const whole = bytes.length - (bytes.length % 3);
    rest = Buffer.from(bytes.subarray(whole));
    const text = bytes.toString('base64', 0, whole);
    freeChunk(chunk);
    freeChunk(bytes);
    if (text !== '') yield markSingleUse(Buffer.from(text, 'latin1'));
  }
  if (rest.length > 0) yield Buffer.from(rest.toString('base64'), 'latin1');
}
