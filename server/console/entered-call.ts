import { Attachment } from '../../connector/attachments/attachment.js';
import type { SchemaDescriptor } from '../../connector/description/descriptor.js';
import { ownValue } from '../../connector/description/names.js';
import { ValueProblem, within } from '../../connector/errors/value-problem.js';
import { Group, GroupAttribute, GroupCollection, GroupElement } from '../../connector/groups/index.js';
import { textArgument, withStatedType, type Argument, type Importer } from './entered-text.js';
import type { ClassName, Entered, EnteredCall, EnteredField } from './protocol.js';
import { invocation } from './source-text.js';

const CLASSES: Readonly<Record<ClassName, new (...args: never[]) => object>> = {
  Map,
  Group,
  GroupCollection,
  GroupElement,
  GroupAttribute,
};

export interface PreparedCall {
  readonly args: readonly Argument[];
  /** Absent where no call option was entered. */
  readonly options: Argument | undefined;
  /** What the code uses of the package, and `readFile`. */
  readonly imports: ReadonlySet<string>;
}

/** Turns what was entered into the values of a call. */
class ArgumentReader {
  readonly imports = new Set<string>();
  readonly #schema: SchemaDescriptor;
  readonly #uploads: ReadonlyMap<string, Attachment> | undefined;
  readonly #use: Importer = (name) => (this.imports.add(name), name);

  constructor(schema: SchemaDescriptor, uploads: ReadonlyMap<string, Attachment> | undefined) {
    this.#schema = schema;
    this.#uploads = uploads;
  }

  /** An empty step is left out of an error's path. */
  async each(entries: readonly (readonly [string | number, Entered])[]): Promise<Argument[]> {
    const read: Argument[] = [];
    for (const [step, entered] of entries) {
      try {
        read.push(await this.#read(entered));
      } catch (error) {
        throw step === '' ? error : within(error, step);
      }
    }
    return read;
  }

  async object(entered: readonly EnteredField[]): Promise<Argument> {
    const fields = entered.filter(([, value]) => value.kind !== 'absent');
    const names = fields.map(([name]) => name);
    const twice = names.find((name, index) => names.indexOf(name) !== index);
    if (twice !== undefined) throw new ValueProblem('is given twice').within(twice);
    const read = await this.each(fields);
    const side = (key: keyof Argument): object =>
      Object.fromEntries(names.map((name, index) => [name, read[index]?.[key]]));
    return { value: side('value'), source: side('source') };
  }

  async #read(entered: Entered): Promise<Argument> {
    switch (entered.kind) {
      case 'absent':
        return { value: undefined, source: undefined };
      case 'nil':
        return { value: null, source: null };
      case 'text': {
        const argument = textArgument(this.#schema, entered.type, entered.text, this.#use);
        return entered.stated ? withStatedType(entered.type, argument, this.#use) : argument;
      }
      case 'list':
        return this.#list(await this.each([...entered.items.entries()]), entered.className);
      case 'object':
        return this.object(entered.fields);
      case 'file':
      case 'bytes':
        return this.#file(entered);
    }
  }

  #list(items: readonly Argument[], className: ClassName | undefined): Argument {
    const values = items.map(({ value }) => value);
    const sources = items.map(({ source }) => source);
    const Class = className && ownValue(CLASSES, className);
    if (!Class) return { value: values, source: sources };
    if (className === 'Map') this.#use('type AnyValue');
    const name = className === 'Map' ? 'Map<AnyValue, AnyValue>' : this.#use(className);
    return { value: new Class(...(values as never[])), source: invocation(`new ${name}`, ...sources) };
  }

  async #file({ kind, part, name, contentType }: Entered & { kind: 'file' | 'bytes' }): Promise<Argument> {
    const upload = this.#uploads ? this.#uploads.get(part) : Attachment.from('');
    if (!upload) throw new ValueProblem('lacks its file');
    if (kind === 'bytes')
      return { value: await upload.bytes(), source: invocation(`await ${this.#use('readFile')}`, name) };
    const options = contentType === '' ? [] : [{ contentType }];
    return {
      // A browser escapes the name in the form's headers, so the name comes from the call.
      value: Attachment.from(upload.stream(), { name, contentType, size: upload.size }),
      source: invocation(`${this.#use('Attachment')}.fromFile`, name, ...options),
    };
  }
}

/** With no `uploads`, each file is empty, which serves to show the code. */
export async function prepareCall(
  schema: SchemaDescriptor,
  { method, args, headers, params }: EnteredCall,
  uploads?: ReadonlyMap<string, Attachment>,
): Promise<PreparedCall> {
  const reader = new ArgumentReader(schema, uploads);
  const options = Object.entries({ headers, params }).filter(([, { kind }]) => kind !== 'absent');
  try {
    return {
      args: await reader.each(args),
      options: options.length === 0 ? undefined : await reader.object(options),
      imports: reader.imports,
    };
  } catch (error) {
    throw error instanceof ValueProblem ? error.located('INVALID_VALUE', `Cannot call ${method}: `) : error;
  }
}
