import { ConnectorError, messageOf } from '../errors/connector-error.js';
import { attributeValues, type Directory, type Entry } from './directory.js';
import { formatDn } from './distinguished-name.js';
import { withDirectory, type Provider } from './provider.js';

/** Says which task answers a method of a class. */
export interface Delegate {
  readonly className: string;
  readonly method: string;
  /** The task's path within the task root, with `/`. One read from a directory may be any text. */
  readonly path: string;
  /** Default: `com.ptc.windchill`. */
  readonly repositoryType?: string | undefined;
}

const DELEGATE_CLASS = 'ptcCommandDelegateDefinition';
const SOURCE = 'ptcCommandSourceCodeURL';

/** The delegate's entry, after each of those above it. `com.ptc.windchill` is `windchill` below `dc=ptc,dc=com`. */
function entriesOf({ className, method, path, repositoryType = 'windchill' }: Delegate): Entry[] {
  const labels = repositoryType.split('.');
  const repository = labels.pop() ?? '';
  const entries: Entry[] = [];
  const descend = (type: string, value: string, objectClass: string[], more = {}): void => {
    const above = entries.at(-1)?.name ?? [];
    entries.push({ name: [{ type, value }, ...above], attributes: { objectClass, [type]: [value], ...more } });
  };
  for (const label of labels.length > 0 ? labels : ['com', 'ptc']) {
    descend('dc', label, ['organization', 'dcObject'], { o: [label] });
  }
  descend('ptcRepositoryType', repository, ['ptcRepositoryTypeDefinition']);
  descend('ptcWindchillTypeId', className, ['ptcWindchillTypeDefinition', 'ptcSchemaExtension']);
  descend('ptcCommandDelegateName', method, [DELEGATE_CLASS], { [SOURCE]: [path] });
  return entries;
}

function delegateIn(entry: Entry): Delegate[] {
  const [own, type, repository, ...above] = entry.name;
  const [path] = attributeValues(entry, SOURCE);
  if (!own || !type || !repository || path === undefined) return [];
  const end = above.findIndex((step) => step.type.toLowerCase() !== 'dc');
  const labels = [repository, ...(end < 0 ? above : above.slice(0, end))].map(({ value }) => value);
  return [{ className: type.value, method: own.value, path, repositoryType: labels.reverse().join('.') }];
}

/** The registered delegates, by class and method. */
export async function listRegisteredDelegates(provider: Provider): Promise<Delegate[]> {
  const entries = await withDirectory(provider, (directory) => directory.search(DELEGATE_CLASS));
  const order = ({ className, method }: Delegate): string => `${className}\n${method}`;
  return entries.flatMap(delegateIn).sort((one, other) => (order(one) < order(other) ? -1 : 1));
}

type Undo = () => Promise<void>;

/** Directories have no transactions, so a failure takes back the changes made before it. */
function allOrNothing(provider: Provider, work: (directory: Directory, undo: Undo[]) => Promise<void>): Promise<void> {
  return withDirectory(provider, async (directory) => {
    const undo: Undo[] = [];
    try {
      await work(directory, undo);
    } catch (cause) {
      try {
        for (const step of undo.reverse()) await step();
      } catch {
        const message = `${messageOf(cause)} Some changes could not be taken back; run the command again to finish.`;
        throw new ConnectorError('DIRECTORY_FAILED', message, { cause });
      }
      throw cause;
    }
  });
}

/** Adds the delegates, and corrects the path of any that is registered already. */
export function registerDelegates(provider: Provider, delegates: readonly Delegate[]): Promise<void> {
  const entries = new Map(delegates.flatMap(entriesOf).map((entry) => [formatDn(entry.name), entry]));
  return allOrNothing(provider, async (directory, undo) => {
    for (const entry of entries.values()) {
      const { name } = entry;
      const existing = await directory.read(name);
      const setSourceOf = (from: Entry): Promise<void> =>
        directory.modify({ name, attributes: { [SOURCE]: attributeValues(from, SOURCE) } });
      if (!existing) {
        await directory.add(entry);
        undo.push(() => directory.remove(name));
      } else if (attributeValues(existing, SOURCE)[0] !== attributeValues(entry, SOURCE)[0]) {
        await setSourceOf(entry);
        undo.push(() => setSourceOf(existing));
      }
    }
  });
}

/** Removes the registered delegates that `isChosen` picks, and gives them. The entries of their classes stay. */
export async function removeDelegates(
  provider: Provider,
  isChosen: (delegate: Delegate) => boolean,
): Promise<Delegate[]> {
  const removed: Delegate[] = [];
  await allOrNothing(provider, async (directory, undo) => {
    for (const entry of await directory.search(DELEGATE_CLASS)) {
      const [delegate] = delegateIn(entry);
      if (!delegate || !isChosen(delegate)) continue;
      await directory.remove(entry.name);
      undo.push(() => directory.add(entry));
      removed.push(delegate);
    }
  });
  return removed;
}
