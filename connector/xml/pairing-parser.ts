import { IN_REFERENCE, LeanParser } from './lean-parser.js';

/** Not a field, since a parser has room for no more. */
const firstHalves = new WeakMap<PairingParser, number>();

function codeUnitOf(reference: string): number {
  return /^#(x[\da-fA-F]+|\d+)$/.test(reference) ? Number(`0${reference.slice(1)}`) : NaN;
}

function completePair(parser: PairingParser, high: number, following: string): string {
  const low = following[0] === '&' ? codeUnitOf(following.slice(1)) : NaN;
  firstHalves.delete(parser);
  if (!(low >= 0xdc00 && low <= 0xdfff)) parser.fail('a reference gives half of a surrogate pair.');
  return String.fromCharCode(high, low);
}

/**
 * saxes, which also reads a character written as two references, one for each UTF-16 surrogate (`&#xD834;&#xDD1E;`).
 * That is not XML, but Axis 1.4 writes every character beyond U+FFFF so. Half a pair is still an error.
 */
export class PairingParser extends LeanParser {
  override parseEntity(reference: string): string {
    const high = firstHalves.get(this);
    if (high !== undefined) return completePair(this, high, reference);
    const unit = reference[0] === '#' ? codeUnitOf(reference) : NaN;
    if (!(unit >= 0xd800 && unit <= 0xdbff)) return super.parseEntity(reference);
    firstHalves.set(this, unit);
    // All up to the next `;` now comes here, so nothing can stand between the halves unseen.
    this.state = IN_REFERENCE;
    return '';
  }
}
