import type { SignatureSettings } from '../../configuration/keys/security-keys.js';
import type { XmlElement } from '../../xml/xml-element.js';
import { single } from '../envelope-tree.js';
import { WSU } from '../names.js';
import { quoted, refusal } from '../refusal.js';

/** With a zone, since `Date.parse` would take the machine's. */
const TIME = /^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(\.\d{1,20})?(Z|[+-]\d\d:\d\d)$/;

function timeOf(timestamp: XmlElement, name: string): number | undefined {
  const text = single(timestamp.elements, WSU, name)?.text.trim();
  if (text === undefined) return undefined;
  const time = TIME.test(text) ? Date.parse(text) : NaN;
  if (Number.isNaN(time)) throw refusal(`The timestamp's ${name} is ${quoted(text)}, which is no time with a zone.`);
  return time;
}

function iso(time: number): string {
  return new Date(time).toISOString();
}

/** Throws for a stale message. Gives the time after which no transport would accept it. */
export function checkTimestamp(timestamp: XmlElement, onQueue: boolean, settings: SignatureSettings): number {
  const created = timeOf(timestamp, 'Created');
  if (created === undefined) throw refusal('The timestamp has no Created.');
  const expires = timeOf(timestamp, 'Expires') ?? Infinity;
  const skew = settings['signature.clockSkew'];
  const limit = onQueue ? 'signature.queueLifetime' : 'signature.lifetime';
  const now = Date.now();
  const stale = (problem: string, key: string): Error =>
    refusal(`The message ${problem}, and it is ${iso(now)} now. Check both clocks, or raise ${key}.`);
  if (created > now + skew) throw stale(`is dated ${iso(created)}`, "the receiver's signature.clockSkew");
  if (now > expires + skew) throw stale(`expired at ${iso(expires)}`, `the sender's ${limit}`);
  if (now > created + settings[limit] + skew) throw stale(`was signed at ${iso(created)}`, `the receiver's ${limit}`);
  const longest = Math.max(settings['signature.lifetime'], settings['signature.queueLifetime']);
  return Math.min(expires, created + longest) + skew;
}
