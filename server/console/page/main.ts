import type { Catalog } from '../protocol.js';
import { fetchCatalog, fetchOperation } from './api.js';
import { button, h, present, problem } from './dom.js';
import { Navigator, type Target } from './navigator.js';
import { OperationView } from './operation-view.js';
import { welcome } from './welcome.js';

function targetInAddress(): Target | undefined {
  const query = new URLSearchParams(location.hash.slice(1));
  const [service, method] = [query.get('service'), query.get('method')];
  return service === null || method === null ? undefined : { service, method };
}

function toggleTheme(): void {
  const { dataset } = document.documentElement;
  const isDark = dataset['theme'] ? dataset['theme'] === 'dark' : matchMedia('(prefers-color-scheme: dark)').matches;
  dataset['theme'] = isDark ? 'light' : 'dark';
}

/** The whole page. Its address names the open operation, and never makes a call. */
class ConsolePage {
  readonly #catalog: Catalog;
  readonly #navigator: Navigator;
  readonly #main = h('main');
  /** By address. An operation keeps its values and its result while others are tried. */
  readonly #views = new Map<string, OperationView>();
  #view: OperationView | undefined;

  constructor(catalog: Catalog) {
    const { services, endpoint = 'no endpoint', notice } = catalog;
    this.#catalog = catalog;
    this.#navigator = new Navigator(services, ({ service, method }) => {
      const hash = `#${new URLSearchParams({ service, method })}`;
      if (hash !== location.hash) history.pushState(null, '', hash);
      void this.open();
    });
    const theme = button('◐', toggleTheme, { class: 'quiet', 'aria-label': 'Light or dark', title: 'Light or dark' });
    const top = h(
      'header',
      { class: 'top' },
      h('a', { href: '#' }, 'Console'),
      h('span', { class: 'endpoint' }, endpoint),
      theme,
    );
    const banner = notice !== undefined && h('p', { class: 'notice' }, notice);
    document.body.replaceChildren(
      ...present([top, banner, h('div', { class: 'columns' }, this.#navigator.element, this.#main)]),
    );
    addEventListener('hashchange', () => void this.open());
    addEventListener('keydown', (event) => {
      const action = this.#shortcut(event);
      if (action) event.preventDefault();
      if (!event.repeat) void action?.();
    });
  }

  async open(): Promise<void> {
    const [address, target] = [location.hash, targetInAddress()];
    this.#view = undefined;
    this.#navigator.mark(target);
    document.title = target ? `${target.method} · Console` : 'Console';
    if (!target) {
      this.#main.replaceChildren(welcome(this.#catalog));
      return this.#navigator.focus();
    }
    const { service, method } = target;
    try {
      const view =
        this.#views.get(address) ?? new OperationView(service, method, await fetchOperation(service, method));
      this.#views.set(address, view);
      if (address !== location.hash) return;
      (this.#view = view).showIn(this.#main);
      await view.focus();
    } catch (error) {
      if (address === location.hash) this.#main.replaceChildren(h('div', { class: 'welcome' }, problem(error)));
    }
  }

  #shortcut({ key, code, ctrlKey, metaKey, altKey, target }: KeyboardEvent): (() => unknown) | undefined {
    const view = this.#view;
    const command = ctrlKey || metaKey;
    const isTyping =
      target instanceof HTMLTextAreaElement || (target instanceof HTMLInputElement && target.type !== 'file');
    if ((key === 'k' && command) || (key === '/' && !isTyping)) return () => this.#navigator.focus();
    if (key === 'Enter' && command) return () => view?.call();
    if (key === 'Escape') view?.cancel();
    // With Alt, some keyboards type # or @ on these keys, and that must still work in a text.
    const isCharacter = isTyping && /^[!-/:-~]$/.test(key);
    const digit = altKey && !command && !isCharacter ? /^Digit([0-4])$/.exec(code)?.[1] : undefined;
    if (digit === undefined) return undefined;
    return digit === '0' ? () => view?.focus() : () => view?.result.open(Number(digit) - 1, true);
  }
}

try {
  await new ConsolePage(await fetchCatalog()).open();
} catch (error) {
  document.body.replaceChildren(problem(error));
}
