import { ValueProblem } from '../../errors/value-problem.js';
import type { Tag } from '../../xml/tag.js';
import type { Field } from '../codec.js';
import { quote } from '../problems.js';
import { Frame } from '../reading/frame.js';

/** Reads an element's children into an array. */
export class ListFrame extends Frame {
  protected readonly items: unknown[] = [];
  readonly #field: Field;
  readonly #itemName: string | undefined;
  readonly #otherName: string | undefined;
  #hasChildren = false;
  #strayText: string | undefined;

  /** With no `itemName`, every child is an item. Otherwise a child is one by that name, or by `otherName`. */
  constructor(field: Field, itemName?: string, otherName?: string) {
    super();
    this.#field = field;
    this.#itemName = itemName;
    this.#otherName = otherName;
  }

  child(tag: Tag): Field | undefined {
    this.#hasChildren = true;
    const isItem = this.#itemName === undefined || this.#itemName === tag.name || this.#otherName === tag.name;
    return isItem ? this.#field : undefined;
  }

  accept(value: unknown): void {
    this.items.push(value);
  }

  override text(text: string): void {
    if (!this.#hasChildren && /\S/.test(text)) this.#strayText ??= text;
  }

  finish(): unknown {
    if (this.#strayText === undefined || this.#hasChildren) return this.items;
    throw new ValueProblem(`must be an array, not the text ${quote(this.#strayText.trim())}`);
  }

  override partial(): object | undefined {
    return this.items;
  }

  override steps(): (string | number)[] {
    return [this.items.length];
  }
}
