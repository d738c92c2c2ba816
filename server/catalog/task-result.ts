import { Attachment } from '../../connector/attachments/attachment.js';
import type { AttachmentSource } from '../../connector/attachments/sources.js';
import { isRecord } from '../../connector/codec/problems.js';
import { ConnectorError, messageOf } from '../../connector/errors/connector-error.js';
import { ValueProblem } from '../../connector/errors/value-problem.js';
import { Group, GroupAttribute, GroupCollection, GroupElement, type GroupValue } from '../../connector/groups/index.js';
import type { Bean } from '../../generator/tasks/bean-file.js';
import type { ReturnDeclaration } from '../../generator/tasks/soap-comment.js';
import { ATTACHMENT_TYPE, hasPrimitiveItems, type TaskType } from '../../generator/tasks/task-type.js';
import type { TaskResult } from '../language/contract.js';
import { compileSelection, type ReturnSelection } from '../language/index.js';
import { typedValue } from './typed-value.js';

/** What a task's run comes to: the outcome of its body, or what its module returned. */
export type Outcome = { readonly ran: TaskResult } | { readonly returned: unknown };

function asGroups(value: unknown): GroupCollection | undefined {
  if (typeof value !== 'object') return undefined;
  if (value instanceof GroupCollection) return value;
  if (value instanceof Group) return new GroupCollection([value]);
  const isList = Array.isArray(value) && value.length > 0 && value.every((each) => each instanceof Group);
  return isList ? new GroupCollection(value) : undefined;
}

function itemsOf(type: TaskType, selected: ReturnSelection, namesAttribute: boolean): readonly unknown[] {
  if (type.item === 'ie:INFOENGINE_GROUP') return selected.group ? [selected.group] : [];
  if (type.item === 'ie:INFOENGINE_ELEMENT' || (type.isBean && !namesAttribute)) return selected.elements;
  if (type.item === 'ie:INFOENGINE_ATTRIBUTE') return selected.attributes;
  const isJoined = type.item === 'xsd:string' && type.dimensions === 0 && selected.values.length > 1;
  if (isJoined) return [selected.text()];
  // Each element gives one row of a table.
  return type.dimensions === 2 ? selected.attributes.map(({ values }) => values) : selected.values;
}

/** Turns the outcomes of one task into its `@return` value, or into groups. */
export class ResultConverter {
  readonly #declared: ReturnDeclaration | undefined;
  readonly #beans: ReadonlyMap<string, Bean>;
  readonly #select: ((result: TaskResult) => ReturnSelection) | undefined;
  readonly #groupName: string;
  readonly #attributeName: string | undefined;

  constructor(declared: ReturnDeclaration | undefined, beans: ReadonlyMap<string, Bean>) {
    this.#declared = declared;
    this.#beans = beans;
    const [, group, attribute] = /^\$.([^[)}]+)(?:\[[^\]]*\]([^[)}]+))?/.exec(declared?.selection ?? '') ?? [];
    this.#groupName = group?.trim() ?? 'output';
    this.#attributeName = attribute?.trim();
    try {
      this.#select = declared?.selection === undefined ? undefined : compileSelection(declared.selection);
    } catch (cause) {
      throw this.#failure(`@return is malformed. ${messageOf(cause)}`, cause);
    }
  }

  /** The result of the SOAP operation. */
  value(outcome: Outcome): unknown {
    if ('ran' in outcome) return this.#fromGroups(outcome.ran);
    const { returned } = outcome;
    const type = this.#declared?.type;
    if (!type || (type.item === 'ie:INFOENGINE_COLLECTION' && type.dimensions === 0)) return this.groups(outcome);
    if (returned === undefined && type.dimensions === 0 && hasPrimitiveItems(type)) {
      throw this.#failure('The module returned nothing, though @return declares a value.');
    }
    if (typeof returned !== 'object' || returned === null) return returned ?? null;
    const isGroup = type.item === 'ie:INFOENGINE_GROUP';
    if (isGroup && (type.dimensions === 0 ? returned instanceof Group : Array.isArray(returned))) return returned;
    const groups = isGroup ? this.groups(outcome) : asGroups(returned);
    if (groups) return this.#fromGroups({ groups });
    return type.item === 'ie:INFOENGINE_ELEMENT' ? this.#asElements(returned) : returned;
  }

  /** The result for a calling task or plain HTTP. A module's value is put where `@return` says that it is. */
  groups(outcome: Outcome): GroupCollection {
    if ('ran' in outcome) return outcome.ran.groups;
    const { returned } = outcome;
    if (returned === undefined || returned === null) return new GroupCollection();
    return asGroups(returned) ?? new GroupCollection([new Group(this.#groupName, this.#rows(returned))]);
  }

  /** The download that a module returned, where it did. */
  attachment(outcome: Outcome): Attachment | undefined {
    if ('ran' in outcome || outcome.returned === undefined || outcome.returned === null) return undefined;
    if (outcome.returned instanceof Attachment) return outcome.returned;
    if (this.#declared?.type.item !== ATTACHMENT_TYPE) return undefined;
    return Attachment.from(outcome.returned as AttachmentSource, { contentType: this.contentType });
  }

  /** The one content type that `@return` states, where it does. */
  get contentType(): string | undefined {
    const [only, other] = this.#declared?.contentTypes ?? [];
    return other === undefined && !only?.includes('*') ? only : undefined;
  }

  #rows(returned: unknown): object[] {
    const items: unknown[] = Array.isArray(returned) ? returned : [returned];
    return items.map((item) => {
      if (item instanceof GroupAttribute) return [item];
      if (isRecord(item) && (this.#attributeName === undefined || item instanceof GroupElement)) return item;
      return [[this.#attributeName ?? 'return', item as GroupValue]];
    });
  }

  #asElements(returned: unknown): unknown {
    if (Array.isArray(returned)) return returned.map((each) => this.#asElements(each));
    return isRecord(returned) && !(returned instanceof GroupElement) ? new GroupElement(returned) : returned;
  }

  #fromGroups(result: TaskResult): unknown {
    const declared = this.#declared;
    if (!declared) return result.groups;
    const { type, selection } = declared;
    const selected = this.#select?.(result);
    if (type.item === 'ie:INFOENGINE_COLLECTION') return result.groups;
    if (!selected && type.item === 'ie:INFOENGINE_GROUP') {
      return type.dimensions > 0 ? result.groups.groups : (result.groups.at(-1) ?? null);
    }
    if (!selected) throw this.#failure('@return must say where the result is, such as $(output[]name[]).');
    if (!selected.group)
      throw this.#failure(`@return names the group ${this.#groupName}, which the task did not make.`);
    try {
      return typedValue(type, itemsOf(type, selected, this.#attributeName !== undefined), this.#beans);
    } catch (error) {
      if (!(error instanceof ValueProblem)) throw error;
      throw this.#failure(error.within(selection ?? '').located('TASK_FAILED', 'The result ').message, error);
    }
  }

  #failure(message: string, cause?: unknown): ConnectorError {
    return new ConnectorError('TASK_FAILED', message, {
      file: this.#declared?.file,
      line: this.#declared?.line,
      cause,
    });
  }
}
