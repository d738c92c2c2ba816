import { STATUS_CODES } from 'node:http';
import { ConnectorError } from '../errors/connector-error.js';
import type { ReplyHead } from '../transports/transport.js';
import { loginPageError } from '../transports/http/status-errors.js';

export function isSuccess({ status }: ReplyHead): boolean {
  return status === undefined || (status >= 200 && status < 300);
}

export function statusError({ status }: ReplyHead, body: string, cause?: unknown): ConnectorError {
  const advice = status === 404 || status === 405 ? ' Check the path in ConnectionURL.' : '';
  const name = `${status} ${STATUS_CODES[status ?? 0] ?? ''}`.trim();
  return new ConnectorError('HTTP_STATUS', `The server answered HTTP ${name}, with ${body}.${advice}`, {
    status,
    cause,
  });
}

/** The error for a reply that is no SOAP message at all. `start` is its first bytes. */
export function notSoapError(
  head: ReplyHead,
  start: Uint8Array | undefined,
  mask: (text: string) => string,
  cause: unknown,
): unknown {
  const text = new TextDecoder().decode(start?.subarray(0, 8192)).trim();
  const isHtml = /<(!doctype html|html|head|body|form)[\s>]/i.test(text) || /html/i.test(head.contentType ?? '');
  const title = /<title[^>]*>([^<]*)/i.exec(text)?.[1];
  const excerpt = JSON.stringify(
    mask(title ?? text)
      .replace(/\s+/g, ' ')
      .trim()
      .slice(0, 200),
  );
  const { status } = head;
  const page = title === undefined ? 'an HTML page' : `an HTML page titled ${excerpt}`;
  const body = text === '' ? 'an empty body' : isHtml ? page : `the text ${excerpt}`;
  if (!isSuccess(head)) return statusError(head, body);
  if (isHtml && text !== '')
    return loginPageError(status, `In place of a reply the server sent ${page}, likely a login page.`);
  if (text.startsWith('<') && cause instanceof ConnectorError) return cause;
  return new ConnectorError('INVALID_MESSAGE', `The reply is no SOAP message, but ${body}.`, { status });
}

/** What is known of a reply that could not be read. */
interface Evidence {
  readonly head: ReplyHead;
  /** Its first bytes. */
  readonly start: Uint8Array | undefined;
  readonly hasEnvelope: boolean;
  readonly mask: (text: string) => string;
}

/** The error to give for one that reading caused. A login page or a failure's status says more than bad XML does. */
export function unreadableReply(error: unknown, { head, start, hasEnvelope, mask }: Evidence): unknown {
  if (!(error instanceof ConnectorError) || !['INVALID_MESSAGE', 'SIGNATURE_INVALID'].includes(error.code))
    return error;
  const opening = Buffer.from(start?.subarray(0, 1024) ?? []).toString('latin1');
  const isSoap = hasEnvelope || /^\s*multipart/i.test(head.contentType ?? '') || /<([\w.-]+:)?Envelope\b/.test(opening);
  if (!isSoap) return notSoapError(head, start, mask, error);
  if (error.code !== 'INVALID_MESSAGE' || isSuccess(head)) return error;
  return statusError(head, `a body that cannot be read. ${error.message.replace(/\.$/, '')}`, error);
}
