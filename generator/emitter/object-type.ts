import type { TypeKey } from '../../connector/description/descriptor.js';
import { shapeOf, type AttributeProperty, type ItemsShape, type Slot } from '../../connector/description/shape.js';
import { indented, propertyName } from './literals.js';
import { arrayType, typeExpression, union, valueType, type Alternatives } from './type-expression.js';
import type { TypeScope } from './type-scope.js';

export interface Member {
  /** Quoted where it must be. */
  readonly name: string;
  readonly type: string;
  readonly optional: boolean;
  readonly doc?: string | undefined;
}

/** An object with the members, intersected with one union for each choice. */
export interface ObjectType {
  readonly members: readonly Member[];
  readonly choices: readonly string[];
}

/**
 * TypeScript multiplies out an intersection of unions, and gives up at 100,000 members. Past this many, further choices
 * of a type become optional properties, which the codec still checks before sending.
 */
const MAX_COMBINATIONS = 1000;

export function member(scope: TypeScope, name: string, type: Alternatives, optional: boolean, doc?: string): Member {
  // An object that lacks `constructor` or `valueOf` still inherits one, and TypeScript knows it.
  const isInherited = optional && name in Object.prototype && !name.startsWith('__');
  const inherited = isInherited ? [`(typeof ${scope.global('Object')}.prototype)['${name}']`] : [];
  const absent = optional ? ['undefined'] : [];
  return { name: propertyName(name), type: union([...type, ...inherited, ...absent]), optional, doc };
}

export function memberText({ name, type, optional }: Member): string {
  return `${name}${optional ? '?' : ''}: ${type}`;
}

/** For a use inside another type, without documentation. */
export function objectText({ members, choices }: ObjectType): string {
  const literal = members.length > 0 ? [`{ ${members.map(memberText).join('; ')} }`] : [];
  return [...literal, ...choices].join(' & ') || 'object';
}

/** A union inside brackets, on one line if it is short. */
function enclosed(alternatives: Alternatives): string {
  const line = union(alternatives);
  if (line.length <= 80 && !line.includes('\n')) return line;
  return `\n${alternatives.map((each) => `${indented(`| ${each}`)}\n`).join('')}`;
}

function itemsMember(scope: TypeScope, items: ItemsShape): Member {
  const entries = [
    ...items.elements.map(({ name, particle }) => `{ ${propertyName(name)}: ${union(valueType(scope, particle))} }`),
    ...(items.any ? [`{ $any: ${scope.library('XmlElement')} }`] : []),
    ...(items.text ? ['string'] : []),
  ];
  const type = arrayType(scope, entries.length > 1 ? [`(${enclosed(entries)})`] : entries);
  return member(scope, '$items', [type], scope.direction === 'input' && items.optional);
}

function elementMember(
  scope: TypeScope,
  { property, min }: Slot & { kind: 'element' },
  inOptionalGroup: boolean,
): Member {
  const { name, particle, array, inChoice } = property;
  const value = valueType(scope, particle);
  const isFilledIn = scope.direction === 'input' && particle.fixed !== undefined && !inChoice;
  const isAlwaysRead = scope.direction === 'read' && array && !inChoice;
  const optional = (inOptionalGroup || min === 0 || isFilledIn) && !isAlwaysRead;
  return member(scope, name, array ? [arrayType(scope, value)] : value, optional, particle.doc);
}

function attributeMember(scope: TypeScope, { name, descriptor }: AttributeProperty): Member {
  const { required, fixed } = descriptor;
  const isSure =
    scope.direction === 'input'
      ? required && fixed === undefined
      : (required ?? fixed ?? descriptor.default) !== undefined;
  return member(scope, name, typeExpression(scope, descriptor.type, false), !isSure, descriptor.doc);
}

function combinations(slot: Slot): number {
  if (slot.kind === 'sequence') return slot.slots.reduce((product, each) => product * combinations(each), 1);
  return slot.kind === 'choice' ? slot.slots.reduce((sum, each) => sum + combinations(each), 1) : 1;
}

/** Child elements. `$any` and `$items` stand beside them, so a branch that holds only those names no property. */
function contentType(scope: TypeScope, slots: readonly Slot[]): ObjectType {
  const members = new Map<string, Member>();
  const choices: string[] = [];
  let budget = MAX_COMBINATIONS;
  const add = (slot: Slot, optional: boolean): void => {
    if (slot.kind === 'element') members.set(slot.property.name, elementMember(scope, slot, optional));
    else if (slot.kind === 'choice' && combinations(slot) <= budget) {
      budget /= combinations(slot);
      const branches = slot.slots.map((branch) => objectText(contentType(scope, [branch])));
      const alternatives = new Set([...branches, ...(optional || slot.optional ? ['object'] : [])]);
      if (branches.some((each) => each !== 'object')) choices.push(`${scope.oneOf()}<${enclosed([...alternatives])}>`);
    } else if (slot.kind === 'choice' || slot.kind === 'sequence') {
      for (const each of slot.slots) add(each, optional || slot.optional || slot.kind === 'choice');
    }
  };
  for (const slot of slots) add(slot, false);
  return { members: [...members.values()], choices };
}

/** Every property of a complex type but `$type`, inherited ones included. */
export function objectType(scope: TypeScope, key: TypeKey): ObjectType {
  const shape = shapeOf(scope.schema, key);
  const content = contentType(scope, shape.slots);
  const members = [
    ...(shape.value === undefined ? [] : [member(scope, 'value', typeExpression(scope, shape.value), false)]),
    ...content.members,
    ...shape.attributes.map((each) => attributeMember(scope, each)),
    ...(shape.items ? [itemsMember(scope, shape.items)] : []),
    ...(shape.any ? [member(scope, '$any', [arrayType(scope, [scope.library('XmlElement')])], true)] : []),
    ...(shape.anyAttribute ? [member(scope, '$attributes', [`${scope.global('Record')}<string, string>`], true)] : []),
  ];
  return { members, choices: content.choices };
}
