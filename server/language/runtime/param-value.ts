import { textOf, type GroupValue } from '../../../connector/groups/group-value.js';
import type { Entity, Name } from '../syntax/template.js';
import { escapeHtml } from './page.js';

/**
 * A string is the author's own text: it alone can be markup, a delimiter or an operator. Data is whatever a
 * substitution or an expression gave. A name is left for Display-Object to fill; elsewhere its `source` stands for it.
 */
export type Piece = string | Entity | Name | { readonly kind: 'data'; readonly value: GroupValue };

/** One value of a parameter after substitution, which still knows where each piece came from. */
export type ParamValue = readonly Piece[];

/** The parameters of one webject or subtask, by name in upper case. */
export type GivenParams = ReadonlyMap<string, { readonly name: string; readonly values: readonly ParamValue[] }>;

export function plainText(value: ParamValue): string {
  let text = '';
  for (const piece of value) {
    if (typeof piece === 'string') text += piece;
    else text += piece.kind === 'data' ? textOf(piece.value) : piece.kind === 'entity' ? piece.text : piece.source;
  }
  return text;
}

/** The author's text as it is, and data escaped. `fill` gives the HTML for a name. */
export function markupOf(value: ParamValue, fill?: (name: string) => string): string {
  let html = '';
  for (const piece of value) {
    if (typeof piece === 'string') html += piece;
    else if (piece.kind === 'data') html += escapeHtml(textOf(piece.value));
    else html += piece.kind === 'name' && fill ? fill(piece.name) : piece.source;
  }
  return html;
}

/** A single datum with its type; anything else as text. */
export function exactValue(value: ParamValue): GroupValue {
  const [piece] = value;
  return value.length === 1 && typeof piece === 'object' && piece.kind === 'data' ? piece.value : plainText(value);
}

/** Splits at a delimiter in the author's text, never at one in data. */
export function splitAt(value: ParamValue, delimiter: string): Piece[][] {
  let current: Piece[] = [];
  const all = [current];
  for (const piece of value) {
    if (typeof piece !== 'string' || !piece.includes(delimiter)) {
      current.push(piece);
      continue;
    }
    for (const [index, text] of piece.split(delimiter).entries()) {
      if (index > 0) all.push((current = []));
      if (text !== '') current.push(text);
    }
  }
  return all;
}

export interface Cut {
  readonly before: ParamValue;
  readonly sign: string;
  readonly after: ParamValue;
}

/** Cuts at the first match in the author's text. */
export function cutAt(value: ParamValue, sign: RegExp): Cut | undefined {
  for (const [index, piece] of value.entries()) {
    const found = typeof piece === 'string' ? sign.exec(piece) : null;
    if (!found) continue;
    const before = [...value.slice(0, index), found.input.slice(0, found.index)];
    const rest = found.input.slice(found.index + found[0].length);
    return { before, sign: found[0], after: rest === '' ? value.slice(index + 1) : [rest, ...value.slice(index + 1)] };
  }
  return undefined;
}
