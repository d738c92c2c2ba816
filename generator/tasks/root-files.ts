import { readdirSync, realpathSync, statSync } from 'node:fs';
import { isAbsolute, join, relative, sep } from 'node:path';
import { ConnectorError } from '../../connector/errors/connector-error.js';
import { DELEGATE_INFO } from './delegate-info.js';

export interface RootFiles {
  /** Paths under the root, with forward slashes, in the same order on every system. */
  readonly paths: readonly string[];
  /** What was passed over: folders that cannot be read, and links that lead nowhere or out of the root. */
  readonly problems: readonly ConnectorError[];
}

/** An error of the file system, without the absolute path that its message holds. */
export function unreadable(file: string, cause: unknown): ConnectorError {
  const { code } = cause as NodeJS.ErrnoException;
  return new ConnectorError('FILE_FAILED', `It cannot be read (${code}).`, { file, cause });
}

function realFolder(root: string): string {
  if (statSync(root, { throwIfNoEntry: false })?.isDirectory()) return realpathSync(root);
  throw new ConnectorError('FILE_FAILED', `The task root ${root} is not a folder.`);
}

function isPassedOver(name: string): boolean {
  return name === 'node_modules' || (name.startsWith('.') && name !== DELEGATE_INFO);
}

/** Lists the files that belong to a task root. Nothing else is ever served, so no request can name another file. */
export function listRootFiles(root: string): RootFiles {
  const top = realFolder(root);
  const paths: string[] = [];
  const problems: ConnectorError[] = [];
  const visit = (folder: string, prefix: string, ancestors: readonly string[]): void => {
    const entries = readdirSync(folder, { withFileTypes: true }).filter(({ name }) => !isPassedOver(name));
    for (const entry of entries.sort((one, other) => (one.name < other.name ? -1 : 1))) {
      const file = prefix + entry.name;
      try {
        const isLink = entry.isSymbolicLink();
        const target = isLink ? realpathSync(join(folder, entry.name)) : join(folder, entry.name);
        const kind = isLink ? statSync(target) : entry;
        if (isLink && (relative(top, target).split(sep)[0] === '..' || isAbsolute(relative(top, target)))) {
          problems.push(
            new ConnectorError('FILE_FAILED', 'This link leaves the task root, so it is not served.', { file }),
          );
        } else if (kind.isFile()) paths.push(file);
        else if (kind.isDirectory() && !ancestors.includes(target)) visit(target, `${file}/`, [...ancestors, target]);
      } catch (cause) {
        problems.push(unreadable(file, cause));
      }
    }
  };
  try {
    visit(top, '', [top]);
  } catch (cause) {
    throw unreadable(root, cause);
  }
  return { paths, problems };
}
