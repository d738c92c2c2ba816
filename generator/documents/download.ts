import type { Settings } from '../../connector/configuration/settings.js';
import { ConnectorError } from '../../connector/errors/connector-error.js';
import { decodeTextFile } from '../../connector/text/charsets.js';
import { httpRequest, type PlainReply } from '../../connector/transports/http/plain-request.js';
import { displayName, type Downloader } from './document-loader.js';
import { parseDocument } from './parse-document.js';
import { attempt } from './problems.js';
import { faultText } from './source-element.js';

/** What a refusal says in plain text or in a SOAP fault, such as the nearest known class. */
function explanationOf({ body, contentType }: PlainReply): string {
  const text = decodeTextFile(body.subarray(0, 65_536), 'the reply');
  const root = attempt(() => parseDocument(text, 'the reply'));
  const said =
    root instanceof ConnectorError ? (contentType?.startsWith('text/plain') ? text : '') : (faultText(root) ?? '');
  return said
    .replace(/[\s\p{Cc}]+/gu, ' ')
    .trim()
    .slice(0, 500);
}

/**
 * Downloads as a call would. Logins, headers and the client certificate go only to the origin of `trusted`, which the
 * user gave, and so does the login in that URL.
 */
export function downloader(settings: Settings, trusted: URL | undefined): Downloader {
  return async (address) => {
    const url = new URL(address);
    if (url.origin === trusted?.origin && url.username === '') {
      Object.assign(url, { username: trusted.username, password: trusted.password });
    }
    const reply = await httpRequest(url, settings, { credentialOrigin: trusted?.origin ?? 'null' });
    if (reply.status < 200 || reply.status > 299) {
      const explanation = explanationOf(reply);
      const message = `${displayName(url)} answered with HTTP status ${reply.status}${explanation ? `: ${explanation}` : '.'}`;
      throw new ConnectorError('HTTP_STATUS', message, { status: reply.status });
    }
    const charset = /;\s*charset\s*=\s*"?([\w.:-]+)/i.exec(reply.contentType ?? '')?.[1];
    return { bytes: reply.body, charset, url: new URL(reply.url) };
  };
}
