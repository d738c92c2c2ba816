import { ValueProblem } from '../../errors/value-problem.js';
import { Base64Decoder } from '../base64.js';
import { malformed } from './malformed.js';

/** Undoes a Content-Transfer-Encoding. Bad input throws a `ValueProblem`. */
export interface TransferDecoder {
  write(chunk: Buffer): Buffer;
  end(): void;
}

const unchanged: TransferDecoder = { write: (chunk) => chunk, end: () => {} };

export function transferDecoder(encoding = ''): TransferDecoder {
  const name = encoding.toLowerCase();
  if (['', 'binary', '8bit', '7bit'].includes(name)) return unchanged;
  if (name === 'quoted-printable') return new QuotedPrintableDecoder();
  if (name !== 'base64') throw malformed(`has a part in the unknown encoding ${JSON.stringify(name.slice(0, 40))}`);
  const decoder = new Base64Decoder();
  return { write: (chunk) => decoder.write(chunk.toString('latin1')), end: () => decoder.end() };
}

const [tab, lineFeed, carriageReturn, space, equals] = [9, 10, 13, 32, 61];
/** No line is longer (RFC 5322, 2.1.1), so a longer run of blanks is content rather than padding. */
const longestPadding = 998;

/** RFC 2045, 6.7. */
class QuotedPrintableDecoder implements TransferDecoder {
  #state: 'text' | 'escape' | 'second-digit' | 'soft-break' = 'text';
  #firstDigit = 0;
  /** Held back, because blanks at the end of a line are padding. */
  readonly #blanks: number[] = [];

  write(chunk: Buffer): Buffer {
    const output = Buffer.allocUnsafe(this.#blanks.length + chunk.length);
    let length = 0;
    for (const byte of chunk) {
      if (this.#state !== 'text') {
        const decoded = this.#escaped(byte);
        if (decoded !== undefined) output[length++] = decoded;
      } else if (isBlank(byte) && this.#blanks.length < longestPadding) {
        this.#blanks.push(byte);
      } else {
        if (this.#blanks.length > 0) {
          const kept = byte === carriageReturn || byte === lineFeed ? [] : this.#blanks;
          for (const blank of kept) output[length++] = blank;
          this.#blanks.length = 0;
        }
        if (byte === equals) this.#state = 'escape';
        else output[length++] = byte;
      }
    }
    return output.subarray(0, length);
  }

  end(): void {
    // A last `=` is a soft break whose line end belongs to the boundary.
    if (this.#state === 'second-digit') throw badEscape();
  }

  /** Takes a byte after `=`, and gives the byte that it completes. */
  #escaped(byte: number): number | undefined {
    const digit = parseInt(String.fromCharCode(byte), 16);
    if (this.#state === 'second-digit') {
      if (Number.isNaN(digit)) throw badEscape();
      this.#state = 'text';
      return this.#firstDigit * 16 + digit;
    }
    if (this.#state === 'escape' && !Number.isNaN(digit)) {
      this.#firstDigit = digit;
      this.#state = 'second-digit';
    } else if (byte === lineFeed) this.#state = 'text';
    else if (byte === carriageReturn || isBlank(byte)) this.#state = 'soft-break';
    else throw badEscape();
    return undefined;
  }
}

function isBlank(byte: number): boolean {
  return byte === space || byte === tab;
}

function badEscape(): ValueProblem {
  return new ValueProblem('must be quoted-printable, but it has a "=" with no two hexadecimal digits after it');
}
