import {
  Attribute,
  Change,
  EqualityFilter,
  NoSuchObjectError,
  type Entry as LdapEntry,
  type SearchOptions,
} from 'ldapts';
import { ConnectorError } from '../errors/connector-error.js';
import type { Attributes, Directory, Entry, StoredEntry } from './directory.js';
import { formatDn, parseDn, type EntryName } from './distinguished-name.js';
import { LdapSession } from './ldap-session.js';
import type { LdapUrl } from './ldap-url.js';
import type { LdapOptions } from './provider.js';

function ldapAttributes(attributes: Attributes): Attribute[] {
  return Object.entries(attributes).map(([type, values]) => new Attribute({ type, values: [...values] }));
}

class LdapDirectory implements Directory {
  readonly display: string;
  readonly base: EntryName;
  readonly #base: string;
  readonly #session: LdapSession;

  constructor(url: LdapUrl, session: LdapSession) {
    this.display = url.toDisplayString();
    this.base = parseDn(url.dn) ?? [];
    this.#base = url.dn;
    this.#session = session;
  }

  async read(name: EntryName): Promise<StoredEntry | undefined> {
    const [entry] = (await this.#find(`read "${this.#dn(name)}"`, name, { scope: 'base' })) ?? [];
    if (entry) return entry;
    if (!(await this.#find('read its base', [], { scope: 'base', attributes: ['1.1'] }))) throw this.#missingBase();
    return undefined;
  }

  async search(objectClass: string): Promise<StoredEntry[]> {
    const filter = new EqualityFilter({ attribute: 'objectClass', value: objectClass });
    const entries = await this.#find('list the entries', [], { scope: 'sub', filter, paged: true });
    if (!entries) throw this.#missingBase();
    return entries;
  }

  add({ name, attributes }: Entry): Promise<void> {
    const dn = this.#dn(name);
    return this.#session.run(`add "${dn}"`, (client) => client.add(dn, ldapAttributes(attributes)));
  }

  modify({ name, attributes }: Entry): Promise<void> {
    const dn = this.#dn(name);
    const changes = ldapAttributes(attributes).map(
      (modification) => new Change({ operation: 'replace', modification }),
    );
    return this.#session.run(`change "${dn}"`, (client) => client.modify(dn, changes));
  }

  remove(name: EntryName): Promise<void> {
    const dn = this.#dn(name);
    return this.#session.run(`remove "${dn}"`, (client) => client.del(dn));
  }

  close(): Promise<void> {
    return this.#session.close();
  }

  #dn(name: EntryName): string {
    return [formatDn(name), this.#base].filter((part) => part !== '').join(',');
  }

  /** `undefined` if the entry at which the search starts does not exist. */
  #find(task: string, name: EntryName, options: SearchOptions): Promise<StoredEntry[] | undefined> {
    return this.#session.run(task, async (client) => {
      try {
        const { searchEntries } = await client.search(this.#dn(name), options);
        return searchEntries.map((entry) => this.#stored(entry));
      } catch (error) {
        if (error instanceof NoSuchObjectError) return undefined;
        throw error;
      }
    });
  }

  #stored({ dn, ...found }: LdapEntry): StoredEntry {
    const steps = parseDn(dn) ?? [];
    const name = steps.slice(0, steps.length - this.base.length);
    const attributes = Object.entries(found).map(([type, values]) => [type, [values].flat().map(String)] as const);
    return { name, attributes: Object.fromEntries(attributes), isOwn: false };
  }

  #missingBase(): ConnectorError {
    if (this.#base === '') {
      return new ConnectorError(
        'NOT_FOUND',
        `${this.display} names no base entry. Add one, as in ${this.display}o=MyCompany.`,
      );
    }
    const problem = `The base entry "${this.#base}" of ${this.display} does not exist, or this login may not see it.`;
    return new ConnectorError('NOT_FOUND', `${problem} Create it, or correct the URL.`);
  }
}

export async function openLdapDirectory(url: LdapUrl, options: LdapOptions): Promise<Directory> {
  return new LdapDirectory(url, await LdapSession.open(url, options));
}
