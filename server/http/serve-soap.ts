import type { IncomingHttpHeaders } from 'node:http';
import { unescape } from 'node:querystring';
import type { SoapEndpoint, SoapReply, SoapRequest } from '../soap/contract.js';
import { andThen } from '../and-then.js';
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

function deliver(reply: SoapReply, exchange: HttpExchange): SoapReply | Promise<SoapReply> {
  const sent = (): SoapReply => {
    reply.release();
    return reply;
  };
  const failed = (error: unknown): SoapReply => {
    exchange.response.destroy();
    return { ...sent(), error };
  };
  try {
    return exchange.send(reply.status, reply.message)?.then(sent, failed) ?? sent();
  } catch (error) {
    return failed(error);
  }
}

function answer(
  endpoint: SoapEndpoint,
  exchange: HttpExchange,
  body: SoapRequest['body'],
): SoapReply | Promise<SoapReply> {
  const { caller, query } = exchange;
  const { headers } = exchange.request;
  const request = { caller, contentType: headers['content-type'], action: actionOf(headers), query, body };
  return andThen(endpoint(request), (reply) => deliver(reply, exchange));
}

/**
 * Hands a POST to a SOAP endpoint and sends its reply. Resolves with that reply once it is sent and released; or with
 * `undefined` where the request was refused, or its sender left, before it reached the endpoint.
 */
export function serveSoap(endpoint: SoapEndpoint, exchange: HttpExchange): Promise<SoapReply | undefined> {
  return new Promise((resolve) => {
    const { request } = exchange;
    // Browsers send Origin with every POST, so other callers are spared the check.
    if (request.headers.origin !== undefined && refuseCrossSite(exchange)) resolve(undefined);
    else if (!isSmall(request)) resolve(answer(endpoint, exchange, exchange.body()));
    else takeSmallBody(request, (body) => resolve(body && answer(endpoint, exchange, body)));
  });
}
