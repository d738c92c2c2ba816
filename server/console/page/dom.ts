export type Child = Node | string | false | undefined;

type Attributes = Readonly<Record<string, string | boolean | undefined>>;

export function present(children: readonly Child[]): (Node | string)[] {
  return children.filter((child) => child !== false && child !== undefined);
}

/** Makes an element. A string becomes a text node: nothing in the page is ever parsed as markup. */
export function h<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (value !== undefined && value !== false) element.setAttribute(name, value === true ? '' : value);
  }
  element.append(...present(children));
  return element;
}

export function button(text: string, action: () => unknown, attributes: Attributes = {}): HTMLButtonElement {
  const element = h('button', { type: 'button', ...attributes }, text);
  element.addEventListener('click', () => void action());
  return element;
}

/** Read it by `selectedIndex`. */
export function select(label: string, texts: readonly string[], className?: string): HTMLSelectElement {
  const element = h('select', { 'aria-label': label, class: className });
  for (const text of texts) element.append(h('option', {}, text));
  return element;
}

export function focusFirstControl(container: Element): boolean {
  const controls = container.querySelectorAll<HTMLElement>('input, textarea, select, button');
  const first = [...controls].find((control) => control.checkVisibility());
  first?.focus();
  return first !== undefined;
}

export function problem(error: unknown): HTMLElement {
  return h('p', { class: 'problem', role: 'alert' }, error instanceof Error ? error.message : String(error));
}

export function counted(count: number, noun: string): string {
  return `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;
}
