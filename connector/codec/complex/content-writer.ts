import type { Shape, Slot } from '../../description/shape.js';
import { ValueProblem, within } from '../../errors/value-problem.js';
import { elementWriter } from '../elements.js';
import { missing } from '../problems.js';
import type { TypeCodecs } from '../type-codecs.js';
import type { Output } from '../writing/output.js';
import { repeatedWriter } from '../writing/repeated.js';
import { propertyGetter, type Fields } from './fields.js';
import { anySlot, Cursor, itemsSlot, type CompiledSlot } from './ordered-content.js';

function elementSlot(codecs: TypeCodecs, { property, min, max }: Slot & { kind: 'element' }): CompiledSlot {
  const { name, particle, array } = property;
  const get = propertyGetter(name);
  const one = elementWriter(codecs, particle.element, particle);
  const write = array ? repeatedWriter(one, min, max) : one;
  const isSet = (object: Fields): boolean => {
    const value = get(object);
    return value !== undefined && !(array && Array.isArray(value) && value.length === 0);
  };
  return {
    keys: [{ name, isSet }],
    isSatisfied: (object) => min === 0 || particle.fixed !== undefined || isSet(object),
    write(object, output) {
      const value = get(object);
      if (value === undefined && min === 0) return '';
      try {
        if (value === undefined && array) throw missing();
        return write(value, output);
      } catch (error) {
        throw within(error, name);
      }
    },
  };
}

function sequenceSlot(slots: readonly CompiledSlot[], optional: boolean): CompiledSlot {
  const keys = slots.flatMap((slot) => slot.keys);
  const writers = slots.map((slot) => slot.write);
  const isLeftOut = (object: Fields, cursor: Cursor): boolean => !keys.some(({ isSet }) => isSet(object, cursor));
  return {
    keys,
    isSatisfied: (object, cursor) =>
      (optional && isLeftOut(object, cursor)) || slots.every((slot) => slot.isSatisfied(object, cursor)),
    write(object, output, cursor) {
      if (optional && isLeftOut(object, cursor)) return '';
      let xml = '';
      for (const write of writers) xml += write(object, output, cursor);
      return xml;
    },
  };
}

function choiceSlot(branches: readonly CompiledSlot[], optional: boolean): CompiledSlot {
  const keys = [...new Map(branches.flatMap((branch) => branch.keys).map((key) => [key.name, key])).values()];
  const given = (object: Fields, cursor: Cursor): string[] =>
    keys.filter(({ isSet }) => isSet(object, cursor)).map(({ name }) => name);
  const holding = (names: readonly string[]): CompiledSlot[] =>
    branches.filter((branch) => names.every((name) => branch.keys.some((key) => key.name === name)));
  return {
    keys,
    isSatisfied(object, cursor) {
      const names = given(object, cursor);
      return (optional && names.length === 0) || holding(names).some((branch) => branch.isSatisfied(object, cursor));
    },
    write(object, output, cursor) {
      const names = given(object, cursor);
      if (optional && names.length === 0) return '';
      const candidates = holding(names);
      // Where no branch is complete, the first that could be meant says what it lacks.
      const branch =
        candidates.find((each) => each.isSatisfied(object, cursor)) ?? (names.length > 0 ? candidates[0] : undefined);
      if (branch) return branch.write(object, output, cursor);
      if (names.length > 0)
        throw new ValueProblem(`has ${names.join(' and ')}, which belong to different branches of a choice`);
      throw new ValueProblem(`must have one of ${keys.map(({ name }) => name).join(', ')}`);
    },
  };
}

/** Writes an object's child elements in the order of the schema. */
export function contentWriter(codecs: TypeCodecs, shape: Shape): (object: Fields, output: Output) => string {
  let wildcards = 0;
  const compile = (slot: Slot): CompiledSlot => {
    if (slot.kind === 'element') return elementSlot(codecs, slot);
    if (slot.kind === 'items') return itemsSlot(codecs, shape, slot.particle);
    if (slot.kind === 'any') {
      const position = ++wildcards;
      return anySlot(() => (position === wildcards ? Infinity : slot.max));
    }
    return (slot.kind === 'choice' ? choiceSlot : sequenceSlot)(slot.slots.map(compile), slot.optional);
  };
  const { write } = sequenceSlot(shape.slots.map(compile), false);
  if (!shape.items && !shape.any) return (object, output) => write(object, output, Cursor.unused);
  return (object, output) => {
    const cursor = Cursor.over(object, shape);
    const xml = write(object, output, cursor);
    cursor.checkFinished();
    return xml;
  };
}
