import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { loadProperties } from '../connector/configuration/properties.js';
import { resolveSettings, type Settings } from '../connector/configuration/settings.js';
import { endpointUrls } from '../connector/transports/http/http-transport.js';
import { parseHttpUrl } from '../connector/transports/http/http-url.js';
import { DocumentLoader } from './documents/document-loader.js';
import { downloader } from './documents/download.js';
import { parseDocument } from './documents/parse-document.js';
import { checkOptions, oneOf, wrongOption, type SourceOptions } from './options.js';
import { taskClassWsdl } from './tasks/class-wsdl.js';
import { readWsdl, type Description, type ReadOptions } from './wsdl/read-wsdl.js';

const DEFAULT_END_POINT = 'http://localhost/Windchill/servlet/RPC';

/** What asks an Info*Engine servlet for each style of a class's WSDL. */
const STYLE_QUERIES = { encoded: {}, literal: { VERSION: '1.1' }, document: { STYLE: 'document' } };

export function pathOf({ baseDir = '.' }: SourceOptions, ...paths: string[]): string {
  return resolve(baseDir, ...paths);
}

function readOptionsOf(options: SourceOptions): ReadOptions {
  const operations = options.operations
    ?.split(',')
    .map((name) => name.trim())
    .filter(Boolean);
  if (operations?.length === 0) throw wrongOption('operations needs a value.');
  return {
    port: options.port,
    operations,
    ...(oneOf('dates', options.dates, ['Date', 'string']) === 'string' && { dates: 'string' }),
    ...(oneOf('binary', options.binary, ['Uint8Array', 'attachment']) === 'attachment' && { binary: 'attachment' }),
  };
}

async function settingsOf(options: SourceOptions): Promise<Settings> {
  const properties = options.properties === undefined ? {} : await loadProperties(pathOf(options, options.properties));
  return resolveSettings(properties, ['ConnectionURL', 'keyStorePassword']);
}

function wsdlUrl(options: SourceOptions, wsdl: string): URL {
  if (/^file:/i.test(wsdl) && URL.canParse(wsdl)) return new URL(wsdl);
  return /^[a-z][a-z\d+.-]+:\/\//i.test(wsdl)
    ? parseHttpUrl(wsdl, 'wsdl', 'INVALID_ARGUMENT')
    : pathToFileURL(pathOf(options, wsdl));
}

/** Describes the services of a `dao-gen` source, with their documentation. Nothing is written. */
export async function readServices(options: SourceOptions): Promise<Description> {
  checkOptions(options);
  const { endPoint, taskRoot, soapClass = '', wsdl } = options;
  const readOptions = readOptionsOf(options);
  const style = oneOf('style', options.style, ['encoded', 'literal', 'document']) ?? 'encoded';
  const settings = await settingsOf(options);
  const configured = /^https?:/i.test(settings.ConnectionURL ?? '') ? endpointUrls(settings)[0] : undefined;
  const loaderFor = (trusted: URL | undefined): DocumentLoader =>
    new DocumentLoader(downloader(settings, trusted), options.allowNetwork ?? false);

  if (taskRoot !== undefined) {
    const text = await taskClassWsdl(
      options.baseDir === undefined ? taskRoot : pathOf(options, taskRoot),
      soapClass,
      style,
    );
    return readWsdl(parseDocument(text, `the WSDL of ${soapClass}`), loaderFor(undefined), readOptions);
  }
  const url =
    wsdl === undefined
      ? parseHttpUrl(endPoint ?? configured ?? DEFAULT_END_POINT, 'endPoint', 'INVALID_ARGUMENT')
      : wsdlUrl(options, wsdl);
  if (wsdl === undefined) {
    for (const [key, value] of Object.entries({ CLASS: soapClass, ...STYLE_QUERIES[style] }))
      url.searchParams.set(key, value);
  }
  const loader = loaderFor(url.protocol === 'file:' ? configured : url);
  return readWsdl(await loader.load(url), loader, readOptions);
}
