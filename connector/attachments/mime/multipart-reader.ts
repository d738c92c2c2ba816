import { ConnectorError } from '../../errors/connector-error.js';
import { delimiter, type DelimiterSearch } from './delimiter-search.js';
import { malformed } from './malformed.js';
import { trimBlanks } from './parameters.js';

/** By name in lower case, with one character for each byte. */
export type PartHeaders = ReadonlyMap<string, string>;

/** Headers start a part, and bytes belong to the part that was last started. */
export type MultipartEvent = PartHeaders | Buffer;

/** RFC 5322, 2.1.1. */
const longestLine = 998;
/** Names and types stay in memory, so all of a message's headers may take this many times the limit for one part. */
const headerLimitsInMessage = 2048;

/**
 * Reads a multipart body (RFC 2046, 5.1.1) into headers and bytes. The boundary counts only with a line to itself;
 * a line that just starts with it is content, as it is for JavaMail.
 */
export class MultipartReader {
  readonly #search: DelimiterSearch;
  readonly #delimiterBytes: Buffer;
  readonly #headerLimit: number;
  #place: 'preamble' | 'headers' | 'content' | 'epilogue' = 'preamble';
  /** What follows a delimiter, until it shows whether the line is a boundary line. */
  #line: string | undefined;
  /** The headers so far, after the line end of their boundary line. */
  #head = '';
  #headerBytes = 0;
  readonly #events: MultipartEvent[] = [];

  constructor(search: DelimiterSearch, boundary: string, headerLimit: number) {
    this.#search = search;
    this.#delimiterBytes = Buffer.from(`\r\n--${boundary}`);
    this.#headerLimit = headerLimit;
  }

  write(chunk: Buffer): MultipartEvent[] {
    for (const found of this.#search(chunk)) {
      if (found !== delimiter) this.#take(found);
      else if (this.#place !== 'epilogue') this.#takeDelimiter();
    }
    return this.#events.splice(0);
  }

  /** Gives the last events, or throws where the body is not complete. */
  end(): MultipartEvent[] {
    // The closing line needs no line end. The search may be holding one back.
    if (this.#line?.startsWith('--')) this.#take(Buffer.from('\r\n'));
    if (this.#place === 'preamble') throw malformed('does not hold the boundary that its Content-Type names');
    if (this.#place !== 'epilogue') throw malformed('is cut short: it has no closing boundary');
    return this.#events.splice(0);
  }

  #takeDelimiter(): void {
    if (this.#line !== undefined) {
      // The line end that opens this delimiter also ends the line of the one before.
      if (/^(--)?[ \t]*$/.test(this.#line)) this.#take(Buffer.from('\r\n'));
      else this.#rejectLine();
    }
    if (this.#place !== 'epilogue') this.#line = '';
  }

  #take(bytes: Buffer): void {
    if (this.#line !== undefined) this.#takeLine(this.#line, bytes);
    else if (this.#place === 'content') this.#events.push(bytes);
    else if (this.#place === 'headers') this.#takeHeaders(bytes);
  }

  #takeLine(before: string, bytes: Buffer): void {
    const length = Math.min(bytes.indexOf('\n') + 1 || bytes.length, longestLine + 1 - before.length);
    const line = (this.#line = before + bytes.toString('latin1', 0, length));
    if (/^(--[ \t]*\r?|[ \t]*\r)\n$/.test(line)) this.#takeBoundaryLine(line.startsWith('--'));
    else if (/^[ \t]*\n$/.test(line)) throw malformed('ends a boundary line with LF alone, where MIME needs CR and LF');
    else if (line.length > longestLine || !/^(-|(--)?[ \t]*\r?)$/.test(line)) this.#rejectLine();
    if (length < bytes.length) this.#take(bytes.subarray(length));
  }

  #rejectLine(): void {
    const line = Buffer.from(this.#line ?? '', 'latin1');
    this.#line = undefined;
    this.#take(Buffer.concat([this.#delimiterBytes, line]));
  }

  #takeBoundaryLine(closing: boolean): void {
    if (this.#place === 'headers') {
      // A part with no content needs no blank line of its own.
      if (!this.#head.endsWith('\r\n')) throw malformed('has a part that ends within its headers');
      this.#startPart(this.#head.slice(0, -2));
    }
    this.#line = undefined;
    this.#head = '\r\n';
    this.#place = closing ? 'epilogue' : 'headers';
  }

  #takeHeaders(bytes: Buffer): void {
    const before = this.#head.length;
    const room = this.#headerLimit + '\r\n\r\n'.length;
    // Up to a blank line within the chunk at most, so that small parts do not each cost a whole limit of text.
    const blankLine = bytes.indexOf('\r\n\r\n');
    this.#head += bytes.toString('latin1', 0, Math.min(room - before, blankLine < 0 ? bytes.length : blankLine + 4));
    const end = this.#head.indexOf('\r\n\r\n', before - 3);
    if (end >= 0) {
      this.#startPart(this.#head.slice(0, end));
      if (end + 4 - before < bytes.length) this.#events.push(bytes.subarray(end + 4 - before));
    } else if (this.#head.length >= room) {
      throw tooManyHeaderBytes('A MIME part has', this.#headerLimit);
    }
  }

  /** Each line of `head` has a line end before it. */
  #startPart(head: string): void {
    const total = this.#headerLimit * headerLimitsInMessage;
    if ((this.#headerBytes += head.length) > total) throw tooManyHeaderBytes("The message's parts have", total);
    const headers = new Map<string, string>();
    for (const line of head.split(/\r\n(?![ \t])/).slice(1)) {
      const [, name, value] = /^([!-9;-~]+)[ \t]*:([^\r\n]*)$/.exec(line.replaceAll('\r\n', '')) ?? [];
      if (name === undefined || value === undefined) throw malformed('has a part with a line that is no header');
      if (!headers.has(name.toLowerCase())) headers.set(name.toLowerCase(), trimBlanks(value));
    }
    if (/^\r\n[ \t]/.test(head)) throw malformed('has a part whose headers start with a blank');
    this.#events.push(headers);
    this.#place = 'content';
  }
}

function tooManyHeaderBytes(subject: string, limit: number): ConnectorError {
  const message = `${subject} more than ${limit} bytes of headers. Raise limits.partHeaderBytes to take them.`;
  return new ConnectorError('LIMIT_EXCEEDED', message);
}
