import { randomUUID } from 'node:crypto';
import { escapeText } from '../xml/escape.js';
import { WS_ADDRESSING } from '../xml/namespaces.js';
import type { XmlElement } from '../xml/xml-element.js';

function header(name: string, content: string): string {
  return `<wsa:${name} xmlns:wsa="${WS_ADDRESSING}">${content}</wsa:${name}>`;
}

/** The WS-Addressing 1.0 headers of a request, less those in `given`, which the caller wrote. */
export function requestAddressing(action: string, to: string | undefined, oneWay: boolean, given: string): string {
  const anonymous = `${WS_ADDRESSING}/anonymous`;
  const headers = {
    Action: escapeText(action),
    MessageID: `urn:uuid:${randomUUID()}`,
    ...(oneWay ? {} : { ReplyTo: `<wsa:Address>${anonymous}</wsa:Address>` }),
    To: escapeText(to ?? anonymous),
  };
  return Object.entries(headers)
    .filter(([name]) => !new RegExp(`<([^\\s<>:]+:)?${name}[\\s>]`).test(given))
    .map(([name, content]) => header(name, content))
    .join('');
}

/** The WS-Addressing headers of a reply; none where the request had none. */
export function replyAddressing(request: readonly XmlElement[], action: string | undefined): string {
  const ours = request.filter(({ namespace }) => namespace === WS_ADDRESSING);
  if (ours.length === 0) return '';
  const id = ours.find(({ name }) => name === 'MessageID')?.text.trim();
  const stated = header('Action', escapeText(action ?? `${WS_ADDRESSING}/soap/fault`));
  return id === undefined ? stated : stated + header('RelatesTo', escapeText(id));
}
