import { ConnectorError } from '../../connector/errors/connector-error.js';
import { isLoopback } from '../../connector/transports/http/addresses.js';
import { refuseCrossSite } from '../http/cross-site.js';
import type { HttpExchange } from '../http/http-exchange.js';
import { BadRequest } from '../http/request-body.js';
import { readAsset } from './assets.js';
import type { ConsoleBackend } from './backend.js';
import { ConsoleApi } from './console-api.js';

/** Gives `undefined`, and sends nothing, for an address that is not the console's. */
export type ConsoleHandler = (exchange: HttpExchange) => Promise<void> | undefined;

const HEADERS = {
  // Trusted Types with no policy make the browser refuse any text that a script would turn into markup.
  'content-security-policy':
    "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; img-src 'self'; base-uri 'none'; " +
    "form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'; trusted-types 'none'",
  'x-content-type-options': 'nosniff',
  'cross-origin-resource-policy': 'same-origin',
  'cross-origin-opener-policy': 'same-origin',
  'referrer-policy': 'same-origin',
  'cache-control': 'no-store',
};

const ROUTES = new Map<string, 'catalog' | 'operation' | 'type' | 'code' | 'call'>([
  ['GET api/catalog', 'catalog'],
  ['GET api/operation', 'operation'],
  ['GET api/type', 'type'],
  ['POST api/code', 'code'],
  ['POST api/call', 'call'],
]);

/** Stricter than the rest of the server: neither `allowedHosts` nor a login lets another name or origin in. */
function objection({ request: { headers }, method, origin }: HttpExchange): string | undefined {
  if (!URL.canParse(origin) || !isLoopback(new URL(origin).hostname)) {
    return 'The console answers only under localhost or a loopback address.';
  }
  const isOwn = headers.origin === undefined ? method === 'GET' : headers.origin === origin;
  return isOwn ? undefined : "Only the console's own page may do this.";
}

async function answer(api: ConsoleApi, exchange: HttpExchange, path: string): Promise<void> {
  const route = ROUTES.get(`${exchange.method} ${path}`);
  if (route) {
    const body = JSON.stringify(await api[route](exchange));
    return exchange.send(200, { contentType: 'application/json', body });
  }
  if (exchange.method !== 'GET') return exchange.sendText(405, 'This address takes GET.', { allow: 'GET' });
  if (path === 'download') return api.downloads.send(exchange, exchange.query?.get('id') ?? '');
  const asset = await readAsset(path);
  return asset ? exchange.send(200, asset) : exchange.sendText(404, 'The console has nothing at this address.');
}

/** `root` has no slash at its end. */
export function createConsole(backend: ConsoleBackend, root: string): ConsoleHandler {
  const api = new ConsoleApi(backend);
  const serve = async (exchange: HttpExchange): Promise<void> => {
    const path = exchange.path.slice(root.length + 1);
    if (refuseCrossSite(exchange, { followLinks: path === '' })) return;
    const reason = objection(exchange);
    if (reason !== undefined) return exchange.sendText(403, reason);
    if (exchange.path === root) return exchange.sendText(308, `The console is at ${root}/`, { location: `${root}/` });
    for (const [name, value] of Object.entries(HEADERS)) exchange.response.setHeader(name, value);
    try {
      await answer(api, exchange, path);
    } catch (error) {
      if (!(error instanceof ConnectorError) || error instanceof BadRequest) throw error;
      exchange.sendText(error.code === 'NOT_FOUND' ? 404 : 500, error.message);
    }
  };
  return (exchange) => (`${exchange.path}/`.startsWith(`${root}/`) ? serve(exchange) : undefined);
}
