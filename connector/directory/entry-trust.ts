import { open, stat } from 'node:fs/promises';
import { connectionKeys } from '../configuration/connection-keys.js';
import { findKey } from '../configuration/parse-keys.js';
import type { Properties } from '../configuration/properties.js';
import { binaryFormatOf, FORMAT_BYTES } from '../security/keystores/formats.js';
import { isFolderUrl } from './provider.js';

/** The keys that would make a client read or write on its own machine. */
export function confinedKeys(properties: Readonly<Properties>): string[] {
  const isConfined = ([name, value]: [string, string]): boolean =>
    name === 'provider.url' ? isFolderUrl(value) : findKey(connectionKeys, name)?.local === true && value.trim() !== '';
  return Object.entries(properties)
    .filter(isConfined)
    .map(([name]) => name);
}

/** Whether a file is a keystore, which only its password opens. A PEM key, by contrast, serves whoever names it. */
async function isKeyStore(path: string): Promise<boolean> {
  // Windows would log in to the host of a network path.
  if (/^[\\/]{2}|^[\\/]\?\?/.test(path)) return false;
  try {
    if (!(await stat(path)).isFile()) return false;
    const handle = await open(path);
    const { buffer } = await handle.read(Buffer.alloc(FORMAT_BYTES), 0, FORMAT_BYTES, 0).finally(() => handle.close());
    const format = binaryFormatOf(buffer);
    return format === 'JKS' || format === 'PKCS12';
  } catch {
    return false;
  }
}

/** The keys that someone else's entry sets and may not. `password` is the one that would open the keystore. */
export async function forbiddenKeys(stored: Readonly<Properties>, password: unknown): Promise<string[]> {
  const confined = confinedKeys(stored);
  const mayNameKeyStore = Boolean(password) && (await isKeyStore(stored.keyStoreFilename?.trim() ?? ''));
  return confined.filter((name) => name !== 'keyStoreFilename' || !mayNameKeyStore);
}
