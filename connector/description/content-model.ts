import type { ElementParticle, Occurrence, Particle, WildcardParticle } from './descriptor.js';

export function minOccurs(particle: Occurrence): number {
  return particle.min ?? 1;
}

export function maxOccurs(particle: Occurrence): number {
  return particle.max === 'unbounded' ? Infinity : (particle.max ?? 1);
}

export function isLeaf(particle: Particle): particle is ElementParticle | WildcardParticle {
  return 'element' in particle || 'any' in particle;
}

export function childParticles(particle: Particle): readonly Particle[] {
  if ('sequence' in particle) return particle.sequence;
  return 'choice' in particle ? particle.choice : [];
}

export function leavesOf(particle: Particle): (ElementParticle | WildcardParticle)[] {
  return isLeaf(particle) ? [particle] : childParticles(particle).flatMap(leavesOf);
}

/** Whether no element at all satisfies the particle. */
export function mayBeEmpty(particle: Particle): boolean {
  if (minOccurs(particle) === 0) return true;
  if ('sequence' in particle) return particle.sequence.every(mayBeEmpty);
  return 'choice' in particle && particle.choice.some(mayBeEmpty);
}

function simplifyOne(particle: Particle): Particle[] {
  if (maxOccurs(particle) === 0) return [];
  if (isLeaf(particle)) return [particle];
  const branches = childParticles(particle).map(simplifyOne);
  const isChoice = 'choice' in particle;
  const children = isChoice
    ? branches.flatMap((branch) => (branch.length > 1 ? [{ sequence: branch }] : branch))
    : branches.flat();
  const min = isChoice && branches.some((branch) => branch.length === 0) ? 0 : minOccurs(particle);
  const max = maxOccurs(particle);
  const [only] = children;
  if (only === undefined) return [];
  if (children.length === 1) {
    const product = max * maxOccurs(only);
    return [{ ...only, min: min * minOccurs(only), max: product === Infinity ? 'unbounded' : product }];
  }
  if (!isChoice && min === 1 && max === 1) return children;
  const occurrence = { min, max: particle.max ?? 1 };
  return [isChoice ? { choice: children, ...occurrence } : { sequence: children, ...occurrence }];
}

/** Drops empty groups, opens plain sequences, and replaces a group of one particle by that particle. */
export function simplify(content: readonly Particle[]): Particle[] {
  return content.flatMap(simplifyOne);
}
