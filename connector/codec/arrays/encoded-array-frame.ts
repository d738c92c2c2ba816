import { limitExceeded } from '../../errors/limit-exceeded.js';
import { ValueProblem } from '../../errors/value-problem.js';
import type { Tag } from '../../xml/tag.js';
import type { Field } from '../codec.js';
import { quote } from '../problems.js';
import type { Input } from '../reading/input.js';
import { encodingAttribute } from '../reading/special-attributes.js';
import { ListFrame } from './list-frame.js';

/** The numbers in `[2,3]`, or in SOAP 1.2's `2 3`. One that is left open is NaN. */
function numbersIn(text: string): number[] {
  const inner = text.endsWith(']') ? text.slice(text.lastIndexOf('[') + 1, -1) : text;
  return inner.split(/\s*,\s*|\s+/).map((each) => {
    if (/^(\d*|\*)$/.test(each)) return /^\d/.test(each) ? Number(each) : NaN;
    throw new ValueProblem(`has the malformed array size or position ${quote(text)}`);
  });
}

function product(sizes: readonly number[]): number {
  return sizes.reduce((total, size) => total * size, 1);
}

function nest(flat: unknown[], [count = 0, ...inner]: readonly number[]): unknown[] {
  if (inner.length === 0) return flat;
  const width = product(inner);
  return Array.from({ length: count }, (_, row) => nest(flat.slice(row * width, (row + 1) * width), inner));
}

/** Reads an encoded array: plain, partial, sparse or multi-dimensional. A place with no item is `null`. */
export class EncodedArrayFrame extends ListFrame {
  readonly #input: Input;
  readonly #sizes: number[];
  /** Items by their place in row order, once an offset or position has been given. */
  #placed: Map<number, unknown> | undefined;
  #next = 0;

  constructor(field: Field, tag: Tag, input: Input) {
    super(field);
    this.#input = input;
    const declared =
      encodingAttribute(tag, 'arraySize') ?? /\[[^[]*]$/.exec(encodingAttribute(tag, 'arrayType') ?? '')?.[0];
    this.#sizes = numbersIn(declared ?? '');
    if (this.#sizes.length > input.settings['limits.depth']) {
      throw limitExceeded(input.settings, 'limits.depth', 'An array has too many dimensions');
    }
    const offset = encodingAttribute(tag, 'offset');
    // An offset of zero is how some toolkits begin every array, empty ones too.
    if (offset !== '[0]') this.#moveTo(offset);
  }

  #moveTo(position: string | undefined): void {
    if (position === undefined) return;
    const indexes = numbersIn(position);
    const fits = indexes.length === this.#sizes.length && !indexes.some((at, level) => at >= (this.#sizes[level] ?? 0));
    const place = indexes.reduce((total, at, level) => total * (level === 0 ? 0 : (this.#sizes[level] ?? 0)) + at, 0);
    if (!fits || Number.isNaN(place)) throw new ValueProblem(`has an item at ${position}, outside its declared size`);
    this.#placed ??= new Map(this.items.splice(0).entries());
    this.#next = place;
  }

  override child(tag: Tag): Field | undefined {
    if (tag.attributes.length > 0) this.#moveTo(encodingAttribute(tag, 'position'));
    return super.child(tag);
  }

  override accept(value: unknown): void {
    if (this.#placed?.has(this.#next)) throw new ValueProblem('is given twice');
    if (this.#placed) this.#placed.set(this.#next, value);
    else this.items.push(value);
    this.#next++;
  }

  override finish(): unknown {
    const items = super.finish() as unknown[];
    const [, ...inner] = this.#sizes;
    // Servers miscount, so the declared size matters only where items are placed by it.
    if (!this.#placed && inner.length === 0) return items;
    const placed = this.#placed ?? new Map(items.splice(0).entries());
    const end = [...placed.keys()].reduce((last, place) => Math.max(last, place + 1), 0);
    const width = product(inner);
    if (Number.isNaN(width) || (width === 0 && end > 0)) throw new ValueProblem('does not fit its declared size');
    const sizes = [Math.max(this.#sizes[0] || 0, Math.ceil(end / (width || 1))), ...inner];
    const input = this.#input;
    if ((input.padding += product(sizes.map((size) => size || 1)) - placed.size) > input.settings['limits.arraySize']) {
      throw limitExceeded(input.settings, 'limits.arraySize', 'An array declares too many items that it does not hold');
    }
    const flat = Array.from({ length: product(sizes) }, (_, place) => placed.get(place) ?? null);
    for (const item of nest(flat, sizes)) items.push(item);
    return items;
  }

  override partial(): object | undefined {
    return this.#sizes.length > 1 ? undefined : this.items;
  }

  override steps(): (string | number)[] {
    return [this.#next];
  }
}
