import { readFile, stat } from 'node:fs/promises';
import { isAbsolute, relative } from 'node:path';
import { fileURLToPath } from 'node:url';
import { ConnectorError, messageOf } from '../../connector/errors/connector-error.js';
import { decodeTextFile } from '../../connector/text/charsets.js';
import { parseDocument } from './parse-document.js';
import { problem } from './problems.js';
import type { SourceElement } from './source-element.js';

/** Stops a server whose imports never end. */
const MAX_DOCUMENTS = 5000;

export interface Download {
  readonly bytes: Uint8Array;
  readonly charset: string | undefined;
  /** After redirects: the base of relative imports. */
  readonly url: URL;
}

export type Downloader = (url: URL) => Promise<Download>;

/** A path or URL fit for a message: short, and with no credential. */
export function displayName(url: URL): string {
  if (url.protocol !== 'file:') {
    const query = url.search.replace(/([?&][^=&]*(?:pass|pwd|secret|token|key|auth|sig)[^=&]*=)[^&]*/gi, '$1***');
    return `${url.protocol}//${url.host}${url.pathname}${query}`;
  }
  const path = fileURLToPath(url);
  const short = relative(process.cwd(), path);
  return short === '' || short.startsWith('..') || isAbsolute(short) ? path : short;
}

async function readLocal(url: URL): Promise<Uint8Array> {
  try {
    // A tool that saves `service?xsd=1` keeps the query in the file's name.
    return await readFile(fileURLToPath(url) + url.search);
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    const reason = code === 'ENOENT' ? 'it does not exist' : code === 'EISDIR' ? 'it is a folder' : messageOf(error);
    throw new ConnectorError('FILE_FAILED', `Cannot read ${displayName(url)}${url.search}: ${reason}.`, {
      cause: error,
    });
  }
}

/** Loads each document of one WSDL once, and keeps local files and the network apart. */
export class DocumentLoader {
  readonly #download: Downloader;
  readonly #allowNetwork: boolean;
  readonly #loaded = new Map<string, Promise<SourceElement>>();
  readonly #bases = new Map<string, URL>();

  /** `allowNetwork` lets a file on disk import from the network. */
  constructor(download: Downloader, allowNetwork: boolean) {
    this.#download = download;
    this.#allowNetwork = allowNetwork;
  }

  load(url: URL): Promise<SourceElement> {
    let root = this.#loaded.get(url.href);
    if (!root) this.#loaded.set(url.href, (root = this.#read(url)));
    return root;
  }

  /** Loads what an `import`, `include` or `redefine` names. A failure names that element's place. */
  async loadImport(from: SourceElement, location: string): Promise<SourceElement> {
    const url = this.#resolve(from, location);
    if (url.protocol === 'file:') {
      const found = await stat(fileURLToPath(url)).catch(() => undefined);
      if (found && !found.isFile()) throw problem(from, `${displayName(url)} is not a file.`);
    }
    if (!this.#loaded.has(url.href) && this.#loaded.size >= MAX_DOCUMENTS) {
      throw problem(from, `The WSDL imports more than ${MAX_DOCUMENTS} documents.`);
    }
    return this.load(url).catch((error: unknown) => {
      const isPlaced = error instanceof ConnectorError && error.file !== undefined;
      throw isPlaced ? error : problem(from, messageOf(error));
    });
  }

  #resolve(from: SourceElement, location: string): URL {
    const base = this.#bases.get(from.file);
    const isFetched = base?.protocol !== 'file:';
    // `C:\schemas\a.xsd` is a path, though it parses as a URL of the scheme `c`.
    const text = /^[a-z]:[\\/]/i.test(location) ? `file:///${location}` : location;
    if (!URL.canParse(text, base?.href)) throw problem(from, 'The location is not a path or URL.');
    const url = new URL(text, base);
    url.hash = '';
    if (url.protocol === 'file:') {
      if (isFetched) throw problem(from, 'A document from the network may not import a local file.');
      if (url.host !== '' && url.host !== base.host) throw problem(from, 'An import may not name a network share.');
      if (/%2f|%5c|%(?![\da-f]{2})/i.test(url.pathname)) throw problem(from, 'The location is not a path or URL.');
    } else if (url.protocol !== 'http:' && url.protocol !== 'https:') {
      throw problem(from, `Cannot load a location of the scheme ${url.protocol}`);
    } else if (!isFetched && !this.#allowNetwork) {
      throw problem(from, `${displayName(url)} is on the network. Add --allow-network to fetch it.`);
    }
    return url;
  }

  async #read(url: URL): Promise<SourceElement> {
    const file = displayName(url);
    const found =
      url.protocol === 'file:' ? { bytes: await readLocal(url), charset: undefined, url } : await this.#download(url);
    this.#bases.set(file, found.url);
    return parseDocument(decodeTextFile(found.bytes, file, found.charset), file);
  }
}
