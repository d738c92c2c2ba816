import { ownValue, setOwnValue } from '../../description/names.js';
import { ValueProblem, within } from '../../errors/value-problem.js';
import type { Tag } from '../../xml/tag.js';
import type { Field } from '../codec.js';
import { missing, quote } from '../problems.js';
import { Frame } from '../reading/frame.js';
import type { Input } from '../reading/input.js';
import { checkCount } from '../writing/repeated.js';
import type { Layout, Member } from './layout.js';

/** Reads an element of a complex type into an object. */
export class ComplexFrame extends Frame {
  readonly #layout: Layout;
  readonly #namespace: string;
  readonly #strict: boolean;
  readonly #object: Record<string, unknown>;
  readonly #items: unknown[] | undefined;
  /** Reads simple content. */
  readonly #content: Frame | undefined;
  /** The child being read; `undefined` for a wildcard's. */
  #member: Member | undefined;
  /** The highest index so far. A member beyond it cannot have been read already. */
  #furthest = -1;
  #hasChildren = false;
  #strayText: string | undefined;

  constructor(layout: Layout, tag: Tag, input: Input, typeTag: string | undefined) {
    super();
    this.#layout = layout;
    this.#object = new layout.Value();
    this.#namespace = tag.namespace;
    this.#strict = input.strict;
    if (typeTag !== undefined) this.#object['$type'] = typeTag;
    layout.attributes?.(tag, this.#object, input);
    if (layout.shape.items) this.#object['$items'] = this.#items = [];
    this.#content = layout.value?.open(tag, input);
  }

  child(tag: Tag): Field | undefined {
    if (this.#content !== undefined) return this.#content.child(tag);
    this.#hasChildren = true;
    const last = this.#member;
    const expected = this.#layout.members[last === undefined ? 0 : last.index + 1];
    if (expected !== undefined && expected.local === tag.name && expected.namespace === tag.namespace) {
      return (this.#member = expected).field;
    }
    if (last !== undefined && last.local === tag.name && last.namespace === tag.namespace) return last.field;
    this.#member = this.#find(tag);
    return this.#member === undefined ? this.#layout.wildcard : this.#member.field;
  }

  /**
   * Many services get their own qualification wrong, so a name also matches where one side has no namespace, or where
   * it shares its parent's. In any other namespace it is a different element.
   */
  #find(tag: Tag): Member | undefined {
    const candidates = this.#layout.byLocalName.get(tag.name);
    if (candidates === undefined) return undefined;
    const exact = candidates.find(({ namespace }) => namespace === tag.namespace);
    if (exact ?? this.#layout.wildcard) return exact;
    return tag.namespace === '' || tag.namespace === this.#namespace ? candidates[0] : undefined;
  }

  accept(value: unknown): void {
    const member = this.#member;
    if (member === undefined) return this.#acceptOther(value);
    if (member.kind === 'item') return void this.#items?.push({ [member.name]: value });
    const object = this.#object;
    const isNew = member.index > this.#furthest;
    if (isNew) this.#furthest = member.index;
    const earlier = isNew ? undefined : member.inherited ? ownValue(object, member.name) : object[member.name];
    if (earlier !== undefined) {
      if (member.kind === 'single') throw new ValueProblem('occurs more than once, where the schema allows one');
      (earlier as unknown[]).push(value);
    } else if (member.inherited) setOwnValue(object, member.name, member.kind === 'array' ? [value] : value);
    else object[member.name] = member.kind === 'array' ? [value] : value;
  }

  #acceptOther(value: unknown): void {
    if (this.#content !== undefined) this.#content.accept(value);
    else if (this.#layout.shape.any) ((this.#object['$any'] ??= []) as unknown[]).push(value);
    else this.#items?.push({ $any: value });
  }

  override text(text: string): void {
    const items = this.#items;
    if (this.#content !== undefined) this.#content.text(text);
    else if (items !== undefined && this.#layout.shape.items?.text) {
      const last = items.at(-1);
      if (typeof last === 'string') items[items.length - 1] = last + text;
      else if (text !== '') items.push(text);
    } else if (!this.#hasChildren && /\S/.test(text)) this.#strayText ??= text;
  }

  finish(): unknown {
    const object = this.#object;
    if (this.#strayText !== undefined && !this.#hasChildren) {
      throw new ValueProblem(`must hold elements, not the text ${quote(this.#strayText.trim())}`);
    }
    for (const { name } of this.#layout.arrays) if (!Object.hasOwn(object, name)) setOwnValue(object, name, []);
    if (this.#content !== undefined) object['value'] = this.#content.finish();
    if (this.#strict) this.#checkRequired();
    return object;
  }

  #checkRequired(): void {
    for (const { name, min, max } of this.#layout.required) {
      try {
        const value = ownValue(this.#object, name);
        if (value === undefined) throw missing();
        if (max > 1) checkCount((value as unknown[]).length, min, max);
      } catch (error) {
        throw within(error, name);
      }
    }
  }

  override partial(): object {
    return this.#object;
  }

  override steps(): (string | number)[] {
    const member = this.#member;
    if (member === undefined) return [];
    if (member.kind === 'item') return ['$items', this.#items?.length ?? 0, member.name];
    if (member.kind === 'single') return [member.name];
    return [member.name, (ownValue(this.#object, member.name) as unknown[] | undefined)?.length ?? 0];
  }

  override streamsText(): boolean {
    return this.#content?.streamsText() ?? false;
  }
}
