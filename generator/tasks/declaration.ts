import { distance } from 'fastest-levenshtein';
import { ValueProblem } from '../../connector/errors/value-problem.js';
import { isXmlName } from '../../connector/xml/escape.js';
import { parseCondition, type Condition } from './condition.js';
import { taskError, type Place, type Tag } from './tag-lines.js';
import { ATTACHMENT_TYPE, taskType, type TaskType } from './task-type.js';

/** `{enumeration:module parameter}`. `module` is a path under the task root, with no extension. */
export interface EnumerationReference {
  readonly module: string;
  readonly parameter: string | undefined;
}

/** A type with the options and the comment that follow it. */
export interface TypedValue extends Place {
  readonly type: TaskType;
  readonly doc: string;
  readonly contentTypes: readonly string[];
  readonly conditions: readonly Condition[];
  readonly enumerations: readonly EnumerationReference[];
}

/** A `@param` or a `@field`. */
export interface Declaration extends TypedValue {
  readonly name: string;
}

const TYPE = /^([\p{L}_][\p{L}\p{N}_]*(?:\.[\p{L}_][\p{L}\p{N}_]*)*)(?:((?:\s*\[\s*\])+)|(?=\s|$))\s*(.*)$/su;
const OPTION = /\{\s*(\w+)\s*:([^}]*)(\}?)[ \t]*/g;
const OPTIONS = ['contentType', 'constraint', 'enumeration'];
const MEDIA_TYPE = /^[\w.+*-]+\/[\w.+*-]+(;[ -~]+)?$/;

function dimensionsOf(brackets = ''): number {
  return brackets.split('[').length - 1;
}

/** Reads `type[]` from the start of a tag. `form` shows how the tag is written. */
export function splitType(tag: Tag, form: string): { type: TaskType; rest: string } {
  const [, name, brackets, rest = ''] = TYPE.exec(tag.text) ?? [];
  if (name === undefined) throw taskError(`@${tag.name} must start with a type. Write "${form}".`, tag);
  return { type: taskType(name, dimensionsOf(brackets)), rest };
}

function readOptions(tag: Tag, comment: string): { doc: string; values: (option: string) => string[] } {
  const found: { option: string; value: string }[] = [];
  const doc = comment.replace(OPTION, (whole: string, key: string, value: string, end: string) => {
    const steps = (option: string): number => distance(option.toLowerCase(), key.toLowerCase());
    const option = OPTIONS.find((each) => steps(each) <= 2);
    // Braces in prose are harmless, but a misspelt option would check nothing.
    if (option === undefined) return whole;
    if (steps(option) > 0) throw taskError(`The option "${key}" is not known. Write {${option}:…}.`, tag);
    if (end === '') throw taskError(`{${key}: has no closing brace.`, tag);
    found.push({ option, value: value.trim() });
    return '';
  });
  return {
    doc: doc.trim(),
    values: (option) => found.filter((each) => each.option === option).map((each) => each.value),
  };
}

function readCondition(tag: Tag, type: TaskType, text: string): Condition {
  try {
    return parseCondition(type, text);
  } catch (error) {
    if (!(error instanceof ValueProblem)) throw error;
    throw taskError(error.within(`"${text}"`).located('INVALID_TASK', 'The condition ').message, tag);
  }
}

function readEnumeration(tag: Tag, type: TaskType, text: string): EnumerationReference {
  const [, module, parameter] = /^(\S+)(?:\s+(.+))?$/s.exec(text) ?? [];
  if (module === undefined) throw taskError('{enumeration:…} must name a module under the task root.', tag);
  if (type.item !== 'xsd:string') throw taskError('{enumeration:…} applies only to a string.', tag);
  return { module: module.replace(/^\/|\.[jt]s$/g, ''), parameter };
}

/** Reads the options in braces out of the comment that follows a type. */
export function readTypedValue(tag: Tag, type: TaskType, comment: string): TypedValue {
  const { doc, values } = readOptions(tag, comment);
  const contentTypes = values('contentType').flatMap((list) => list.split(/\s*[,|]\s*/));
  const malformed = contentTypes.find((each) => !MEDIA_TYPE.test(each));
  if (malformed !== undefined) throw taskError(`"${malformed}" is not a content type, such as image/gif.`, tag);
  if (type.item === ATTACHMENT_TYPE && type.dimensions > 0) {
    throw taskError('An attachment cannot be an array. Declare one, and send further ones undeclared.', tag);
  }
  if (type.item !== ATTACHMENT_TYPE && contentTypes.length > 0) {
    throw taskError('{contentType:…} applies only to javax.activation.DataSource and java.io.InputStream.', tag);
  }
  const conditions = values('constraint').map((text) => readCondition(tag, type, text));
  const enumerations = values('enumeration').map((text) => readEnumeration(tag, type, text));
  return { file: tag.file, line: tag.line, type, doc, contentTypes, conditions, enumerations };
}

function readDeclaration(tag: Tag): Declaration {
  const form = `@${tag.name} type name comment`;
  const { type, rest } = splitType(tag, form);
  // A name on the next line would more likely be the first word of a comment that runs on.
  const firstLine = tag.text.split('\n')[0] ?? '';
  const [, name, brackets, comment = ''] = /^([^\s[{]+)((?:\[\])*)(?=[\s{]|$)(.*)$/s.exec(rest) ?? [];
  if (name === undefined || tag.text.length - rest.length >= firstLine.length) {
    throw taskError(`@${tag.name} needs a type and a name. Write "${form}".`, tag);
  }
  if (!isXmlName(name)) throw taskError(`"${name}" cannot be a name in a SOAP message.`, tag);
  const dimensions = type.dimensions + dimensionsOf(brackets);
  return { name, ...readTypedValue(tag, { ...type, dimensions }, comment) };
}

/** Names must differ in more than case, since a task finds its parameters without regard to case. */
export function readDeclarations(tags: readonly Tag[]): Declaration[] {
  const declarations = new Map<string, Declaration>();
  for (const tag of tags) {
    const declaration = readDeclaration(tag);
    const key = declaration.name.toLowerCase();
    const earlier = declarations.get(key);
    if (earlier) throw taskError(`"${declaration.name}" is already declared on line ${earlier.line}.`, tag);
    declarations.set(key, declaration);
  }
  return [...declarations.values()];
}
