import fc from 'fast-check';
import { builtinKind, INTEGER_RANGES } from '../../connector/description/builtin-types.js';
import { childParticles, leavesOf, maxOccurs, minOccurs } from '../../connector/description/content-model.js';
import { subtypesOf, typeTag } from '../../connector/description/hierarchy.js';
import { declaredType } from '../../connector/description/names.js';
import { shapeOf } from '../../connector/description/shape.js';
import { isBareValue } from '../../connector/description/signature.js';
import { Attachment, XmlElement } from '../../connector/index.js';

/** No value of the type can be made at this depth, so an optional one is left out or another branch taken. */
class Impossible extends Error {}

/** Below this depth only what is required is made. */
const RICH_DEPTH = 4;
const DEEPEST = 16;

const TEXTS = {
  string: ['', ' a <b> & "c"\r\n\té😀 ', 'plain'],
  normalizedString: ['a b', '<é>'],
  token: ['a b', 'é'],
  anySimpleType: ['any'],
  language: ['en', 'de-CH'],
  anyURI: ['urn:a', 'http://localhost/a?b=c&d'],
  QName: ['{urn:q}name', 'plain'],
  decimal: ['0', '-12.50', '123456789012.000001'],
  date: ['2024-02-29', '1999-12-31+05:30'],
  time: ['23:59:59.5', '00:00:00Z'],
  duration: ['P1Y2M3DT4H5M6.7S', '-PT1S'],
  gYear: ['2024'],
  gYearMonth: ['2024-02'],
  gMonth: ['--02'],
  gMonthDay: ['--02-29'],
  gDay: ['---29'],
};

/** The descriptor takes any string for these, where their own schemas do not. */
const WELL_KNOWN_ATTRIBUTES = { 'xml:lang': 'xsd:language', 'mime:contentType': 'xsd:anyURI' };

