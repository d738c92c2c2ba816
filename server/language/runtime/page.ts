import { textOf, type GroupValue } from '../../../connector/groups/group-value.js';

const REFERENCES: Readonly<Record<string, string>> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  "'": '&#39;',
};

export function escapeHtml(text: string): string {
  return text.replace(/[&<>"']/g, (character) => REFERENCES[character] ?? character);
}

/** The page that a task displays. */
export interface TaskPage {
  /** Writes a value, escaped as HTML. */
  print(value: GroupValue | undefined): void;
  /** Writes a value, escaped as HTML, and a line end. */
  println(value?: GroupValue): void;
  /** Writes HTML as it is. Never pass it data. */
  markup(html: string): void;
}

export class Page implements TaskPage {
  #html = '';
  #isShown = false;

  /** `undefined` where there is only the white space between tags. */
  get html(): string | undefined {
    return this.#isShown ? this.#html : undefined;
  }

  print(value: GroupValue | undefined): void {
    this.markup(escapeHtml(textOf(value)));
  }

  println(value?: GroupValue): void {
    this.markup(`${escapeHtml(textOf(value))}\n`);
  }

  markup(html: string): void {
    this.#html += html;
    this.#isShown = true;
  }

  /** White space counts only once the page has begun. */
  space(text: string): void {
    if (this.#isShown) this.#html += text;
  }
}
