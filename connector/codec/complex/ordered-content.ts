import { leavesOf, mayBeEmpty } from '../../description/content-model.js';
import type { Particle } from '../../description/descriptor.js';
import { localName } from '../../description/names.js';
import type { Shape } from '../../description/shape.js';
import { ValueProblem, within } from '../../errors/value-problem.js';
import { suggestName } from '../../text/nearest-name.js';
import { escapeText } from '../../xml/escape.js';
import type { Writer } from '../codec.js';
import { elementWriter } from '../elements.js';
import { writeXmlElement } from '../open/xml-codec.js';
import { isRecord, wrongType } from '../problems.js';
import type { TypeCodecs } from '../type-codecs.js';
import type { Output } from '../writing/output.js';
import { asArray } from '../writing/repeated.js';
import type { Fields } from './fields.js';
import { longestMatch, WILDCARD } from './particle-matcher.js';

/** A place in a type's content, ready for writing. */
export interface CompiledSlot {
  /** What the slot can write, and whether the object has it. */
  readonly keys: readonly { readonly name: string; readonly isSet: (object: Fields, cursor: Cursor) => boolean }[];
  /** Whether the object has all that the slot requires. */
  readonly isSatisfied: (object: Fields, cursor: Cursor) => boolean;
  readonly write: (object: Fields, output: Output, cursor: Cursor) => string;
}

/** One entry of `$items`. `element` is absent for text. */
interface Entry {
  readonly element: string | undefined;
  readonly key: string;
  readonly value: unknown;
}

function entryOf(item: unknown, shape: Shape): Entry {
  if (typeof item === 'string' && shape.items?.text) return { element: undefined, key: '', value: item };
  if (!isRecord(item)) throw wrongType('an object with one key', item);
  const given = Object.entries(item).filter(([, value]) => value !== undefined);
  const [key, value] = given[0] ?? [];
  if (key === undefined || given.length > 1) throw new ValueProblem(`must have exactly one key, not ${given.length}`);
  if (key === '$any' && shape.items?.any) return { element: WILDCARD, key, value };
  const properties = shape.items?.elements ?? [];
  const property = properties.find(({ name }) => name === key);
  if (property) return { element: property.particle.element, key, value };
  const names = properties.map(({ name }) => name);
  throw new ValueProblem(`is not a known field.${suggestName(key, names)}`).within(key);
}

function listAt<Item>(object: Fields, key: string, convert: (item: unknown) => Item): Item[] {
  const list: Item[] = [];
  let items: readonly unknown[] | undefined;
  try {
    items = object[key] === undefined ? [] : asArray(object[key]);
    for (const item of items) list.push(convert(item));
  } catch (error) {
    throw within(items ? within(error, list.length) : error, key);
  }
  return list;
}

/** How far the slots of one object have got through its `$items` and `$any`. */
export class Cursor {
  static readonly unused = new Cursor([], []);

  readonly entries: readonly Entry[];
  /** The elements among the entries. */
  readonly elements: readonly string[];
  readonly any: readonly string[];
  entryAt = 0;
  elementAt = 0;
  anyAt = 0;

  private constructor(entries: readonly Entry[], any: readonly string[]) {
    this.entries = entries;
    this.elements = entries.flatMap(({ element }) => element ?? []);
    this.any = any;
  }

  static over(object: Fields, shape: Shape): Cursor {
    return new Cursor(
      listAt(object, '$items', (item) => entryOf(item, shape)),
      listAt(object, '$any', writeXmlElement),
    );
  }

  checkFinished(): void {
    const problem = (): ValueProblem => new ValueProblem('is not allowed at that place by the schema');
    if (this.entryAt < this.entries.length) throw problem().within(this.entryAt).within('$items');
    if (this.anyAt < this.any.length) throw problem().within(this.anyAt).within('$any');
  }
}

/** A wildcard takes as many of `$any` as it may. Services often require one by mistake, so none is enough. */
export function anySlot(most: () => number): CompiledSlot {
  return {
    keys: [{ name: '$any', isSet: (_object, cursor) => cursor.anyAt < cursor.any.length }],
    isSatisfied: () => true,
    write(_object, _output, cursor) {
      const taken = cursor.any.slice(cursor.anyAt, cursor.anyAt + most());
      cursor.anyAt += taken.length;
      return taken.join('');
    },
  };
}

/** A repeating group takes the longest run of `$items` that fits it. */
export function itemsSlot(codecs: TypeCodecs, shape: Shape, particle: Particle): CompiledSlot {
  const writers = new Map<string | undefined, Writer>([
    [undefined, (text) => escapeText(text as string)],
    [WILDCARD, writeXmlElement],
  ]);
  for (const { particle: each } of shape.items?.elements ?? []) {
    writers.set(each.element, elementWriter(codecs, each.element, each));
  }
  const names = new Set(leavesOf(particle).map((leaf) => ('element' in leaf ? leaf.element : WILDCARD)));
  const label = [...names].map(localName).join(', ');
  const isSet = (_object: Fields, cursor: Cursor): boolean => names.has(cursor.elements[cursor.elementAt] ?? '');
  return {
    keys: [{ name: `$items (${label})`, isSet }],
    isSatisfied: (object, cursor) => mayBeEmpty(particle) || isSet(object, cursor),
    write(_object, output, cursor) {
      const end = longestMatch(particle, cursor.elements, cursor.elementAt);
      if (end === undefined) {
        throw new ValueProblem(`lacks a required element, or is out of order; the schema has ${label}`).within(
          '$items',
        );
      }
      let xml = '';
      for (let entry; (entry = cursor.entries[cursor.entryAt]); cursor.entryAt++) {
        if (entry.element !== undefined && cursor.elementAt === end) break;
        if (entry.element !== undefined) cursor.elementAt++;
        try {
          xml += writers.get(entry.element)?.(entry.value, output);
        } catch (error) {
          throw within(within(entry.key ? within(error, entry.key) : error, cursor.entryAt), '$items');
        }
      }
      return xml;
    },
  };
}
