import type { ElementParticle, PrefixedName } from '../description/descriptor.js';
import { ValueProblem } from '../errors/value-problem.js';
import { fieldOf, type Field, type Writer } from './codec.js';
import { missing } from './problems.js';
import { fixedTo } from './simple/facets.js';
import { baseTypeOf } from './simple/simple-codecs.js';
import { textCodec } from './simple/text-codec.js';
import type { TypeCodecs } from './type-codecs.js';

type Declaration = Pick<ElementParticle, 'type' | 'default' | 'fixed'> & { readonly nillable?: boolean | undefined };

export function elementField(codecs: TypeCodecs, element: Declaration): Field {
  const nil =
    element.type === 'xml:Element' && !element.nillable ? 'keep' : element.nillable ? 'allowed' : 'unexpected';
  return fieldOf(codecs.get(element.type), nil, element.fixed ?? element.default);
}

/** Writes one occurrence of an element. Unlike a type's writer it takes `null`, and `undefined` for a fixed value. */
export function elementWriter(codecs: TypeCodecs, name: PrefixedName, element: Declaration): Writer {
  const { type, nillable } = element;
  const declared = codecs.get(type);
  const fixed =
    element.fixed !== undefined && declared.simple
      ? fixedTo(declared.simple, baseTypeOf(codecs.schema, type), element.fixed)
      : undefined;
  const write = (fixed ? textCodec(codecs, type, fixed.codec) : declared).writer(name, false);
  const nilPrefixes = codecs.prefixes.bitsOf(name, 'xsi:nil');
  return (value, output) => {
    if (value !== null && value !== undefined) return write(value, output);
    if (value === undefined) {
      if (fixed?.value === undefined) throw missing();
      return write(fixed.value, output);
    }
    if (!nillable) throw new ValueProblem('cannot be null, since it is not nillable');
    output.prefixes |= nilPrefixes;
    return `<${name} xsi:nil="true"/>`;
  };
}
