import type { ComplexType, PrefixedName, TypeKey } from '../../description/descriptor.js';
import { subtypesOf, typeTag } from '../../description/hierarchy.js';
import { declaredType, isAnonymous, localName, namespaceOf } from '../../description/names.js';
import { shapeOf } from '../../description/shape.js';
import { isBareValue } from '../../description/signature.js';
import { ValueProblem } from '../../errors/value-problem.js';
import { expandedName } from '../../xml/scope.js';
import type { TypeCodec, Writer } from '../codec.js';
import { isRecord, quote, wrongType } from '../problems.js';
import { statedTypeKey } from '../reading/stated-type.js';
import type { TypeCodecs } from '../type-codecs.js';
import { compoundWriter } from '../writing/shared-values.js';
import { ComplexFrame } from './complex-frame.js';
import { compileLayout, type Layout } from './layout.js';
import { objectWriter } from './object-writer.js';

/** The types that may stand where `key` is declared, by each spelling of their `$type`. */
function variantsOf({ schema }: TypeCodecs, key: TypeKey): Map<string, TypeKey> {
  const family = isAnonymous(key) ? [] : [key, ...subtypesOf(schema, key)];
  const concrete = family.filter(
    (each) => family.length === 1 || !(declaredType(schema, each) as ComplexType).abstract,
  );
  return new Map(
    concrete.flatMap((each): [string, TypeKey][] => [
      [typeTag(schema, each), each],
      [expandedName(namespaceOf(schema, each), localName(each)), each],
    ]),
  );
}

function wrongVariant({ schema }: TypeCodecs, variants: Map<string, TypeKey>, stated: unknown): ValueProblem {
  const tags = [...new Set(variants.values())].map((each) => quote(typeTag(schema, each)));
  const listed = tags.slice(0, 12).join(', ') + (tags.length > 12 ? ` and ${tags.length - 12} more` : '');
  const problem =
    stated === undefined
      ? `is required, since the declared type is abstract. It may be ${listed}`
      : tags.length === 0
        ? 'cannot be given, since the type has no name'
        : `must be one of ${listed}${typeof stated === 'string' ? `, not ${quote(stated)}` : ''}`;
  return new ValueProblem(problem).within('$type');
}

/** Picks the writer by `$type`, which is written as `xsi:type`. */
function variantWriter(codecs: TypeCodecs, key: TypeKey, element: PrefixedName, typed: boolean): Writer {
  const writerOf = (variant: TypeKey): Writer =>
    compoundWriter(codecs, codecs.tags(element, variant, typed || variant !== key), objectWriter(codecs, variant));
  const writers = new Map<TypeKey, Writer>();
  let variants: Map<string, TypeKey> | undefined;
  let declared: Writer | undefined;
  return (value, output) => {
    if (!isRecord(value)) throw wrongType('an object', value);
    const stated = value['$type'];
    if (stated === undefined && declared !== undefined) return declared(value, output);
    variants ??= variantsOf(codecs, key);
    if (stated === undefined && (variants.size === 0 || [...variants.values()].includes(key))) {
      return (declared = writerOf(key))(value, output);
    }
    const variant = variants.get(stated as string);
    if (variant === undefined) throw wrongVariant(codecs, variants, stated);
    let write = writers.get(variant);
    if (!write) writers.set(variant, (write = writerOf(variant)));
    return write(value, output);
  };
}

export function complexCodec(codecs: TypeCodecs, key: TypeKey): TypeCodec {
  const { schema } = codecs;
  if (isBareValue(schema, key)) return codecs.get(shapeOf(schema, key).value ?? 'xsd:string');
  const subtypes = new Set(subtypesOf(schema, key));
  const layouts = new Map<TypeKey, { layout: Layout; tag: string }>();
  let own: Layout | undefined;
  return {
    open(tag, input) {
      if (subtypes.size === 0) return new ComplexFrame((own ??= compileLayout(codecs, key)), tag, input, undefined);
      // A subtype that is newer than the descriptor is read as the declared type.
      const stated = statedTypeKey(schema, tag);
      const actual = stated !== undefined && subtypes.has(stated) ? stated : key;
      let known = layouts.get(actual);
      if (!known)
        layouts.set(actual, (known = { layout: compileLayout(codecs, actual), tag: typeTag(schema, actual) }));
      return new ComplexFrame(known.layout, tag, input, known.tag);
    },
    writer: (element, typed) => variantWriter(codecs, key, element, typed),
  };
}
