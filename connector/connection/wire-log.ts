import { MASK } from '../configuration/masking.js';
import type { CallTarget } from '../transports/transport.js';

/** One request or reply. Attachments and HTTP headers are not shown. */
export interface WireLogEntry {
  /** The same for a request and its reply. */
  readonly id: number;
  readonly direction: 'request' | 'reply';
  readonly className: string;
  readonly functionName: string;
  readonly action: string;
  readonly contentType: string | undefined;
  /** The HTTP status of a reply. */
  readonly status: number | undefined;
  /** The envelope with secrets masked, cut after a million characters. */
  readonly xml: string;
}

const LONGEST = 1_000_000;
const SECRET =
  'passw(?:or)?d|pwd|passphrase|secret|token|session|credential|(?:api|access|private|license|auth)[-_]?key';
const SECRET_NAME = new RegExp(`${SECRET}|^(?:pass|key|pin|nonce|auth|authorization)$`, 'i');
const MARKUP =
  /<!\[CDATA\[[^]*?(?:]]>|$)|<(\/?)(?:[^\s<>/:]+:)?([^\s<>/]*)(?:[^<>"']|"[^"<]*"|'[^'<]*')*(?:>|$)|[^<]+|</g;
const ATTRIBUTE = /(\s(?!xmlns)(?:[^\s=:]+:)?([^\s=]+)\s*=\s*)("[^"]*"?|'[^']*'?)/g;

/** Hides the text within elements, and the values of attributes, that are named like secrets. */
export function maskXml(xml: string): string {
  const open: boolean[] = [];
  /** An encoded secret may stand elsewhere, under the id that its element points to. */
  const secretIds = new Set<string>();
  return xml.replace(MARKUP, (piece: string, closing: string | undefined, name: string | undefined) => {
    if (name === undefined) return open.at(-1) && piece.trim() !== '' ? MASK : piece;
    if (closing) open.pop();
    if (closing || /^[?!]/.test(name)) return piece;
    const id = /\s(?:\S+:)?id\s*=\s*["']([^"']*)/.exec(piece)?.[1];
    const isSecret = open.at(-1) === true || SECRET_NAME.test(name) || secretIds.has(id ?? '');
    const target = isSecret ? /\s(?:href|\S+:ref)\s*=\s*["']#?([^"']+)/.exec(piece)?.[1] : undefined;
    if (target !== undefined) secretIds.add(target);
    if (!piece.endsWith('/>')) open.push(isSecret);
    return piece.replace(ATTRIBUTE, (whole, lead: string, key: string) =>
      SECRET_NAME.test(key) ? `${lead}"${MASK}"` : whole,
    );
  });
}

function print({ id, direction, className, functionName, status, xml }: WireLogEntry): void {
  const heading = `#${id} ${direction} ${className}.${functionName}${status === undefined ? '' : ` HTTP ${status}`}`;
  // A reply must not be able to drive the terminal, or forge a heading.
  const text = xml
    .replace(/(?![\t\n])\p{Cc}/gu, (character) => (character === '\r' ? '' : '\ufffd'))
    .replace(/^/gm, '  ');
  process.stderr.write(`ie-connector ${heading}\n${text}\n`);
}

let lastId = 0;

/** The log of one call. */
export class WireLog {
  readonly #id = ++lastId;
  readonly #write: (entry: WireLogEntry) => void;
  readonly #target: CallTarget;
  readonly #mask: (text: string) => string;
  #reply = '';

  /** `mask` hides the secrets that the factory and the handle know. */
  constructor(logger: true | ((entry: WireLogEntry) => void), target: CallTarget, mask: (text: string) => string) {
    this.#write = logger === true ? print : logger;
    this.#target = target;
    this.#mask = mask;
  }

  request(xml: string, contentType: string): void {
    this.#log('request', xml.replaceAll('\0', '…'), contentType, undefined);
  }

  collect(text: string): void {
    if (this.#reply.length < LONGEST) this.#reply += text;
  }

  reply(contentType: string | undefined, status: number | undefined): void {
    this.#log('reply', this.#reply, contentType, status);
  }

  #log(
    direction: WireLogEntry['direction'],
    xml: string,
    contentType: string | undefined,
    status: number | undefined,
  ): void {
    const { className, functionName, action } = this.#target;
    const masked = maskXml(this.#mask(xml).slice(0, LONGEST));
    this.#write({ id: this.#id, direction, className, functionName, action, contentType, status, xml: masked });
  }
}
