import { suggestName } from '../../connector/text/nearest-name.js';
import { readDeclarations, readTypedValue, splitType, type Declaration, type TypedValue } from './declaration.js';
import { splitTags, taskError, type Tag } from './tag-lines.js';

export interface ReturnDeclaration extends TypedValue {
  /** The substitution that picks the result from the task's groups, such as `$(output[]sum[])`. */
  readonly selection: string | undefined;
}

/** What a task takes and returns. With no `result` it returns its groups. */
export interface TaskContract {
  readonly doc: string;
  readonly parameters: readonly Declaration[];
  readonly result: ReturnDeclaration | undefined;
}

export const EMPTY_CONTRACT: TaskContract = { doc: '', parameters: [], result: undefined };

const TAGS = ['param', 'return'];
const SELECTION = /^\$(?:\((?:[^[\]()]|\[[^\]]*\])+\)|\{(?:[^[\]{}]|\[[^\]]*\])+\})/;

function readReturn(tag: Tag): ReturnDeclaration {
  const form = '@return type $(group[]attribute[])';
  const { type, rest } = splitType(tag, form);
  if (type.item === 'void')
    throw taskError('There is no type void. Leave @return out, and the task returns its groups.', tag);
  const selection = SELECTION.exec(rest)?.[0];
  if (selection === undefined && rest.startsWith('$')) {
    throw taskError(`The substitution in @return is malformed. Write "${form}".`, tag);
  }
  const value = readTypedValue(tag, type, rest.slice(selection?.length ?? 0));
  if (value.conditions.length + value.enumerations.length > 0) throw taskError('A result takes no constraint.', tag);
  return { ...value, selection };
}

/** Reads what stands between `<!--com.infoengine.soap.rpc.def`, which is on `line`, and `-->`. */
export function readSoapComment(text: string, file: string, line: number): TaskContract {
  const { doc, tags } = splitTags(text, file, line);
  const unknown = tags.find((tag) => !TAGS.includes(tag.name));
  if (unknown) throw taskError(`The tag @${unknown.name} is not known.${suggestName(unknown.name, TAGS)}`, unknown);
  const [result, second] = tags.filter((tag) => tag.name === 'return');
  if (second) throw taskError(`A task has one @return, and line ${result?.line} holds it.`, second);
  const parameters = readDeclarations(tags.filter((tag) => tag.name === 'param'));
  return { doc, parameters, result: result && readReturn(result) };
}
