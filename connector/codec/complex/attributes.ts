import { localName, namespaceOf, ownValue, setOwnValue } from '../../description/names.js';
import type { Shape } from '../../description/shape.js';
import { ValueProblem, within } from '../../errors/value-problem.js';
import { escapeAttribute, isXmlName } from '../../xml/escape.js';
import { expandedName, Scope, splitExpandedName } from '../../xml/scope.js';
import type { Tag, XmlAttribute } from '../../xml/tag.js';
import type { SimpleCodec } from '../codec.js';
import { isRecord, missing, wrongType } from '../problems.js';
import { parseChecked } from '../reading/frame.js';
import type { Input } from '../reading/input.js';
import { isEncodingNamespace, isInstanceNamespace } from '../reading/special-attributes.js';
import { fixedTo } from '../simple/facets.js';
import { baseTypeOf, simpleCodecOf } from '../simple/simple-codecs.js';
import { stringCodec } from '../simple/strings.js';
import { formatChecked } from '../simple/text-codec.js';
import type { TypeCodecs } from '../type-codecs.js';
import type { Output } from '../writing/output.js';
import { propertyGetter, type Fields } from './fields.js';

export type AttributeReader = (tag: Tag, object: Record<string, unknown>, input: Input) => void;

interface Declared {
  readonly name: string;
  readonly qualified: string;
  readonly namespace: string;
  readonly local: string;
  readonly simple: SimpleCodec;
  readonly required: boolean;
  readonly fixed: unknown;
  /** The text that an absent attribute stands for. */
  readonly fallback: string | undefined;
}

function declaredAttributes({ schema }: TypeCodecs, shape: Shape): Declared[] {
  return shape.attributes.map(({ name, descriptor }) => {
    const simple = simpleCodecOf(schema, descriptor.type) ?? stringCodec;
    const base = baseTypeOf(schema, descriptor.type);
    const fixed = descriptor.fixed === undefined ? undefined : fixedTo(simple, base, descriptor.fixed);
    return {
      name,
      qualified: descriptor.attribute,
      namespace: namespaceOf(schema, descriptor.attribute),
      local: localName(descriptor.attribute),
      simple: fixed?.codec ?? simple,
      required: descriptor.required ?? false,
      fixed: fixed?.value,
      fallback: descriptor.fixed ?? descriptor.default,
    };
  });
}

/** A default that does not fit its own type is the schema's slip, and must not make every message unreadable. */
function defaultOf({ simple, fallback }: Declared): unknown {
  try {
    return fallback === undefined ? undefined : simple.parse(fallback, Scope.root);
  } catch {
    return undefined;
  }
}

export function attributeReader(codecs: TypeCodecs, shape: Shape): AttributeReader | undefined {
  if (shape.attributes.length === 0 && !shape.anyAttribute) return undefined;
  const declared = declaredAttributes(codecs, shape);
  const exact = new Map(declared.map((each) => [expandedName(each.namespace, each.local), each]));
  const byLocalName = new Map(declared.map((each) => [each.local, each]));
  const expected = declared.filter((each) => each.required || each.fallback !== undefined);
  const isMarkup = ({ namespace, name }: XmlAttribute): boolean =>
    isInstanceNamespace(namespace) ||
    (codecs.style.encoded && (isEncodingNamespace(namespace) || (namespace === '' && name === 'id')));

  return (tag, object, input) => {
    for (const attribute of tag.attributes) {
      const { namespace, name, value } = attribute;
      const key = expandedName(namespace, name);
      const misqualified = !shape.anyAttribute && (namespace === '' || namespace === tag.namespace);
      const match = exact.get(key) ?? (misqualified ? byLocalName.get(name) : undefined);
      try {
        if (match) setOwnValue(object, match.name, parseChecked(match.simple, value, tag.scope, input));
        else if (shape.anyAttribute && !isMarkup(attribute)) {
          setOwnValue((object['$attributes'] ??= {}) as Record<string, string>, key, value);
        }
      } catch (error) {
        throw within(error, match?.name ?? name);
      }
    }
    for (const each of expected) {
      if (ownValue(object, each.name) !== undefined) continue;
      const value = defaultOf(each);
      if (value !== undefined) setOwnValue(object, each.name, value);
      else if (each.required && input.strict) throw missing().within(each.name);
    }
  };
}

function writeWildcard(attributes: unknown, taken: ReadonlySet<string>, output: Output): string {
  if (!isRecord(attributes)) throw wrongType('an object', attributes);
  let xml = '';
  for (const [key, value] of Object.entries(attributes)) {
    const { namespace, name } = splitExpandedName(key);
    try {
      if (!isXmlName(name) || key === 'xmlns' || isInstanceNamespace(namespace) || taken.has(key)) {
        throw new ValueProblem('is not a name that an added attribute may have');
      }
      if (value === undefined) continue;
      xml += ` ${output.qualify(namespace, name)}="${escapeAttribute(stringCodec.format(value, output))}"`;
    } catch (error) {
      throw within(error, key);
    }
  }
  return xml;
}

export function attributeWriter(
  codecs: TypeCodecs,
  shape: Shape,
): ((object: Fields, output: Output) => string) | undefined {
  if (shape.attributes.length === 0 && !shape.anyAttribute) return undefined;
  const declared = declaredAttributes(codecs, shape).map((each) => ({
    ...each,
    get: propertyGetter(each.name),
    bit: codecs.prefixes.bitsOf(each.qualified),
  }));
  const taken = new Set(declared.map(({ namespace, local }) => expandedName(namespace, local)));
  return (object, output) => {
    let xml = '';
    let step = '';
    try {
      for (const { name, qualified, simple, required, fixed, get, bit } of declared) {
        step = name;
        const given = get(object);
        const value = given === undefined && required ? fixed : given;
        if (value === undefined && required) throw missing();
        if (value === undefined) continue;
        output.prefixes |= bit;
        xml += ` ${qualified}="${escapeAttribute(formatChecked(simple, value, output))}"`;
      }
      step = '$attributes';
      return object[step] === undefined ? xml : xml + writeWildcard(object[step], taken, output);
    } catch (error) {
      throw within(error, step);
    }
  };
}
