import { randomBytes, randomUUID } from 'node:crypto';
import { ConnectorError } from '../errors/connector-error.js';
import type { StreamedBody, WireMessage } from '../transports/transport.js';
import { type Attachment, checkReadable, chunksOf, defaultContentType, describeAttachment } from './attachment.js';
import { encodeBase64 } from './base64.js';
import { contentDisposition } from './mime/file-names.js';
import { headerParameters, quote } from './mime/parameters.js';

export interface OutgoingPart {
  /** Without angle brackets. */
  readonly contentId: string;
  readonly attachment: Attachment;
  /** What the WSDL declares. It is sent where the attachment states no type of its own. */
  readonly contentType?: string | undefined;
}

export interface OutgoingMessage {
  /** The envelope, with one U+0000 in the place of each `inline` attachment. */
  readonly xml: string;
  /** That of the envelope alone. */
  readonly contentType: string;
  readonly inline: readonly Attachment[];
  readonly parts: readonly OutgoingPart[];
  readonly mtom: boolean;
}

interface Payload {
  readonly attachment: Attachment;
  /** As it was when the message's length was worked out. */
  readonly size: number | undefined;
  readonly base64: boolean;
}

type Piece = string | Payload;

/** A Content-ID. With a WSDL part's name it has the form of the WS-I Attachments Profile, 3.8. */
export function newContentId(partName?: string): string {
  return `${partName === undefined ? '' : `${encodeURIComponent(partName)}=`}${randomUUID()}@ie-connector`;
}

/** Makes a plain, SwA or MTOM message. No attachment is read until the body is. */
export function packMessage({ xml, contentType, inline, parts, mtom }: OutgoingMessage): WireMessage {
  const envelope = xml.split('\0').flatMap((text, index): Piece[] => {
    const attachment = inline[index];
    return attachment ? [text, { attachment, size: attachment.size, base64: true }] : [text];
  });
  if (parts.length === 0 && !mtom) return { contentType, body: inline.length === 0 ? xml : streamedBody(envelope) };

  // Random, so that no content can hold it.
  const boundary = `ie-connector-${randomBytes(24).toString('hex')}`;
  const rootId = newContentId();
  const types = packageTypes(contentType, mtom);
  const pieces: Piece[] = [partHead(boundary, types.root, rootId, undefined), ...envelope];
  for (const { contentId, attachment, contentType: declared } of parts) {
    const usable = attachment.contentType === defaultContentType && declared !== undefined && !declared.includes('*');
    const head = partHead(boundary, usable ? declared : attachment.contentType, contentId, attachment.name);
    pieces.push(`\r\n${head}`, { attachment, size: attachment.size, base64: false });
  }
  pieces.push(`\r\n--${boundary}--\r\n`);
  return {
    contentType: `multipart/related; ${types.parameters}; start="<${rootId}>"; boundary="${boundary}"`,
    body: streamedBody(pieces),
  };
}

/** The root part's type, and the parameters that announce it (RFC 2387, 3.1; XOP, 4.1). */
function packageTypes(contentType: string, mtom: boolean): { root: string; parameters: string } {
  const mediaType = contentType.replace(/\s*;.*/s, '');
  const action = headerParameters(contentType).get('action');
  const actionParameter = action === undefined ? '' : `; action=${quote(action)}`;
  if (!mtom) return { root: contentType, parameters: `type="${mediaType}"${actionParameter}` };
  const soapType = quote(mediaType + actionParameter);
  return {
    root: `application/xop+xml; charset=utf-8; type=${soapType}`,
    parameters: `type="application/xop+xml"; start-info=${soapType}${actionParameter}`,
  };
}

function partHead(boundary: string, contentType: string, contentId: string, name: string | undefined): string {
  const lines = [`--${boundary}`, `Content-Type: ${contentType}`, 'Content-Transfer-Encoding: binary'];
  lines.push(`Content-ID: <${contentId}>`);
  if (name !== undefined) lines.push(`Content-Disposition: ${contentDisposition(name)}`);
  // A type can come from a received message or a WSDL, and must not start a header of its own.
  return `${lines.map((line) => line.replace(/[^ -~]/g, ' ')).join('\r\n')}\r\n\r\n`;
}

function streamedBody(pieces: readonly Piece[]): StreamedBody {
  // Found while sending, it would cut the message and leave the call's outcome unknown.
  for (const piece of pieces) if (typeof piece !== 'string') checkReadable(piece.attachment);
  const length = pieces.reduce((sum, piece) => sum + wireLength(piece), 0);
  return {
    length: Number.isNaN(length) ? undefined : length,
    repeatable: pieces.every((piece) => typeof piece === 'string' || piece.attachment.repeatable),
    open: () => bodyChunks(pieces),
  };
}

/** NaN where it is unknown. */
function wireLength(piece: Piece): number {
  if (typeof piece === 'string') return Buffer.byteLength(piece);
  const size = piece.size ?? NaN;
  return piece.base64 ? Math.ceil(size / 3) * 4 : size;
}

async function* bodyChunks(pieces: readonly Piece[]): AsyncGenerator<Uint8Array> {
  let text = '';
  for (const piece of pieces) {
    if (typeof piece === 'string') {
      text += piece;
      continue;
    }
    if (text !== '') yield Buffer.from(text);
    text = '';
    yield* piece.base64 ? encodeBase64(exactChunks(piece)) : exactChunks(piece);
  }
  if (text !== '') yield Buffer.from(text);
}

/** Fails before the message is complete where the content is not of the size that its length promised. */
async function* exactChunks({ attachment, size }: Payload): AsyncGenerator<Uint8Array> {
  let count = 0;
  for await (const chunk of chunksOf(attachment)) {
    count += chunk.length;
    if (size !== undefined && count > size) break;
    yield chunk;
  }
  if (size === undefined || count === size) return;
  const found = `${describeAttachment(attachment)} has ${count > size ? 'more' : 'fewer'} than the ${size} bytes expected.`;
  throw new ConnectorError('ATTACHMENT_FAILED', `${found} Its stated size is wrong, or its file changed meanwhile.`);
}
