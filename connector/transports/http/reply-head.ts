import type { ReplyHead } from '../transport.js';

/** Compares without making a string. Setting bit 5 lowers a letter and keeps a hyphen. */
function isNamed(raw: Buffer, name: string): boolean {
  if (raw.length !== name.length) return false;
  for (let index = name.length - 1; index >= 0; index--) {
    if ((raw[index]! | 0x20) !== name.charCodeAt(index)) return false;
  }
  return true;
}

/** Picks out the few headers that every call needs, and leaves the rest as bytes. */
export class HttpReplyHead implements ReplyHead {
  readonly status: number;
  readonly contentType: string | undefined;
  readonly contentEncoding: string | undefined;
  readonly length: number | undefined;
  readonly cookies: string[] | undefined;
  readonly #raw: Buffer[];

  constructor(status: number, raw: Buffer[]) {
    this.status = status;
    this.#raw = raw;
    for (let index = 0; index < raw.length; index += 2) {
      const name = raw[index]!;
      const value = raw[index + 1]!;
      if (isNamed(name, 'content-type')) this.contentType = value.toString('latin1');
      else if (isNamed(name, 'content-length')) this.length = Number(value.toString('latin1'));
      else if (isNamed(name, 'content-encoding')) this.contentEncoding = value.toString('latin1');
      else if (isNamed(name, 'set-cookie')) (this.cookies ??= []).push(value.toString('latin1'));
    }
  }

  headers(): Record<string, string | string[] | undefined> {
    const all = new Map<string, string | string[]>();
    for (let index = 0; index < this.#raw.length; index += 2) {
      const name = this.#raw[index]!.toString('latin1').toLowerCase();
      const value = this.#raw[index + 1]!.toString('latin1');
      const earlier = all.get(name);
      all.set(name, earlier === undefined ? value : [earlier, value].flat());
    }
    return Object.fromEntries(all);
  }
}
