import Negotiator from 'negotiator';
import { Attachment, chunksOf } from '../../connector/attachments/attachment.js';
import { contentDisposition } from '../../connector/attachments/mime/file-names.js';
import { SoapFault } from '../../connector/errors/soap-fault.js';
import { writeGroupXml } from '../../connector/groups/index.js';
import type { WireMessage } from '../../connector/transports/transport.js';
import type { HttpExchange } from '../http/http-exchange.js';
import { BadRequest } from '../http/request-body.js';
import type { TaskResult } from '../language/contract.js';
import { publicMessage } from '../soap/public-message.js';

export interface PlainReply {
  readonly message: WireMessage;
  /** Names are in lower case. */
  readonly headers: Readonly<Record<string, string>>;
}

const HTML = 'text/html; charset=utf-8';
const JSON_TYPE = 'application/json; charset=utf-8';
const GROUP_TYPES = ['text/xml; charset=utf-8', 'application/xml; charset=utf-8', JSON_TYPE];

/** A task's answer is about this moment, and its content type is meant. */
const USUAL_HEADERS = {
  'cache-control': 'no-store',
  expires: new Date(0).toUTCString(),
  'x-content-type-options': 'nosniff',
};

/** The first offer where the caller accepts none. */
function negotiate({ request }: HttpExchange, offers: string[]): string {
  return new Negotiator(request).mediaType(offers) ?? offers[0] ?? '';
}

function downloadReply(download: Attachment): PlainReply {
  const { contentType, size: length, repeatable, name } = download;
  return {
    message: { contentType, body: { length, repeatable, open: () => chunksOf(download) } },
    headers: { ...USUAL_HEADERS, 'content-disposition': name === undefined ? 'attachment' : contentDisposition(name) },
  };
}

/** A download as it is. Otherwise the display, group XML or JSON, whichever the caller accepts, in that order. */
export function resultReply(exchange: HttpExchange, result: TaskResult | Attachment): PlainReply {
  if (result instanceof Attachment) return downloadReply(result);
  const { display, groups } = result;
  const contentType = negotiate(exchange, display === undefined ? GROUP_TYPES : [HTML, ...GROUP_TYPES]);
  const body =
    contentType === HTML ? (display ?? '') : contentType === JSON_TYPE ? JSON.stringify(groups) : writeGroupXml(groups);
  return { message: { contentType, body }, headers: USUAL_HEADERS };
}

export function failureStatus(error: unknown): number {
  if (error instanceof BadRequest) return error.status;
  if (error instanceof SoapFault) return /^(Client|Sender)\b/.test(error.faultCode) ? 400 : 500;
  return (error as Partial<BadRequest> | undefined)?.status === 413 ? 413 : 500;
}

/** A line of text, or `{ error }` for a caller that wants JSON. */
export function failureReply(exchange: HttpExchange, error: unknown): PlainReply {
  const message = error instanceof SoapFault ? error.message : publicMessage(error);
  const exceptionClass = error instanceof SoapFault ? error.exceptionClass : undefined;
  const contentType = negotiate(exchange, ['text/plain; charset=utf-8', JSON_TYPE]);
  const body = contentType === JSON_TYPE ? JSON.stringify({ error: { message, exceptionClass } }) : `${message}\n`;
  const named = exceptionClass && { 'ie-exception-class': exceptionClass.replace(/[^ -~]/gu, '?').slice(0, 200) };
  return { message: { contentType, body }, headers: { ...USUAL_HEADERS, ...named } };
}
