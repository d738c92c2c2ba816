import { BUILTIN_TYPES, builtinKind } from '../description/builtin-types.js';
import type { PrefixedName, SchemaDescriptor, TypeKey } from '../description/descriptor.js';
import { declaredType, isAnonymous } from '../description/names.js';
import { ConnectorError } from '../errors/connector-error.js';
import { encodedArrayCodec } from './arrays/encoded-array.js';
import { wrappedArrayCodec } from './arrays/wrapped-array.js';
import type { TypeCodec } from './codec.js';
import { complexCodec } from './complex/complex-codec.js';
import { anyCodec, UNTYPED } from './open/any-codec.js';
import { attachmentCodec, bytesCodec } from './open/binary-codecs.js';
import { groupCodec } from './open/group-codec.js';
import { mapCodec } from './open/map-codec.js';
import { xmlCodec } from './open/xml-codec.js';
import { baseTypeOf, simpleCodecOf } from './simple/simple-codecs.js';
import { textCodec } from './simple/text-codec.js';
import { Prefixes } from './writing/prefixes.js';

export interface Style {
  readonly encoded: boolean;
  /** Every element states its type. */
  readonly typed: boolean;
  readonly soap12: boolean;
}

/** The fixed text around one element's content. */
export interface Tags {
  readonly element: PrefixedName;
  /** The start tag without its `>`. */
  readonly open: string;
  readonly start: string;
  readonly close: string;
  /** The bits of the prefixes that they use. */
  readonly prefixes: number;
}

/** The built-in keys that are no names in any schema, and the types that they are on the wire. */
const WIRE_NAMES: ReadonlyMap<TypeKey, TypeKey | undefined> = new Map([
  ['ie:CollectionXml', 'xsd:string'],
  ['mime:binary', 'xsd:base64Binary'],
  ['mime:swaRef', undefined],
  ['mime:Attachment', undefined],
  ['xml:Element', undefined],
  [UNTYPED, undefined],
]);

const compiled = new WeakMap<SchemaDescriptor, Map<string, TypeCodecs>>();

/** The codecs of one schema in one style, each compiled once, on first use. */
export class TypeCodecs {
  readonly schema: SchemaDescriptor;
  readonly style: Style;
  readonly prefixes: Prefixes;
  readonly #codecs = new Map<TypeKey, TypeCodec>();

  private constructor(schema: SchemaDescriptor, style: Style) {
    this.schema = schema;
    this.style = style;
    this.prefixes = new Prefixes(schema, style.soap12);
  }

  static of(schema: SchemaDescriptor, style: Style): TypeCodecs {
    let styles = compiled.get(schema);
    if (!styles) compiled.set(schema, (styles = new Map<string, TypeCodecs>()));
    const name = [style.encoded, style.typed, style.soap12].join();
    let codecs = styles.get(name);
    if (!codecs) styles.set(name, (codecs = new TypeCodecs(schema, style)));
    return codecs;
  }

  get(key: TypeKey): TypeCodec {
    let codec = this.#codecs.get(key);
    if (!codec) this.#codecs.set(key, (codec = this.#compile(key)));
    return codec;
  }

  /** The name by which a message can refer to a type; `undefined` for an anonymous complex one. */
  wireName(key: TypeKey): TypeKey | undefined {
    const named = isAnonymous(key) ? baseTypeOf(this.schema, key) : key;
    return WIRE_NAMES.has(named) ? WIRE_NAMES.get(named) : isAnonymous(named) ? undefined : named;
  }

  /** `typed` asks for `xsi:type` although the style does not. With no `key` there is none. */
  tags(element: PrefixedName, key: TypeKey | undefined, typed: boolean): Tags {
    const type = key !== undefined && (typed || this.style.typed) ? this.wireName(key) : undefined;
    const open = type === undefined ? `<${element}` : `<${element} xsi:type="${type}"`;
    const prefixes = this.prefixes.bitsOf(element, ...(type === undefined ? [] : [type, 'xsi:type']));
    return { element, open: flat(open), start: flat(`${open}>`), close: flat(`</${element}>`), prefixes };
  }

  #compile(key: TypeKey): TypeCodec {
    const type = declaredType(this.schema, key);
    if (type?.kind === 'complex') return complexCodec(this, key);
    if (type?.kind === 'array') return encodedArrayCodec(this, type);
    if (type?.kind === 'arrayOf') return wrappedArrayCodec(this, key, type.item);
    const base = baseTypeOf(this.schema, key);
    if (builtinKind(this.schema, base) === 'Attachment') return attachmentCodec(this, key, base);
    const simple = simpleCodecOf(this.schema, key);
    if (simple)
      return BUILTIN_TYPES.get(base) === 'Uint8Array' ? bytesCodec(this, key, simple) : textCodec(this, key, simple);
    if (base === UNTYPED || base === 'xsd:anyType') return anyCodec(this, base === UNTYPED);
    if (base === 'soapenc:Array') return encodedArrayCodec(this, { kind: 'array', item: 'xsd:anyType' });
    if (base === 'apache:Map') return mapCodec(this);
    if (base === 'xml:Element') return xmlCodec(this);
    if (BUILTIN_TYPES.has(base)) return groupCodec(this, base);
    throw new ConnectorError('INVALID_DESCRIPTOR', `The descriptor does not define the type ${key}.`);
  }
}

/** V8 keeps a concatenation as a tree, which it would walk again in every message. Joining gives one flat string. */
function flat(text: string): string {
  return [...text].join('');
}
