import { isAscii, isUtf8 } from 'node:buffer';
import type iconv from 'iconv-lite';
import { ConnectorError } from '../errors/connector-error.js';
import { declaredCharset, markedCharset } from './charsets.js';
import load from '../on-demand.cjs';

/** Enough for a byte-order mark and an XML declaration. */
const LOOK_AHEAD = 128;
const EMPTY = Buffer.alloc(0);

/** How many bytes at the end are the start of a character that the next chunk completes. */
function unfinishedBytes(bytes: Buffer): number {
  for (let back = 1; back <= Math.min(3, bytes.length); back++) {
    const byte = bytes[bytes.length - back] ?? 0;
    if (byte < 0x80) return 0;
    if (byte >= 0xc0) return back < (byte >= 0xf0 ? 4 : byte >= 0xe0 ? 3 : 2) ? back : 0;
  }
  return 0;
}

/** Decodes a message as it arrives. A byte-order mark decides its charset, then the header, then the declaration. */
export class MessageDecoder {
  readonly #headerCharset: string | undefined;
  #held: Buffer = EMPTY;
  #decided = false;
  #other: ReturnType<typeof iconv.getDecoder> | undefined;

  constructor(contentType: string | undefined) {
    this.#headerCharset = contentType && /;\s*charset\s*=\s*["']?([^\s;"']+)/i.exec(contentType)?.[1];
  }

  write(chunk: Uint8Array, last = false): string {
    let bytes = Buffer.isBuffer(chunk) ? chunk : Buffer.from(chunk.buffer, chunk.byteOffset, chunk.length);
    if (this.#held.length > 0) bytes = Buffer.concat([this.#held, bytes]);
    this.#held = EMPTY;
    if (!this.#decided) {
      if (bytes.length < LOOK_AHEAD && !last) {
        this.#held = Buffer.from(bytes);
        return '';
      }
      bytes = this.#decide(bytes);
    }
    if (this.#other) return this.#other.write(bytes) + (last ? (this.#other.end() ?? '') : '');
    if (isAscii(bytes)) return bytes.toString('latin1');
    const whole = bytes.subarray(0, bytes.length - (last ? 0 : unfinishedBytes(bytes)));
    this.#held = Buffer.from(bytes.subarray(whole.length));
    if (isUtf8(whole)) return whole.toString();
    throw new ConnectorError('INVALID_MESSAGE', 'The message is not valid UTF-8, and states no other charset.');
  }

  end(): string {
    return this.#decided && !this.#other && this.#held.length === 0 ? '' : this.write(EMPTY, true);
  }

  #decide(bytes: Buffer): Buffer {
    this.#decided = true;
    const charset = markedCharset(bytes) ?? this.#headerCharset ?? declaredCharset(bytes) ?? 'utf-8';
    if (/^utf-?8$/i.test(charset)) return bytes[0] === 0xef && markedCharset(bytes) ? bytes.subarray(3) : bytes;
    if (!load.iconv().encodingExists(charset)) {
      throw new ConnectorError('INVALID_MESSAGE', `The message's charset ${JSON.stringify(charset)} is not known.`);
    }
    this.#other = load.iconv().getDecoder(charset);
    return bytes;
  }
}
