import type { Failure, OperationForm } from '../protocol.js';
import { fetchCode, sendCall } from './api.js';
import { button, focusFirstControl, h } from './dom.js';
import { CallForm } from './form/call-form.js';
import { whenLoaded } from './form/linked-editor.js';
import { ResultPane } from './result/result-pane.js';

const TYPING_PAUSE_MS = 150;

/** The row of a path, or else of the nearest value that holds it. */
function rowAt(rows: ReadonlyMap<string, HTMLElement>, path: string): HTMLElement | undefined {
  const outer = path.replace(/(\.[^.[]*|\[\d+])$/, '');
  return rows.get(path) ?? (outer === path ? undefined : rowAt(rows, outer));
}

/** One operation: its form, and what came of its last call. */
export class OperationView {
  readonly element: HTMLElement;
  readonly result: ResultPane;
  readonly #form: CallForm;
  readonly #button = button('Call', () => (this.#calling ? this.cancel() : this.call()), { class: 'primary' });
  #calling: AbortController | undefined;
  #marked: HTMLElement | undefined;

  constructor(service: string, method: string, operation: OperationForm) {
    const { doc, returns, faults } = operation;
    const form = (this.#form = new CallForm(service, method, operation));
    this.result = new ResultPane(async () => fetchCode((await form.read()).call));
    const signature = `returns ${returns}${faults.length > 0 ? `; faults: ${faults.join(', ')}` : ''}`;
    const heading = h(
      'header',
      {},
      h('p', { class: 'type' }, service),
      h('h1', {}, method),
      doc !== undefined && h('p', { class: 'about' }, doc),
      h('p', { class: 'type' }, signature),
    );
    const actions = h('div', { class: 'actions' }, this.#button, h('kbd', {}, 'Ctrl+Enter'));
    const request = h('section', { class: 'request', 'aria-label': 'Request' }, heading, form.element, actions);
    this.element = h('div', { class: 'operation' }, request, this.result.element);

    let timer: number | undefined;
    for (const type of ['input', 'change']) {
      form.element.addEventListener(type, () => {
        clearTimeout(timer);
        timer = setTimeout(() => this.result.formChanged(), TYPING_PAUSE_MS);
      });
    }
    form.element.addEventListener('keydown', (event) => {
      const isPlainEnter = event.key === 'Enter' && !event.shiftKey && !event.isComposing;
      if (!isPlainEnter || !(event.target instanceof HTMLTextAreaElement)) return;
      event.preventDefault();
      if (!event.repeat) void this.call();
    });
  }

  showIn(container: HTMLElement): void {
    this.#form.claimHeaders();
    container.replaceChildren(this.element);
  }

  async focus(): Promise<void> {
    await whenLoaded();
    if (!focusFirstControl(this.#form.element)) this.#button.focus();
  }

  /** Does nothing while a call is under way, so that a key pressed twice makes one call. */
  async call(): Promise<void> {
    if (this.#calling) return;
    const { signal } = (this.#calling = new AbortController());
    this.#button.textContent = 'Cancel';
    this.result.showWaiting();
    try {
      const { call, files, rows } = await this.#form.read();
      const outcome = await sendCall(call, files, signal);
      this.result.show(outcome);
      const path = outcome.failure?.path;
      this.#mark(path === undefined ? undefined : rowAt(rows, path));
    } catch (error) {
      const failure: Failure = signal.aborted
        ? { title: 'Cancelled', message: 'The service may still have carried out the call.' }
        : { title: 'No answer', message: error instanceof Error ? error.message : String(error) };
      this.result.show({ failure, extras: [], milliseconds: 0 }, failure.title);
    } finally {
      this.#calling = undefined;
      this.#button.textContent = 'Call';
    }
  }

  cancel(): void {
    this.#calling?.abort();
  }

  #mark(row: HTMLElement | undefined): void {
    this.#marked?.classList.remove('invalid');
    this.#marked = row;
    row?.classList.add('invalid');
    if (row) focusFirstControl(row);
    else if (this.result.element.getBoundingClientRect().top > innerHeight / 2) this.result.element.scrollIntoView();
  }
}
