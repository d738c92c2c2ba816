import type { EnteredCall, EnteredField, Field, Form, OperationForm } from '../../protocol.js';
import { h, present } from '../dom.js';
import { ABSENT, type Editor, type Place, type Reading } from './editor.js';
import { fieldEditor } from './field-editor.js';
import { linkedEditor, whenLoaded } from './linked-editor.js';
import { listEditor, recordEditor } from './list-editors.js';
import { entryEditor, objectEditor, tupleEditor, variantEditor } from './object-editors.js';

function formEditor(form: Form, place: Place): Editor {
  switch (form.kind) {
    case 'link':
      return linkedEditor(form, place);
    case 'list':
      return listEditor(form, place);
    case 'record':
      return recordEditor(form.value, place);
    case 'object':
      return objectEditor(form.members, place);
    case 'variants':
      return variantEditor(form.variants, place);
    case 'entry':
      return entryEditor(form.fields, place);
    case 'tuple':
      return tupleEditor(form.fields, form.className, place);
    default:
      return fieldEditor({ name: 'value', label: '', form }, place);
  }
}

/** Operations share the editor of a header, so a session id is typed once. */
const headerEditors = new Map<string, Editor>();

function headerEditor(field: Field, place: Place): Editor {
  const key = JSON.stringify([place.service, field.name, field.form]);
  const editor = headerEditors.get(key) ?? fieldEditor(field, place);
  headerEditors.set(key, editor);
  return editor;
}

function parameterEditor(field: Field, place: Place): Editor {
  const isWholeRequest = field.name === '' && field.form.kind === 'link';
  return isWholeRequest ? formEditor(field.form, place) : fieldEditor(field, place, { opened: !field.optional });
}

/** The inputs of one operation. */
export class CallForm {
  readonly element = h('div', { class: 'call-form' });
  readonly #target: Pick<EnteredCall, 'service' | 'method'>;
  readonly #parameters: (readonly [string, Editor])[];
  readonly #headers: (readonly [string, Editor])[];
  readonly #undeclared: Editor | undefined;
  readonly #headerRows = h('div');

  constructor(service: string, method: string, { parameters, headers, undeclared }: OperationForm) {
    const place: Place = { service, depth: 0, field: fieldEditor, form: formEditor };
    this.#target = { service, method };
    this.#parameters = parameters.map((field) => [field.name, parameterEditor(field, place)]);
    this.#headers = headers.map((field) => [field.name, headerEditor(field, place)]);
    this.#undeclared = undeclared && fieldEditor(undeclared, place);
    const rows = present([
      ...this.#parameters.map(([, { element }]) => element),
      parameters.length === 0 && h('p', { class: 'doc' }, 'This operation declares no parameter.'),
      headers.length > 0 && h('section', {}, h('h2', {}, 'SOAP headers'), this.#headerRows),
      this.#undeclared && h('details', {}, h('summary', {}, 'Undeclared parameters'), this.#undeclared.element),
    ]);
    this.element.append(...rows);
  }

  /** Takes the shared headers back from the form that was shown last. */
  claimHeaders(): void {
    this.#headerRows.replaceChildren(...this.#headers.map(([, { element }]) => element));
  }

  async read(): Promise<Reading & { call: EnteredCall }> {
    await whenLoaded();
    const reading: Reading = { files: [], rows: new Map() };
    const args = this.#parameters.map(([name, editor]): EnteredField => [name, editor.read(name, reading)]);
    const fields = this.#headers
      .map(([name, editor]): EnteredField => [name, editor.read(`headers.${name}`, reading)])
      .filter(([, { kind }]) => kind !== 'absent');
    const headers = fields.length === 0 ? ABSENT : ({ kind: 'object', fields } as const);
    return {
      ...reading,
      call: { ...this.#target, args, headers, params: this.#undeclared?.read('params', reading) ?? ABSENT },
    };
  }
}
