import { maxOccurs, mayBeEmpty, minOccurs } from '../../description/content-model.js';
import type { Particle } from '../../description/descriptor.js';

/** Stands for an element that a wildcard takes. */
export const WILDCARD = '$any';

type Positions = readonly number[];

function once(particle: Particle, names: readonly string[], from: Positions): Positions {
  if ('sequence' in particle) return particle.sequence.reduce((at, child) => match(child, names, at), from);
  if ('choice' in particle) return [...new Set(particle.choice.flatMap((child) => match(child, names, from)))];
  const wanted = 'element' in particle ? particle.element : WILDCARD;
  return from.filter((at) => names[at] === wanted).map((at) => at + 1);
}

/** Every position at which the particle can end, given those at which it can start. */
function match(particle: Particle, names: readonly string[], from: Positions): Positions {
  const min = 'any' in particle || mayBeEmpty(particle) ? 0 : minOccurs(particle);
  const ends = new Set(min === 0 ? from : []);
  let frontier = from;
  for (let count = 1; count <= maxOccurs(particle) && frontier.length > 0; count++) {
    frontier = once(particle, names, frontier);
    if (count < min) continue;
    // Going on only from new positions keeps the work linear.
    frontier = frontier.filter((at) => !ends.has(at));
    for (const at of frontier) ends.add(at);
  }
  return [...ends];
}

/** Where the longest run of element names that satisfies the particle ends; `undefined` where none does. */
export function longestMatch(particle: Particle, names: readonly string[], start: number): number | undefined {
  const ends = match(particle, names, [start]);
  return ends.length === 0 ? undefined : ends.reduce((longest, end) => Math.max(longest, end));
}
