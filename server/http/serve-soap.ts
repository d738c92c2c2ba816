import type { IncomingHttpHeaders } from 'node:http';
import { unescape } from 'node:querystring';
import type { SoapEndpoint, SoapReply } from '../soap/contract.js';
import { refuseCrossSite } from './cross-site.js';
import type { HttpExchange } from './http-exchange.js';
import { isSmall, smallBody } from './request-body.js';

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

/**
 * Hands a POST to a SOAP endpoint and sends its reply. Resolves, for the log, with that reply once it is sent and
 * released; or with `undefined` where the request was refused, or its sender left, before it reached the endpoint.
 */
export async function serveSoap(endpoint: SoapEndpoint, exchange: HttpExchange): Promise<SoapReply | undefined> {
  const { request, caller, query } = exchange;
  const { headers } = request;
  // Browsers send Origin with every POST, so other callers are spared the check.
  if (headers.origin !== undefined && refuseCrossSite(exchange)) return undefined;
  const body = isSmall(request) ? await smallBody(request) : exchange.body();
  if (body === undefined) return undefined;
  const reply = await endpoint({
    caller,
    contentType: headers['content-type'],
    action: actionOf(headers),
    query,
    body,
  });
  try {
    const sending = exchange.send(reply.status, reply.message);
    if (sending) await sending;
    return reply;
  } catch (error) {
    exchange.response.destroy();
    return { ...reply, error };
  } finally {
    reply.release();
  }
}
