import { distance } from 'fastest-levenshtein';

/** Longer names are not compared, so that a request cannot buy much work. */
const LONGEST_NAME = 200;

export function nearestName(name: string, known: Iterable<string>): string | undefined {
  const wanted = name.slice(0, LONGEST_NAME).toLowerCase();
  let nearest: string | undefined;
  let least = Infinity;
  for (const candidate of known) {
    const steps = distance(wanted, candidate.toLowerCase());
    if (steps < least) [nearest, least] = [candidate, steps];
  }
  return nearest;
}

/** A sentence to append to an error, with its leading space; empty where nothing is known. */
export function suggestName(name: string, known: Iterable<string>): string {
  const nearest = nearestName(name, known);
  return nearest === undefined ? '' : ` The nearest known one is "${nearest}".`;
}
