import { BUILTIN_TYPES, INTEGER_RANGES } from '../../connector/description/builtin-types.js';
import type { Facets, TypeKey } from '../../connector/description/descriptor.js';
import { parseQName, problem } from '../documents/problems.js';
import { expandedName, type SourceElement } from '../documents/source-element.js';

const COUNTS = ['length', 'minLength', 'maxLength', 'totalDigits', 'fractionDigits'] as const;
const BOUNDS = ['minInclusive', 'maxInclusive', 'minExclusive', 'maxExclusive'] as const;

/** The last three change no value here: text is kept as it is, and binary is base64. */
export const FACET_NAMES = [
  ...COUNTS,
  ...BOUNDS,
  'enumeration',
  'pattern',
  'whiteSpace',
  'explicitTimezone',
  'encoding',
];

function lexicalPattern(base: TypeKey): RegExp | undefined {
  if (Object.hasOwn(INTEGER_RANGES, base)) return /^[+-]?\d+$/;
  if (base === 'xsd:decimal') return /^[+-]?(\d+\.?\d*|\.\d+)$/;
  if (base === 'xsd:boolean') return /^(true|false|1|0)$/;
  return BUILTIN_TYPES.get(base) === 'number' ? /^([+-]?((\d+\.?\d*|\.\d+)(e[+-]?\d+)?|INF)|NaN)$/i : undefined;
}

/** Whether a value that the schema states fits a built-in type, as far as numbers and booleans go. */
export function fitsType(text: string, base: TypeKey): boolean {
  return lexicalPattern(base)?.test(text.trim()) ?? true;
}

/** A value that the schema states. A QName becomes `{namespace}local`, since its prefix means nothing elsewhere. */
export function statedValue(element: SourceElement, text: string, base: TypeKey): string {
  if (!fitsType(text, base)) throw problem(element, `${JSON.stringify(text)} is not a value of ${base}.`);
  if (base === 'xsd:QName') return expandedName(parseQName(element, text.trim()));
  return base === 'xsd:string' || base === 'xsd:normalizedString' ? text : text.trim();
}

/** The facets of one step of restriction, over those `inherited`. `base` is the built-in type at the root. */
export function readFacets(elements: readonly SourceElement[], base: TypeKey, inherited: Facets): Facets {
  const facets: { -readonly [Name in keyof Facets]: Facets[Name] } = { ...inherited };
  const enumeration = new Set<string>();
  const patterns: string[] = [];
  for (const element of elements.filter(({ name }) => FACET_NAMES.includes(name))) {
    const text = element.attributes.get('value');
    if (text === undefined) throw problem(element, `<${element.name}> needs the attribute value.`);
    const count = COUNTS.find((name) => name === element.name);
    const bound = BOUNDS.find((name) => name === element.name);
    if (count) {
      if (!/^\s*\+?\d+\s*$/.test(text)) throw problem(element, `${count} must be a whole number.`);
      facets[count] = Math.min(Number(text), Number.MAX_SAFE_INTEGER);
    } else if (bound) facets[bound] = statedValue(element, text, base);
    else if (element.name === 'enumeration') enumeration.add(statedValue(element, text, base));
    else if (element.name === 'pattern') patterns.push(text);
    else if (element.name === 'encoding' && text !== 'base64') throw problem(element, 'Only base64 is supported.');
  }
  if (enumeration.size > 0) facets.enumeration = [...enumeration];
  if (patterns.length > 0) facets.patterns = [...(inherited.patterns ?? []), patterns.join('|')];
  return facets;
}
