import { readDeclarations, type Declaration } from './declaration.js';
import { splitTags, taskError } from './tag-lines.js';
import { ATTACHMENT_TYPE } from './task-type.js';

/** A record type of tasks. `name` is its dotted class. */
export interface Bean {
  readonly name: string;
  readonly doc: string;
  readonly fields: readonly Declaration[];
}

export function beanPath(name: string): string {
  return `${name.replaceAll('.', '/')}.bean`;
}

/** Reads a description and one `@field` line for each field. */
export function readBean(name: string, text: string, file: string): Bean {
  const { doc, tags } = splitTags(text, file, 1);
  const unknown = tags.find((tag) => tag.name !== 'field');
  if (unknown) throw taskError(`The tag @${unknown.name} is not known. A bean has only @field lines.`, unknown);
  const fields = readDeclarations(tags);
  const attachment = fields.find((field) => field.type.item === ATTACHMENT_TYPE);
  if (attachment) throw taskError('A field cannot be an attachment. Make it a parameter of the task.', attachment);
  return { name, doc, fields };
}
