import { maxHeaderSize, STATUS_CODES } from 'node:http';
import type { Duplex } from 'node:stream';
import type { HttpServerSettings } from './http-server-keys.js';

function refusalOf(code: string, settings: HttpServerSettings): [number, string] | undefined {
  if (code === 'ERR_HTTP_REQUEST_TIMEOUT') {
    const limit = `limits.stallTimeout (${settings['limits.stallTimeout']} ms)`;
    return [408, `The request's headers did not arrive within the server's ${limit}.`];
  }
  if (code === 'HPE_HEADER_OVERFLOW') {
    return [
      431,
      `The request has more than ${maxHeaderSize} bytes of headers, which is Node's --max-http-header-size.`,
    ];
  }
  return code.startsWith('HPE_') ? [400, 'The request is not well-formed HTTP/1.1.'] : undefined;
}

/** Says why Node gave up on a request. Node's own answer would have a status and no text. */
export function explainUnreadable(error: NodeJS.ErrnoException, socket: Duplex, settings: HttpServerSettings): void {
  const refusal = refusalOf(String(error.code), settings);
  if (!refusal || !socket.writable) return;
  const [status, text] = refusal;
  const headers = `Connection: close\r\nContent-Type: text/plain\r\nContent-Length: ${text.length + 1}`;
  socket.write(`HTTP/1.1 ${status} ${STATUS_CODES[status]}\r\n${headers}\r\n\r\n${text}\n`);
}
