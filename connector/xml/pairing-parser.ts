import { SaxesParser } from 'saxes';

/** How saxes 6 reads a reference. The members are private; a test holds saxes to them. */
interface ReferenceReader extends Pick<SaxesParser, 'on' | 'write' | 'close' | 'fail' | 'line' | 'column'> {
  state: number;
  /** Gets what stands before the next `;`, and gives its text. */
  parseEntity(reference: string): string;
}
const IN_REFERENCE = 14;

/** Not a field: with one more, V8 keeps the properties of a parser in a slow dictionary. */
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
export class PairingParser extends (SaxesParser as unknown as new () => ReferenceReader) {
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
