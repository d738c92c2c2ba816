import { builtinKind, INTEGER_RANGES } from '../../description/builtin-types.js';
import type { SchemaDescriptor, TypeKey } from '../../description/descriptor.js';
import { declaredType } from '../../description/names.js';
import { ValueProblem, within } from '../../errors/value-problem.js';
import type { SimpleCodec } from '../codec.js';
import { wrongType } from '../problems.js';
import { base64Codec, hexCodec } from './bytes.js';
import { dateTimeCodec, patternedDateTimeCodec } from './date-time.js';
import { withFacets } from './facets.js';
import { bigIntegerCodec, booleanCodec, decimalCodec, floatingCodec, smallIntegerCodec } from './numbers.js';
import { lexicalCodecs, qNameCodec, stringCodec } from './strings.js';

function mapItems<Item, Result>(items: readonly Item[], convert: (item: Item) => Result): Result[] {
  return Array.from(items, (item, index) => {
    try {
      return convert(item);
    } catch (error) {
      throw within(error, index);
    }
  });
}

function listCodec(item: SimpleCodec): SimpleCodec {
  const { check } = item;
  return {
    parse: (text, scope) => mapItems(text.match(/[^ \t\r\n]+/g) ?? [], (word) => item.parse(word, scope)),
    format(value, output) {
      if (!Array.isArray(value)) throw wrongType('an array', value);
      const words = mapItems(value, (each) => {
        const word = item.format(each, output);
        if (/^$|[ \t\r\n]/.test(word)) throw new ValueProblem('is in a list, so it cannot be empty or hold a space');
        return word;
      });
      return words.join(' ');
    },
    check: check && ((value) => void mapItems(value as unknown[], check)),
    plain: false,
  };
}

function builtinCodec(schema: SchemaDescriptor, key: TypeKey): SimpleCodec | undefined {
  switch (builtinKind(schema, key, false)) {
    case 'string':
      if (key === 'xsd:QName') return qNameCodec;
      return key === 'xsd:decimal' ? decimalCodec : (lexicalCodecs.get(key) ?? stringCodec);
    case 'strings':
      return listCodec(stringCodec);
    case 'boolean':
      return booleanCodec;
    case 'number':
      return key in INTEGER_RANGES ? smallIntegerCodec(key) : floatingCodec(key);
    case 'bigint':
      return bigIntegerCodec(key);
    case 'Date':
      return dateTimeCodec;
    case 'Uint8Array':
      return key === 'xsd:hexBinary' ? hexCodec : base64Codec;
    default:
      return undefined;
  }
}

/** The built-in type that a type restricts, or the type itself. */
export function baseTypeOf(schema: SchemaDescriptor, key: TypeKey): TypeKey {
  const type = declaredType(schema, key);
  return type?.kind === 'simple' ? type.base : key;
}

/** `undefined` where the type is not simple. */
export function simpleCodecOf(schema: SchemaDescriptor, key: TypeKey): SimpleCodec | undefined {
  const type = declaredType(schema, key);
  if (!type) return builtinCodec(schema, key);
  if (type.kind === 'union') return stringCodec;
  if (type.kind === 'list') return withFacets(listCodec(simpleCodecOf(schema, type.item) ?? stringCodec), '', type);
  if (type.kind !== 'simple') return undefined;
  const base = builtinCodec(schema, type.base);
  const formed = base === dateTimeCodec && type.patterns ? patternedDateTimeCodec(type.patterns) : base;
  return formed && withFacets(formed, type.base, type);
}
