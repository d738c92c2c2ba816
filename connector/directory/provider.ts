import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { ConnectorError, messageOf } from '../errors/connector-error.js';
import { suggestName } from '../text/nearest-name.js';
import type { Directory } from './directory.js';
import { LdapUrl } from './ldap-url.js';

/** How to reach an LDAP server. */
export interface LdapOptions {
  /** Certificates to trust, as PEM text or a file's path. Default: the file in `LDAPTLS_CACERT`, else Node's own. */
  readonly ca?: string | undefined;
  /** Secures an `ldap:` connection before the login. Default: true if the URL has the extension `StartTLS`. */
  readonly startTls?: boolean | undefined;
  /** The longest wait for each answer. Default: 10,000. */
  readonly timeoutMs?: number | undefined;
}

export interface ProviderOptions extends LdapOptions {
  readonly url: string | URL | LdapUrl;
  /** The distinguished name that logs in. Default: the one in the URL; with none, access is anonymous. */
  readonly principal?: string | undefined;
  /** Default: the one in the URL. */
  readonly password?: string | undefined;
}

/** A directory: an LDAP URL or `file:DIR`, alone or with options. */
export type Provider = ProviderOptions['url'] | ProviderOptions;

export const DEFAULT_TIMEOUT_MS = 10_000;

const OPTION_NAMES = ['url', 'principal', 'password', 'ca', 'startTls', 'timeoutMs'];

function isUrl(value: unknown): value is ProviderOptions['url'] {
  return typeof value === 'string' || value instanceof URL || value instanceof LdapUrl;
}

function optionsOf(provider: Provider): ProviderOptions {
  if (isUrl(provider)) return { url: provider };
  if (!isUrl((provider as Partial<ProviderOptions> | undefined)?.url)) {
    throw new ConnectorError('INVALID_ARGUMENT', 'The provider must be a URL, or an object with a url.');
  }
  const unknown = Object.keys(provider).find((name) => !OPTION_NAMES.includes(name));
  if (unknown === undefined) return provider;
  throw new ConnectorError(
    'INVALID_ARGUMENT',
    `Unknown provider option "${unknown}".${suggestName(unknown, OPTION_NAMES)}`,
  );
}

export function isFolderUrl(url: string): boolean {
  return /^\s*file:/i.test(url);
}

export function isLdapProvider(provider: Provider): boolean {
  return !isFolderUrl(String(optionsOf(provider).url));
}

/** The principal who would log in to an LDAP provider, if no password is given for that. */
export function principalWithoutPassword({ url, principal, password }: ProviderOptions): string | undefined {
  if (password !== undefined || !/^\s*ldaps?:/i.test(String(url))) return undefined;
  const stated = new LdapUrl(String(url));
  return stated.secret === undefined ? (principal ?? stated.principal) : undefined;
}

/**
 * Takes a missing password from `IE_DIRECTORY_PASSWORD`. This is for providers that a command's user names: a stored
 * entry that named one could collect the password.
 */
export function withEnvironmentPassword(provider: ProviderOptions): ProviderOptions {
  return principalWithoutPassword(provider) ? { ...provider, password: process.env.IE_DIRECTORY_PASSWORD } : provider;
}

/** `file://…` is a URL. Anything else after `file:` is a path as it is typed. */
function folderOf(url: string): string {
  const path = url.slice('file:'.length);
  if (path === '') throw new ConnectorError('INVALID_CONFIGURATION', 'The provider file: needs a folder: file:DIR.');
  try {
    return path.startsWith('//') ? fileURLToPath(url) : resolve(path);
  } catch (cause) {
    throw new ConnectorError('INVALID_CONFIGURATION', `The provider is no valid file URL: ${messageOf(cause)}.`);
  }
}

async function open(provider: Provider): Promise<Directory> {
  const { url, principal, password, ...options } = optionsOf(provider);
  const text = String(url).trim();
  if (isFolderUrl(text)) {
    const { FolderDirectory } = await import('./folder-directory.js');
    return new FolderDirectory(folderOf(text));
  }
  if (!/^ldaps?:/i.test(text)) {
    const message = 'The provider must be an LDAP URL, such as ldap://localhost/o=MyCompany, or file:DIR.';
    throw new ConnectorError('INVALID_CONFIGURATION', message);
  }
  const stated = new LdapUrl(text);
  const login = { principal: principal ?? stated.principal, secret: password ?? stated.secret };
  const { openLdapDirectory } = await import('./ldap-directory.js');
  return openLdapDirectory(stated.with(login), options);
}

/** Opens a directory for one piece of work. */
export async function withDirectory<T>(provider: Provider, work: (directory: Directory) => Promise<T>): Promise<T> {
  const directory = await open(provider);
  try {
    return await work(directory);
  } finally {
    await directory.close();
  }
}
