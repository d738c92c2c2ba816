import { distance } from 'fastest-levenshtein';
import { nearestName } from '../../connector/text/nearest-name.js';

const MOST_EDITS = 2;

const lettersOf = (name: string): string => [...name].sort().join('');

/** The known name of which this is a misspelling: a letter or two off, or with two swapped. Case does not count. */
export function slipOf(name: string, known: Iterable<string>): string | undefined {
  const nearest = nearestName(name, known);
  if (nearest === undefined) return undefined;
  const [meant, written] = [nearest.toUpperCase(), name.toUpperCase()];
  const edits = distance(meant, written);
  const isClose = edits <= name.length / 3 || lettersOf(meant) === lettersOf(written);
  return edits > 0 && edits <= MOST_EDITS && isClose ? nearest : undefined;
}
