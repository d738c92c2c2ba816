import type { ServiceEntry } from '../protocol.js';
import { counted, h } from './dom.js';

export interface Target {
  readonly service: string;
  readonly method: string;
}

interface Entry extends Target {
  readonly element: HTMLElement;
  /** The method's name, and all that a search looks in; both in lower case. */
  readonly name: string;
  readonly text: string;
}

/** A search draws this many entries, and as many again when the list or the cursor nears their end. */
const PAGE = 100;

function rank({ name }: Entry, words: readonly string[]): number {
  if (name === words.join('')) return 0;
  if (!words.every((word) => name.includes(word))) return 3;
  return name.startsWith(words[0] ?? '') ? 1 : 2;
}

/** The searchable list of operations. It is a combobox: the focus stays in the search field while arrows move. */
export class Navigator {
  readonly element: HTMLElement;
  readonly #search = h('input', {
    type: 'search',
    role: 'combobox',
    placeholder: 'Search operations',
    'aria-label': 'Search operations',
    'aria-controls': 'operations',
    'aria-expanded': 'true',
    autocomplete: 'off',
    spellcheck: 'false',
  });
  readonly #list = h('div', { id: 'operations', role: 'listbox', 'aria-label': 'Operations', tabindex: '-1' });
  readonly #count = h('p', { class: 'count', 'aria-live': 'polite' });
  readonly #entries: Entry[] = [];
  #matches: Entry[] = [];
  #drawn = 0;
  #cursor = 0;

  constructor(services: readonly ServiceEntry[], choose: (target: Target) => void) {
    for (const { name: service, operations } of services) {
      for (const { method, doc = '' } of operations) {
        const id = `operation-${this.#entries.length}`;
        const element = h(
          'div',
          { id, role: 'option', title: method },
          h('span', { class: 'name' }, method),
          doc !== '' && h('span', { class: 'doc' }, doc.slice(0, 120)),
        );
        element.addEventListener('click', () => choose({ service, method }));
        const text = `${service}.${method} ${doc}`.toLowerCase();
        this.#entries.push({ service, method, element, name: method.toLowerCase(), text });
      }
    }
    this.#search.addEventListener('input', () => this.#filter());
    this.#search.addEventListener('keydown', (event) => {
      const step = { ArrowDown: 1, ArrowUp: -1, PageDown: 10, PageUp: -10 }[event.key];
      const entry = this.#matches[this.#cursor];
      if (step) this.#moveTo(this.#cursor + step);
      else if (event.key === 'Enter' && entry && !event.ctrlKey && !event.metaKey) choose(entry);
      else return;
      event.preventDefault();
    });
    this.#list.addEventListener('scroll', () => {
      const { scrollTop, clientHeight, scrollHeight } = this.#list;
      if (scrollTop + 2 * clientHeight > scrollHeight) this.#drawMore();
    });
    this.element = h(
      'nav',
      {},
      h('div', { class: 'search' }, this.#search, h('kbd', {}, '/')),
      this.#list,
      this.#count,
    );
    this.#filter();
  }

  focus(): void {
    this.#search.focus();
    this.#search.select();
  }

  /** Marks the operation that is open. */
  mark(target: Target | undefined): void {
    for (const { service, method, element } of this.#entries) {
      element.classList.toggle('current', service === target?.service && method === target.method);
    }
    const index = this.#matches.findIndex(({ element }) => element.classList.contains('current'));
    if (index >= 0) this.#moveTo(index);
  }

  #filter(): void {
    const words = this.#search.value.toLowerCase().split(/\s+/).filter(Boolean);
    this.#matches[this.#cursor]?.element.removeAttribute('aria-selected');
    this.#matches = this.#entries.filter(({ text }) => words.every((word) => text.includes(word)));
    if (words.length > 0) this.#matches.sort((one, other) => rank(one, words) - rank(other, words));
    const total = counted(this.#entries.length, 'operation');
    this.#count.textContent = words.length === 0 ? total : `${this.#matches.length.toLocaleString('en')} of ${total}`;
    this.#list.replaceChildren();
    this.#drawn = 0;
    this.#drawMore();
    this.#moveTo(0);
  }

  #drawMore(): void {
    for (const { service, element } of this.#matches.slice(this.#drawn, this.#drawn + PAGE)) {
      const isFirst = this.#matches[this.#drawn++ - 1]?.service !== service;
      if (isFirst) this.#list.append(h('div', { class: 'service', role: 'presentation', title: service }, service));
      this.#list.append(element);
    }
  }

  #moveTo(index: number): void {
    this.#matches[this.#cursor]?.element.removeAttribute('aria-selected');
    this.#cursor = Math.max(0, Math.min(index, this.#matches.length - 1));
    while (this.#drawn <= this.#cursor && this.#drawn < this.#matches.length) this.#drawMore();
    const element = this.#matches[this.#cursor]?.element;
    element?.setAttribute('aria-selected', 'true');
    this.#search.setAttribute('aria-activedescendant', element?.id ?? '');
    if (this.#cursor === 0) this.#list.scrollTop = 0;
    else element?.scrollIntoView({ block: 'nearest' });
  }
}