function toPattern(xsd) {
  const source = xsd.replace(/\\i/g, '[A-Za-z_]').replace(/\\c/g, '[A-Za-z0-9]').replace(/\\w/g, 'w');
  return new RegExp(
    `^(?:${source.replace(/\\([-:@#'"_ ,;=!%&~`<>])/g, (_, sign) => `\\x${sign.charCodeAt(0).toString(16)}`)})$`,
    'u',
  );
}

/** Makes values of a schema's types, as they are read, so that each should come back equal. */
export class SeededValues {
  #state;
  #names = 0;

  constructor(schema, seed) {
    this.schema = schema;
    this.#state = seed;
  }

  #below(limit) {
    this.#state = (Math.imul(this.#state, 1103515245) + 12345) >>> 0;
    return (this.#state >>> 8) % limit;
  }

  #pick(options) {
    return options[this.#below(options.length)];
  }

  /** The result of the first option, from a random one on, that is possible. */
  #either(options, make) {
    const start = this.#below(options.length || 1);
    for (const option of [...options.slice(start), ...options.slice(0, start)]) {
      try {
        return make(option);
      } catch (error) {
        if (!(error instanceof Impossible)) throw error;
      }
    }
    throw new Impossible();
  }

  /** Calls `make` for each occurrence. */
  #repeat(min, max, depth, make) {
    const most = Math.min(max, Math.max(min, 2));
    const wanted =
      depth < RICH_DEPTH && this.#below(depth + 2) < 2 ? min + this.#below(most - min + 1) || this.#below(2) : min;
    const made = [];
    try {
      while (made.length < wanted) made.push(make());
    } catch (error) {
      if (!(error instanceof Impossible) || made.length < min) throw error;
    }
    return made;
  }

  of(key, depth = 0, inElement = true) {
    if (depth > DEEPEST) throw new Impossible();
    const type = declaredType(this.schema, key) ?? { kind: 'simple', base: key };
    if (type.kind === 'simple') return this.#simple(type, inElement);
    if (type.kind === 'union') return this.#text(this.of(this.#pick(type.members), depth, false));
    if (type.kind === 'list')
      return Array.from({ length: type.length ?? type.minLength ?? 1 }, () => this.#word(type.item));
    if (type.kind === 'arrayOf') {
      return this.#repeat(minOccurs(type.item), maxOccurs(type.item), depth, () => this.#element(type.item, depth));
    }
    if (type.kind === 'array') {
      const grid = (levels) => (levels === 0 ? this.of(type.item, depth + 1) : [grid(levels - 1), grid(levels - 1)]);
      return type.dimensions > 1 ? grid(type.dimensions) : this.#repeat(0, 2, depth, () => grid(0));
    }
    if (isBareValue(this.schema, key)) return this.of(shapeOf(this.schema, key).value, depth);
    const subtypes = subtypesOf(this.schema, key);
    const concrete = [key, ...subtypes].filter((each) => !this.schema.types[each].abstract);
    return this.#either(concrete, (actual) => ({
      ...(subtypes.length > 0 && { $type: typeTag(this.schema, actual) }),
      ...this.#object(actual, depth),
    }));
  }

  #word(key) {
    const value = this.of(key, 0, false);
    return typeof value === 'string' ? value.replace(/\s/g, '') || 'word' : value;
  }

  #text(value) {
    return value instanceof Date ? value.toISOString() : Array.isArray(value) ? value.join(' ') : String(value).trim();
  }

  #literal(key, text) {
    const type = declaredType(this.schema, key);
    const kind = builtinKind(this.schema, type?.base ?? key, false);
    const parse = {
      number: Number,
      bigint: BigInt,
      boolean: (word) => word === 'true' || word === '1',
      Date: (word) => new Date(word),
    };
    return type?.kind === 'list' ? text.split(' ') : (parse[kind]?.(text) ?? text);
  }

  #simple(type, inElement) {
    const { base, enumeration, patterns, length, minLength = length ?? 0, maxLength = length ?? Infinity } = type;
    if (enumeration) return this.#literal(base, this.#pick(enumeration));
    if (patterns && builtinKind(this.schema, base) !== 'Date') {
      const [first, ...others] = patterns.map(toPattern);
      const fits = (text) =>
        text === text.trim() &&
        !/[^ -~]/.test(text) &&
        text.length >= minLength &&
        text.length <= maxLength &&
        others.every((each) => each.test(text));
      const found = fc.sample(fc.stringMatching(first), { seed: this.#below(1e6), numRuns: 30 }).find(fits);
      if (found === undefined) throw new Impossible();
      return this.#literal(base, found);
    }
    const bytes = () =>
      Uint8Array.from({ length: Math.min(maxLength, Math.max(minLength, this.#below(5))) }, () => this.#below(256));
    switch (builtinKind(this.schema, base, inElement)) {
      case 'boolean':
        return this.#below(2) === 0;
      case 'number':
      case 'bigint':
        return this.#number(type);
      case 'Date':
        return new Date(this.#below(2 ** 14) * (patterns ? 86_400_000 : 123_456_789));
      case 'Uint8Array':
        return bytes();
      case 'Attachment':
        return Attachment.from(bytes());
      case 'strings':
        return ['a', 'b'];
      case 'any':
        return this.#pick(['text', 7, 2n ** 60n, true]);
      case 'anyArray':
        return [1, 'two'];
      case 'Map':
        return new Map([['key', 1.5]]);
      case 'XmlElement':
        return XmlElement.parse('<schema xmlns="http://www.w3.org/2001/XMLSchema"/>');
    }
    const name = base.slice(4);
    if (name === 'decimal' && Object.keys(type).some((facet) => /clusive|Digits/.test(facet)))
      return String(this.#number(type));
    const text = this.#pick(TEXTS[name] ?? [`n${this.#names++}`]);
    return [...text.padEnd(minLength, 'x')].slice(0, maxLength).join('');
  }

  #number({ base, minInclusive, minExclusive, maxInclusive, maxExclusive, totalDigits }) {
    const bounded = [minInclusive, minExclusive, maxInclusive, maxExclusive, totalDigits].some(
      (facet) => facet !== undefined,
    );
    if (/float|double/.test(base) && !bounded) return this.#pick([0, -1.5, 1e20, Infinity, NaN]);
    const whole = (text, round) =>
      text === undefined ? undefined : /^[+-]?\d+$/.test(text) ? BigInt(text) : BigInt(round(Number(text)));
    // Unbounded integers differ from each other, since a schema may demand that they be unique.
    const digits = 10n ** BigInt(totalDigits ?? 20) - 1n - BigInt(totalDigits ? 0 : this.#names++);
    const [least, most] = INTEGER_RANGES[base] ?? [];
    const lows = [least, -digits, whole(minInclusive, Math.ceil), minExclusive && whole(minExclusive, Math.floor) + 1n];
    const highs = [most, digits, whole(maxInclusive, Math.floor), maxExclusive && whole(maxExclusive, Math.ceil) - 1n];
    const known = (bounds) => bounds.filter((bound) => typeof bound === 'bigint');
    const value = this.#pick([
      known(lows).reduce((a, b) => (a > b ? a : b)),
      known(highs).reduce((a, b) => (a < b ? a : b)),
    ]);
    return builtinKind(this.schema, base) === 'number' ? Number(value) : value;
  }

  #element(particle, depth) {
    if (particle.fixed !== undefined) return this.#literal(particle.type, particle.fixed);
    if (particle.nillable && this.#below(5) === 0 && this.#mayBeNil(particle.type)) return null;
    const value = this.of(particle.type, depth + 1);
    return value === '' && particle.default !== undefined ? particle.default : value;
  }

  /** `null` has no room for the attributes or the subtype that even a nil element needs. */
  #mayBeNil(key) {
    const type = declaredType(this.schema, key);
    return (
      type?.kind !== 'complex' ||
      !(type.abstract || shapeOf(this.schema, key).attributes.some(({ descriptor }) => descriptor.required))
    );
  }

  #foreign({ any }) {
    const namespace =
      any.split(/\s+/).find((each) => !each.startsWith('##')) ?? (/##(any|other)/.test(any) ? 'urn:check' : undefined);
    if (namespace === undefined) throw new Impossible();
    return XmlElement.parse(`<x:${namespace.endsWith('XMLSchema') ? 'schema' : 'extra'} xmlns:x="${namespace}"/>`);
  }

  #items(particle, shape, depth) {
    const once = () => {
      if ('any' in particle) return [{ $any: this.#foreign(particle) }];
      if ('element' in particle) {
        const { name } = shape.items.elements.find((each) => each.particle.element === particle.element);
        return [{ [name]: this.#element(particle, depth) }];
      }
      const children = childParticles(particle);
      if ('choice' in particle) return this.#either(children, (child) => this.#items(child, shape, depth));
      return children.flatMap((child) => this.#items(child, shape, depth));
    };
    return this.#repeat(minOccurs(particle), maxOccurs(particle), depth, once).flat();
  }

  /** The entries that a slot gives an object. */
  #slot(slot, shape, wildcard, depth) {
    if (slot.kind === 'items') return [['$items', this.#items(slot.particle, shape, depth)]];
    if (slot.kind === 'any')
      return this.#repeat(slot.min, slot.max, depth, () => ['$any', [this.#foreign(wildcard(slot))]]);
    if (slot.kind === 'element') {
      const { name, array, particle } = slot.property;
      const values = this.#repeat(slot.min, slot.max, depth, () => this.#element(particle, depth));
      return values.length === 0 ? [] : [[name, array ? values : values[0]]];
    }
    const inner = (each) => this.#slot(each, shape, wildcard, depth);
    const once = () => (slot.kind === 'choice' ? this.#either(slot.slots, inner) : slot.slots.flatMap(inner));
    return this.#repeat(slot.optional ? 0 : 1, 1, depth, once).flat();
  }

  #wildcards(key) {
    const { extends: base, content = [] } = this.schema.types[key];
    return [...(base ? this.#wildcards(base) : []), ...content.flatMap(leavesOf).filter((leaf) => 'any' in leaf)];
  }

  #object(key, depth) {
    const shape = shapeOf(this.schema, key);
    const anySlots = (slots) => slots.flatMap((slot) => (slot.kind === 'any' ? [slot] : anySlots(slot.slots ?? [])));
    const wildcard = (slot) => this.#wildcards(key)[anySlots(shape.slots).indexOf(slot)];
    const object = new Map(
      shape.elements.filter(({ array, inChoice }) => array && !inChoice).map(({ name }) => [name, []]),
    );
    if (shape.items) object.set('$items', shape.items.text ? ['text & more '] : []);
    for (const [name, value] of shape.slots.flatMap((slot) => this.#slot(slot, shape, wildcard, depth))) {
      object.set(name, name.startsWith('$') ? [...(object.get(name) ?? []), ...value] : value);
    }
    for (const { name, descriptor } of shape.attributes) {
      const { required, fixed } = descriptor;
      const type = WELL_KNOWN_ATTRIBUTES[descriptor.attribute] ?? descriptor.type;
      const make = () => (fixed === undefined ? this.of(type, depth + 1, false) : this.#literal(type, fixed));
      const isNeeded = required || (fixed ?? descriptor.default) !== undefined;
      for (const value of this.#repeat(isNeeded ? 1 : 0, 1, depth, make)) object.set(name, value);
    }
    if (shape.value) object.set('value', this.of(shape.value, depth + 1));
    return Object.fromEntries(object);
  }
}
