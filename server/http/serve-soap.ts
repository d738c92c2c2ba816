import type { IncomingHttpHeaders } from 'node:http';
import { unescape } from 'node:querystring';
import type { SoapEndpoint, SoapReply, SoapRequest } from '../soap/contract.js';
import { andThen, guarded, type Fail } from '../and-then.js';
import { refuseCrossSite } from './cross-site.js';
import type { HttpExchange } from './http-exchange.js';
import { isSmall, takeSmallBody } from './request-body.js';

/** A header cannot carry an action's letters beyond ASCII, so they come percent-encoded. */
const NON_ASCII = /(%[89a-f][\da-f])+/gi;

function actionOf({ soapaction, 'content-type': contentType }: IncomingHttpHeaders): string | undefined {
  if (typeof soapaction === 'string') {
    const action = soapaction.startsWith('"') && soapaction.endsWith('"') ? soapaction.slice(1, -1) : soapaction;
    if (action !== '') return action.includes('%') ? action.replace(NON_ASCII, (run) => unescape(run)) : action;
  }
  // In an MTOM request the parameter may stand inside start-info, with its quotes escaped.
  const found = /;\s*action\s*=\s*(?:\\?"([^"\\]*)|([^\s;"]+))/i.exec(contentType ?? '');
  return found?.[1] ?? found?.[2] ?? (soapaction === undefined ? undefined : '');
}

function deliver(reply: SoapReply, exchange: HttpExchange): Promise<void> | undefined {
  let sending: Promise<void> | undefined;
  try {
    sending = exchange.send(reply.status, reply.message);
  } finally {
    if (sending === undefined) reply.release();
  }
  return sending?.finally(() => reply.release());
}

function answer(endpoint: SoapEndpoint, exchange: HttpExchange, body: SoapRequest['body'], fail: Fail): void {
  const { caller, query } = exchange;
  const { headers } = exchange.request;
  const request = { caller, contentType: headers['content-type'], action: actionOf(headers), query, body };
  guarded(() => andThen(endpoint(request), (reply) => deliver(reply, exchange)), fail);
}

/** Hands a POST to a SOAP endpoint and sends its reply. A small call that waits for nothing takes no promise. */
export function serveSoap(endpoint: SoapEndpoint, exchange: HttpExchange, fail: Fail): void {
  const { request } = exchange;
  // Browsers send Origin with every POST, so other callers are spared the check.
  if (request.headers.origin !== undefined && refuseCrossSite(exchange)) return;
  if (isSmall(request)) takeSmallBody(request, (body) => answer(endpoint, exchange, body, fail));
  else answer(endpoint, exchange, exchange.body(), fail);
}
