import type { Occurrence, Particle } from '../../connector/description/descriptor.js';
import { problem, requiredAttribute } from '../documents/problems.js';
import { attribute, type SourceElement } from '../documents/source-element.js';
import { readElement, substitutesOf } from './element.js';
import type { SchemaContext } from './schema-context.js';
import { annotationOf, contentOf } from './schema-syntax.js';

const COMPOSITORS = ['sequence', 'choice', 'all'];
export const PARTICLE_NAMES = [...COMPOSITORS, 'group', 'element', 'any'];

/** Groups are resolved in place, so a few that each use the next twice could fill the memory. */
const MAX_GROUP_USES = 10_000;

interface Expansion {
  readonly open: Set<SourceElement>;
  uses: number;
}

function count(element: SourceElement, name: string): number {
  const text = attribute(element, name) ?? '1';
  // The 1999 draft writes `*`.
  if (name === 'maxOccurs' && (text === 'unbounded' || text === '*')) return Infinity;
  if (!/^\+?\d+$/.test(text)) throw problem(element, `${name} must be a whole number, not ${JSON.stringify(text)}.`);
  return Number(text);
}

function readOccurrence(element: SourceElement): Occurrence {
  const min = count(element, 'minOccurs');
  const max = count(element, 'maxOccurs');
  if (max > 0 && min > max) throw problem(element, 'minOccurs is greater than maxOccurs.');
  return { ...(min !== 1 && { min }), ...(max !== 1 && { max: Number.isSafeInteger(max) ? max : 'unbounded' }) };
}

function readElementUse(context: SchemaContext, use: SourceElement): Particle {
  const reference = attribute(use, 'ref');
  if (reference === undefined) return readElement(context, use);
  const head = context.components.require('element', use, reference);
  const choice = substitutesOf(context, head).map((member) => readElement(context, member));
  const [only] = choice;
  return only && choice.length === 1 ? { ...only, ...annotationOf(use) } : { choice };
}

function readGroupUse(context: SchemaContext, use: SourceElement, expansion: Expansion): Particle {
  const group = context.components.require('group', use, requiredAttribute(use, 'ref'));
  if (expansion.open.has(group)) throw problem(use, 'The group holds itself.');
  if (++expansion.uses > MAX_GROUP_USES) throw problem(use, `One type uses groups more than ${MAX_GROUP_USES} times.`);
  expansion.open.add(group);
  const sequence = readEach(context, contentOf(group, COMPOSITORS), expansion);
  expansion.open.delete(group);
  return { sequence };
}

function readTerm(context: SchemaContext, element: SourceElement, expansion: Expansion): Particle {
  if (element.name === 'element') return readElementUse(context, element);
  if (element.name === 'group') return readGroupUse(context, element, expansion);
  if (element.name === 'any') return { any: attribute(element, 'namespace') ?? '##any' };
  const particles = readEach(context, contentOf(element, PARTICLE_NAMES), expansion);
  return element.name === 'choice' ? { choice: particles } : { sequence: particles };
}

function readEach(context: SchemaContext, elements: readonly SourceElement[], expansion: Expansion): Particle[] {
  return elements.flatMap((element) => {
    const occurrence = readOccurrence(element);
    return occurrence.max === 0 ? [] : [{ ...readTerm(context, element, expansion), ...occurrence }];
  });
}

/** Opens the sequences that say nothing, so that a descriptor reads as a list of elements. */
function opened(particle: Particle): Particle[] {
  const isPlain = 'sequence' in particle && particle.min === undefined && particle.max === undefined;
  return isPlain ? particle.sequence.flatMap(opened) : [particle];
}

/** The content that the particles among `elements` describe. */
export function readContent(context: SchemaContext, elements: readonly SourceElement[]): Particle[] {
  const particles = elements.filter(({ name }) => PARTICLE_NAMES.includes(name));
  return readEach(context, particles, { open: new Set(), uses: 0 }).flatMap(opened);
}
