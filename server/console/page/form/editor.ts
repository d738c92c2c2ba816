import type { Entered, EnteredField, Field, Form } from '../../protocol.js';

/** One reading of a form. */
export interface Reading {
  /** The uploads. A file's index is the name of its part. */
  readonly files: File[];
  /** The row of each value, by the path that an error would name. */
  readonly rows: Map<string, HTMLElement>;
}

export interface Editor {
  readonly element: HTMLElement;
  read(path: string, reading: Reading): Entered;
}

/** An editor that fits on one line. While it is blank, its field may be absent or nil. */
export interface InlineEditor extends Editor {
  isBlank(): boolean;
  /** Blanks it and shows `word` in its place; with no word, it stands for a value again. */
  rest(word?: string): void;
}

/** Where an editor stands, and how it makes those within it. */
export interface Place {
  readonly service: string;
  /** The levels that were opened on the way here without being asked for. */
  readonly depth: number;
  readonly field: (field: Field, place: Place, options?: FieldOptions) => Editor;
  readonly form: (form: Form, place: Place) => Editor;
}

export interface FieldOptions {
  /** It starts with a value, although it may be absent or nil. */
  readonly opened?: boolean;
  /** What stands in place of the field's name. */
  readonly heading?: HTMLElement;
  /** What ends its row. */
  readonly action?: HTMLElement;
}

export const ABSENT: Entered = { kind: 'absent' };

export function pathTo(path: string, name: string): string {
  return path === '' || name === '' ? path + name : `${path}.${name}`;
}

export function fieldsOf(entered: Entered): readonly EnteredField[] {
  return entered.kind === 'object' ? entered.fields : [];
}

/** For a change that no control announces. */
export function announceChange(element: HTMLElement): void {
  element.dispatchEvent(new Event('change', { bubbles: true }));
}
