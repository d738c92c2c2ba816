import { distance } from 'fastest-levenshtein';
import { readPropertyLines } from '../../connector/configuration/properties-syntax.js';
import { parseAccess, type Access } from './access.js';
import { taskError } from './tag-lines.js';

/** The settings of one folder of tasks. They do not reach its subfolders. */
export interface DelegateInfo {
  /** The class of the folder's tasks. It is empty for those directly in the task root, unless the file names one. */
  readonly typeId: string;
  readonly repositoryType: string | undefined;
  readonly installDelegate: boolean;
  readonly access: Access | undefined;
}

export const DELEGATE_INFO = '.delegateInfo';

const KEYS = ['typeId', 'repositoryType', 'installDelegate', 'access'];

/** `file` is the path of the folder's `.delegateInfo` under the task root. An empty `text` gives the defaults. */
export function readDelegateInfo(text: string, file: string): DelegateInfo {
  const settings = new Map<string, { value: string; line: number | undefined }>();
  for (const [name, { value, line }] of readPropertyLines(text, file)) {
    const steps = (key: string): number => distance(key.toLowerCase(), name.toLowerCase());
    // Windchill may know further keys, so only a near miss is an error.
    const key = KEYS.find((each) => steps(each) <= 1);
    if (key === undefined) continue;
    if (steps(key) > 0) throw taskError(`The key "${name}" is not known. Write ${key}.`, { file, line });
    if (value.trim() !== '') settings.set(key, { value: value.trim(), line });
  }
  const install = settings.get('installDelegate');
  if (install && !/^(true|false)$/i.test(install.value)) {
    throw taskError('installDelegate must be true or false.', { file, line: install.line });
  }
  const access = settings.get('access');
  return {
    typeId: settings.get('typeId')?.value ?? file.split('/').slice(0, -1).join('.'),
    repositoryType: settings.get('repositoryType')?.value,
    installDelegate: install?.value.toLowerCase() !== 'false',
    access: access && parseAccess(access.value, { file, line: access.line }),
  };
}
