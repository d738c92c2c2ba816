import { listOf, type GroupValue, type GroupValues } from '../../../connector/groups/group-value.js';
import { Group, GroupElement } from '../../../connector/groups/index.js';
import type { Selector, Template } from '../syntax/template.js';
import { exactValue, plainText, splitAt, type ParamValue, type Piece } from './param-value.js';
import { keyword, pick, select, type Selection } from './selection.js';

/** What a template can name. */
export interface Names {
  group(name: string): Group | undefined;
  /** The variables of the enclosing loops, by name in lower case. */
  readonly variables: ReadonlyMap<string, GroupValue> | undefined;
}

/** The values of one tag's `<%= %>` expressions. */
export type Expressions = readonly GroupValues[];

/** The attributes of `ie:param`. */
export interface Param {
  readonly name: Template;
  readonly data: Template;
  readonly delim?: Template | undefined;
  readonly default?: Template | undefined;
  readonly elementSeparator?: Template | undefined;
  readonly valueSeparator?: Template | undefined;
}

/** Fills in the templates of one tag. */
export class Substitution {
  readonly #names: Names;
  readonly #expressions: Expressions;

  constructor(names: Names, expressions: Expressions) {
    this.#names = names;
    this.#expressions = expressions;
  }

  fill(template: Template, param?: Param): ParamValue {
    const pieces: Piece[] = [];
    for (const part of template) {
      if (typeof part === 'string' || part.kind === 'entity') {
        pieces.push(part);
        continue;
      }
      let found: ParamValue;
      if (part.kind === 'selector') found = this.#selected(part, param);
      else if (part.kind === 'name') found = this.#named(part, param);
      else found = datum(this.#expressions[part.index]);
      if (param?.default && found.every(isNothing)) found = this.fill(param.default);
      for (const piece of found) pieces.push(piece);
    }
    return pieces;
  }

  text(template: Template): string {
    const [first] = template;
    return template.length === 1 && typeof first === 'string' ? first : plainText(this.fill(template));
  }

  select({ group, element, attribute, value }: Selector): Selection {
    return select(
      this.#group(this.text(group).trim()),
      this.fill(element),
      this.text(attribute).trim(),
      this.fill(value),
    );
  }

  /** The values that one `ie:param` adds: several where it has a `delim`, or where its expression gives an array. */
  values(param: Param): ParamValue[] {
    const filled = this.fill(param.data.length === 0 ? (param.default ?? []) : param.data, param);
    const exact = filled.length === 1 ? exactValue(filled) : undefined;
    if (Array.isArray(exact) && !isSelector(param.data)) {
      return exact.length === 0 && param.default ? [this.fill(param.default)] : listOf(exact).map(datum);
    }
    const delimiter = param.delim ? this.text(param.delim) : '';
    if (delimiter === '') return [filled];
    // Where one datum is the whole list, the delimiter can only be meant for it.
    const [only] = param.data;
    const isList = typeof only === 'object' && only.kind === 'selector' && [only.element, only.value].some(isStar);
    if (typeof exact === 'string' && typeof filled[0] !== 'string' && !isList) {
      return exact.split(delimiter).filter(Boolean).map(datum);
    }
    return splitAt(filled, delimiter).filter((value) => value.length > 0);
  }

  /** The items of `c:forEach`: a substitution's values or elements, an expression's items, or text split at commas. */
  list(template: Template): readonly GroupValue[] {
    const [only] = template;
    if (template.length === 1 && typeof only === 'object') {
      if (only.kind === 'selector') return this.select(only)[only.attribute.length === 0 ? 'elements' : 'values'];
      const source = only.kind === 'name' ? this.#variableOrGroup(only.name) : exactValue(this.fill(template));
      if (source === undefined || source === null) return [];
      if (typeof source === 'object' && Symbol.iterator in source) return [...(source as Iterable<GroupValue>)];
    }
    const items = this.values({ name: [], data: template, delim: [','] }).map(exactValue);
    return items.map((item) => (typeof item === 'string' ? item.trim() : item));
  }

  #variableOrGroup(name: string): GroupValue | undefined {
    const { variables } = this.#names;
    return variables?.has(name.toLowerCase()) ? variables.get(name.toLowerCase()) : this.#names.group(name);
  }

  #group(name: string): Group | undefined {
    const found = this.#variableOrGroup(name);
    if (found instanceof Group) return found;
    if (typeof found !== 'object' || found === null) return undefined;
    return new Group(name, [found instanceof GroupElement ? found : new GroupElement(found)]);
  }

  #named(part: Extract<Piece, { kind: 'name' }>, param: Param | undefined): ParamValue {
    if (part.source.startsWith('$[')) return [part];
    const found = this.#variableOrGroup(part.name);
    if (found !== undefined) return found instanceof Group ? [{ ...part, source: found.name }] : datum(found);
    return param?.default ? [] : [part];
  }

  #selected(selector: Selector, param: Param | undefined): ParamValue {
    const { elements, attributes } = this.select(selector);
    if (selector.attribute.length === 0) return elements.flatMap(datum);
    const slot = this.fill(selector.value);
    const betweenElements = isStar(selector.element) ? this.fill(param?.elementSeparator ?? [';']) : [];
    const betweenValues = isStar(selector.value) ? this.fill(param?.valueSeparator ?? [',']) : [];
    const pieces: Piece[] = [];
    for (const [elementIndex, attribute] of attributes.entries()) {
      if (elementIndex > 0) pieces.push(...betweenElements);
      for (const [valueIndex, value] of pick(attribute.values, slot).entries()) {
        if (valueIndex > 0) pieces.push(...betweenValues);
        pieces.push({ kind: 'data', value });
      }
    }
    return pieces;
  }
}

function datum(value: GroupValue | undefined): ParamValue {
  return value === undefined ? [] : [{ kind: 'data', value }];
}

function isNothing(piece: Piece): boolean {
  return typeof piece === 'object' && piece.kind === 'data' && (piece.value === null || piece.value === '');
}

function isStar(slot: Template): boolean {
  return slot.length === 1 && typeof slot[0] === 'string' && keyword([slot[0]]) === '*';
}

function isSelector([first]: Template): boolean {
  return typeof first === 'object' && first.kind === 'selector';
}
