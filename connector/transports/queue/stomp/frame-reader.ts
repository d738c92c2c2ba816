import { Parser } from '@stomp/stompjs';

export interface Frame {
  readonly command: string;
  /** Has no prototype, so any name is data. */
  readonly headers: Readonly<Record<string, string | undefined>>;
  /** Empty where `size` is past the limit. */
  readonly body: Buffer;
  readonly size: number;
}

const EMPTY = Buffer.alloc(0);
const MAX_HEAD_BYTES = 16 * 1024 * 1024;
const ESCAPED: Readonly<Record<string, string>> = { r: '\r', n: '\n', c: ':', '\\': '\\' };

/** In one pass: stompjs undoes one escape after another, which turns `CORP\\nancy` into two lines. */
function unescape(text: string): string {
  if (!text.includes('\\')) return text;
  // ActiveMQ's ids are full of colons, and a plain replacement is several times as quick.
  const rest = text.includes('\\\\') ? text : text.replaceAll('\\c', ':');
  return rest.replace(/\\([rnc\\])/g, (_, letter: string) => ESCAPED[letter] ?? letter);
}

/** Where the blank line after the headers ends, or -1. */
function endOfHead(bytes: Buffer, start: number): number {
  for (let at = bytes.indexOf(10, start); at >= 0; at = bytes.indexOf(10, at + 1)) {
    if (bytes[at + 1] === 10) return at + 2;
    if (bytes[at + 1] === 13 && bytes[at + 2] === 10) return at + 3;
  }
  return -1;
}

/**
 * Cuts a socket's bytes into frames. stompjs parses each head. Bodies go past it, since it holds every byte as an item
 * of an array and has no limit: one large message would end each process that it is delivered to.
 */
export class FrameReader {
  readonly #maxBodyBytes: number;
  readonly #onFrame: (frame: Frame) => void;
  readonly #parser: Parser;
  #unread: Buffer = EMPTY;
  #head: Pick<Frame, 'command' | 'headers'> | undefined;
  /** Of the body, where the head states it. Otherwise a NUL ends the body. */
  #length: number | undefined;
  #chunks: Buffer[] = [];
  #size = 0;

  constructor(maxBodyBytes: number, onFrame: (frame: Frame) => void) {
    this.#maxBodyBytes = maxBodyBytes;
    this.#onFrame = onFrame;
    this.#parser = new Parser(
      ({ command = '', headers: lines }) => {
        const headers = Object.create(null) as Record<string, string>;
        // STOMP 1.2: of repeated headers the first counts.
        for (const [name, value] of lines) headers[unescape(name)] ??= unescape(value);
        if (this.#length !== undefined) headers['content-length'] = String(this.#length);
        this.#head = { command, headers };
      },
      () => {},
    );
  }

  /** Throws where the bytes are no STOMP. */
  write(chunk: Buffer): void {
    const bytes = this.#unread.length > 0 ? Buffer.concat([this.#unread, chunk]) : chunk;
    this.#unread = EMPTY;
    for (let at = 0; at < bytes.length;) at = this.#head ? this.#readBody(bytes, at) : this.#readHead(bytes, at);
  }

  #readHead(bytes: Buffer, start: number): number {
    // Line ends between frames are heartbeats.
    if (bytes[start] === 10 || bytes[start] === 13) return start + 1;
    const end = endOfHead(bytes, start);
    if (end < 0) {
      this.#unread = bytes.subarray(start);
      if (this.#unread.length > MAX_HEAD_BYTES) throw new Error('the headers of a frame do not end');
      return bytes.length;
    }
    this.#length = undefined;
    const head = bytes.toString('utf8', start, end).replace(/\ncontent-length:([^\n]*)/g, (_, digits: string) => {
      if (!/^\d+\r?$/.test(digits)) throw new Error('a frame has a content-length that is no number');
      this.#length ??= Number(digits);
      return '';
    });
    // The parser takes any bytes, and is slow to encode a string itself.
    this.#parser.parseChunk(Buffer.from(`${head}\0`) as unknown as ArrayBuffer);
    if (!this.#head) throw new Error('a frame has a header with no colon');
    return end;
  }

  #readBody(bytes: Buffer, start: number): number {
    const end = this.#length === undefined ? bytes.indexOf(0, start) : start + this.#length - this.#size;
    const isLast = end >= 0 && end < bytes.length;
    const piece = bytes.subarray(start, isLast ? end : bytes.length);
    this.#size += piece.length;
    if (this.#size <= this.#maxBodyBytes) this.#chunks.push(piece);
    else this.#chunks = [];
    if (!isLast) return bytes.length;
    const body = this.#chunks.length === 1 ? piece : Buffer.concat(this.#chunks);
    const { command, headers } = this.#head as Frame;
    const frame = { command, headers, body, size: this.#size };
    [this.#head, this.#chunks, this.#size] = [undefined, [], 0];
    this.#onFrame(frame);
    return end + 1;
  }
}
