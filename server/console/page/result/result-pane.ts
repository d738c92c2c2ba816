import type { CodeReply, Failure, Outcome } from '../../protocol.js';
import { button, h, present, problem, type Child } from '../dom.js';
import { asJson } from './as-json.js';
import { codeBlock, xmlBlock } from './code-block.js';
import { valueView } from './value-view.js';

const TABS = ['Result', 'Request', 'Reply', 'TypeScript'] as const;
const CODE_TAB = TABS.indexOf('TypeScript');

/** What a tab shows, and the text that Copy takes from it. */
interface Sheet {
  readonly children: readonly Child[];
  readonly text?: (() => string) | undefined;
}

function hint(text: string): Sheet {
  return { children: [h('p', { class: 'doc' }, text)] };
}

function failureView({ title, message }: Failure): HTMLElement {
  return h('div', { class: 'problem' }, h('strong', {}, title), h('p', {}, message));
}

function resultSheet({ failure, value, extras }: Outcome): Sheet {
  const children = [
    failure && failureView(failure),
    value
      ? h('div', { class: 'value' }, valueView(value))
      : !failure && h('p', { class: 'doc' }, 'The call returned nothing.'),
    ...extras.flatMap(([name, each]) => [h('h2', {}, name), h('div', { class: 'value' }, valueView(each))]),
  ];
  return { children, text: value && (() => asJson(value)) };
}

function xmlSheet(xml: string | undefined, lacking: string): Sheet {
  return xml ? { children: [xmlBlock(xml)], text: () => xml } : hint(lacking);
}

function summaryOf({ failure, status, milliseconds, requestXml }: Outcome): string {
  const time =
    milliseconds < 1000
      ? `${milliseconds.toFixed(milliseconds < 10 ? 1 : 0)} ms`
      : `${(milliseconds / 1000).toFixed(2)} s`;
  if (requestXml === undefined) return 'Not sent';
  return [failure ? 'Failed' : 'OK', status && `HTTP ${status}`, time].filter(Boolean).join(' · ');
}

/** The last call's result and messages, and the code of the form as it stands. */
export class ResultPane {
  readonly element: HTMLElement;
  readonly #tabs = TABS.map((name, index) =>
    button(name, () => this.open(index), { role: 'tab', title: `Alt+${index + 1}` }),
  );
  readonly #status = h('span', { class: 'status', role: 'status' });
  readonly #panel = h('div', { class: 'panel', role: 'tabpanel', tabindex: '0' });
  readonly #copy = button('Copy', () => this.#copyText(), { class: 'quiet' });
  readonly #fetchCode: () => Promise<CodeReply>;
  #tab = 0;
  #outcome: Outcome | undefined;
  #sheet: Sheet | undefined;
  /** Counts drawings, so that code that comes late is dropped. */
  #drawing = 0;

  constructor(fetchCode: () => Promise<CodeReply>) {
    this.#fetchCode = fetchCode;
    const list = h('div', { role: 'tablist' }, ...this.#tabs);
    list.addEventListener('keydown', ({ key }) => {
      const step = { ArrowRight: 1, ArrowLeft: TABS.length - 1 }[key];
      if (step) this.open((this.#tab + step) % TABS.length, true);
    });
    this.element = h(
      'section',
      { class: 'result', 'aria-label': 'Outcome' },
      h('div', { class: 'bar' }, list, this.#status, this.#copy),
      this.#panel,
    );
    this.open(0);
  }

  open(tab: number, focus = false): void {
    this.#tab = tab;
    this.#tabs.forEach((each, index) => {
      each.setAttribute('aria-selected', String(index === tab));
      each.tabIndex = index === tab ? 0 : -1;
    });
    this.#panel.setAttribute('aria-label', TABS[tab] ?? '');
    if (focus) this.#tabs[tab]?.focus();
    void this.#draw();
  }

  formChanged(): void {
    if (this.#tab === CODE_TAB) void this.#draw();
  }

  showWaiting(): void {
    this.#status.className = 'status';
    this.#status.textContent = 'Calling…';
    this.#panel.setAttribute('aria-busy', 'true');
  }

  show(outcome: Outcome, summary = summaryOf(outcome)): void {
    this.#outcome = outcome;
    this.#status.className = `status ${outcome.failure ? 'failed' : 'succeeded'}`;
    this.#status.textContent = summary;
    this.#panel.removeAttribute('aria-busy');
    this.open(this.#tab === CODE_TAB || outcome.replyXml === undefined ? 0 : this.#tab);
  }

  async #draw(): Promise<void> {
    const drawing = ++this.#drawing;
    const sheet = this.#tab === CODE_TAB ? await this.#codeSheet() : this.#outcomeSheet();
    if (drawing !== this.#drawing) return;
    this.#sheet = sheet;
    this.#copy.hidden = !sheet.text;
    this.#copy.textContent = this.#tab === 0 ? 'Copy JSON' : 'Copy';
    this.#panel.replaceChildren(...present(sheet.children));
  }

  #outcomeSheet(): Sheet {
    const outcome = this.#outcome;
    if (!outcome) return hint('No call has been made yet.');
    if (this.#tab === 0) return resultSheet(outcome);
    return this.#tab === 1
      ? xmlSheet(outcome.requestXml, 'Nothing was sent.')
      : xmlSheet(outcome.replyXml, 'No XML came back.');
  }

  async #codeSheet(): Promise<Sheet> {
    try {
      const { code, failure } = await this.#fetchCode();
      const note = failure && h('p', { class: 'notice' }, failure.message);
      return code === undefined ? { children: [note] } : { children: [note, codeBlock(code)], text: () => code };
    } catch (error) {
      return { children: [problem(error)] };
    }
  }

  async #copyText(): Promise<void> {
    const copying = navigator.clipboard.writeText(this.#sheet?.text?.() ?? '');
    this.#copy.textContent = await copying.then(
      () => 'Copied',
      () => 'The browser refused',
    );
  }
}
