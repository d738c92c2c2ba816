import { ConnectorError } from '../../connector/errors/connector-error.js';
import { queryValue, styleOfQuery } from '../catalog/request-target.js';
import type { TaskCatalog } from '../catalog/task-catalog.js';
import { refuseCrossSite } from '../http/cross-site.js';
import type { HttpExchange } from '../http/http-exchange.js';
import { wsdlFor } from '../soap/wsdl-for.js';

/** Answers `GET ?CLASS=name[&VERSION=1.1][&STYLE=document]`. `address` is the servlet's public URL. */
export function serveWsdl(catalog: TaskCatalog, exchange: HttpExchange, address: string): Promise<void> | void {
  const { query, request } = exchange;
  // A browser says who sent it. Other clients may use any name of this machine.
  const isBrowser = request.headers['sec-fetch-site'] !== undefined || request.headers.origin !== undefined;
  if (isBrowser && refuseCrossSite(exchange, { followLinks: true })) return;
  const className = queryValue(query, 'CLASS');
  if (className === undefined) {
    const names = [...catalog.classes.keys()].sort().join('\n');
    return exchange.sendText(400, `Add ?CLASS=name to get the WSDL of a class. The classes are:\n${names}`);
  }
  if (
    !/^(rpc|document)$/i.test(queryValue(query, 'STYLE') ?? 'rpc') ||
    !/^1\.[01]$/.test(queryValue(query, 'VERSION') ?? '1.0')
  ) {
    return exchange.sendText(400, 'STYLE must be rpc or document, and VERSION must be 1.0 or 1.1.');
  }
  try {
    const service = catalog.describe(className, styleOfQuery(query) ?? 'encoded');
    const body = wsdlFor(exchange, service, address);
    return exchange.send(200, { contentType: 'text/xml; charset=utf-8', body }, { 'cache-control': 'no-store' });
  } catch (error) {
    if (!(error instanceof ConnectorError)) throw error;
    exchange.sendText(error.code === 'NOT_FOUND' ? 404 : 500, error.message);
  }
}
